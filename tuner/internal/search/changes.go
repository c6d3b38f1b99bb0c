package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"racetune/tuner/internal/model"
)

// A change is a parameter away from its default, with what the model says that it gains.
type change struct {
	parameter   int
	gain, score float64 // in loss, and as a z score
}

func (b *surrogate) change(x model.Point, i int) change {
	walk := b.model.Mean().Walk(x, nil)
	before := walk.Loss()
	if walk.Move(i, b.defaults[i], math.Inf(1)); walk.Loss()-before < negligible {
		return change{parameter: i}
	}
	return change{i, walk.Loss() - before, (walk.Loss() - before) / min(b.model.StdErr(x, walk.Point()), widestError)}
}

// changes lists those of a point, the surest first, and counts the parameters that could have changed.
func (b *surrogate) changes(x model.Point) (changes []change, tested int) {
	for i, u := range b.defaults {
		if math.IsNaN(u + x[i]) {
			continue
		}
		if tested++; u != x[i] {
			changes = append(changes, b.change(x, i))
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.score, a.score) })
	return changes, tested
}

// simplify puts each parameter back to its default unless the runs show a gain.
func (b *surrogate) simplify(x model.Point) entry { return b.simplifyTo(x, 0) }

// simplifyTo keeps at least so many of the surest changes.
func (b *surrogate) simplifyTo(x model.Point, fewest int) entry {
	changes, tested := b.changes(x)
	threshold := func(chance float64) float64 { return -distuv.UnitNormal.Quantile(min(chance, 0.5)) }
	clearChanges, total, enough := 0, 0.0, float64(leastScore)
	for place, c := range changes {
		if !b.model.Branches(c.parameter) { // another family or variant would dwarf all tuning within it
			total, enough = total+c.gain, max(enough, min(c.score/dwarfed, ampleScore))
		}
		if c.score > threshold(falseDiscoveries*float64(place+1)/float64(tested)) {
			clearChanges = place + 1
		}
	}
	chance := max(chancePerClear*float64(clearChanges), chanceInSmallSpace/float64(tested))
	enough = max(enough, threshold(chance/float64(max(tested-clearChanges, 1))))
	walk := b.model.Mean().Walk(x, b.rng)
	for _, c := range slices.Backward(changes[min(fewest, len(changes)):]) {
		// Where two changes stand in for each other, the second gains more once the first is gone.
		if c = b.change(walk.Point(), c.parameter); c.score < enough || c.score < ampleScore && c.gain < leastShare*total {
			walk.Move(c.parameter, b.defaults[c.parameter], math.Inf(1))
		}
	}
	return b.round(walk.Point())
}

// screen proposes the optimum with a random half of its doubtful changes undone. The search has
// favoured the changes that were lucky, and such a design measures them all anew at once.
func (b *surrogate) screen() (entry, bool) {
	if b.doubtful == nil {
		changes, _ := b.changes(b.optima[0])
		b.doubtful = slices.DeleteFunc(append([]change{}, changes...), func(c change) bool { return c.score >= sureScore })
	}
	if len(b.doubtful) < manyDoubtful {
		return entry{}, false
	}
	walk := b.model.Mean().Walk(b.optima[0], b.rng)
	for _, c := range b.doubtful {
		if b.rng.IntN(2) == 0 {
			walk.Move(c.parameter, b.defaults[c.parameter], math.Inf(1))
		}
	}
	return b.at(walk.Point()), true
}
