package report

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/interp"
)

// scale turns the model's losses into gaps as they are measured. The model works
// with ranks, so it orders configurations well but misjudges how far apart they
// are: one hopeless family would make every small difference look large.
type scale struct {
	losses, gaps []float64 // both rising, from zero
}

type observation struct{ loss, gap float64 }

// newScale follows the typical measured gap in each of a few bands of predicted loss.
// With too few observations it changes nothing.
func newScale(seen []observation) scale {
	const leastPerBand, mostBands = 8, 8
	seen = slices.DeleteFunc(slices.Clone(seen), func(o observation) bool { return !(o.loss > 0) })
	slices.SortFunc(seen, func(a, b observation) int { return cmp.Compare(a.loss, b.loss) })
	s, bands := scale{[]float64{0}, []float64{0}}, min(len(seen)/leastPerBand, mostBands)
	for i := range bands {
		band := seen[i*len(seen)/bands : (i+1)*len(seen)/bands]
		loss := band[len(band)/2].loss
		slices.SortFunc(band, func(a, b observation) int { return cmp.Compare(a.gap, b.gap) })
		// Trimming keeps a crash from setting the scale.
		band = band[len(band)/8 : len(band)-len(band)/8]
		gap := 0.0
		for _, o := range band {
			gap += o.gap / float64(len(band))
		}
		// A band that does not rise is noise, and is bridged.
		if last := len(s.gaps) - 1; gap > s.gaps[last] && loss > s.losses[last] {
			s.losses, s.gaps = append(s.losses, loss), append(s.gaps, gap)
		}
	}
	return s
}

// at treats gains as it does losses of their size. No gap is beyond 100%.
func (s scale) at(loss float64) float64 {
	last := len(s.losses) - 1
	switch {
	case loss < 0:
		return -s.at(-loss)
	case last < 1:
		return min(loss, 1)
	case loss > s.losses[last]:
		return min(loss*s.gaps[last]/s.losses[last], 1)
	}
	var line interp.PiecewiseLinear
	_ = line.Fit(s.losses, s.gaps) // it always returns nil
	return line.Predict(loss)
}
