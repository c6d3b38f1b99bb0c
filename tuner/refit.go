package tuner

import (
	"sync"

	"racetune/tuner/internal/model"
)

const (
	refitShare = 0.08 // the growth in evidence that calls for a new fit; keeps the total cost linear
	slowFit    = 1000 // from so many runs on, a fit is made while the search goes on
)

// A fit is a model and the runs that it was made from.
type fit struct {
	model   *model.Model
	worth   worth
	entries []entry
	points  []model.Point
	seen    int
}

// fitter copies every so many heats, and returns a function that fits them. It may run beside the search.
func (b *belief) fitter(stride int) func() fit {
	var heats []*heat
	for i := 0; i < len(b.heats); i += stride {
		heats = append(heats, new(*b.heats[i])) // a heat only ever grows at its end
	}
	j, before, seen := b.job, b.model, b.seen
	return func() fit {
		f := fit{entries: entriesOf(heats), seen: seen}
		for _, e := range f.entries {
			f.points = append(f.points, e.point)
		}
		f.model = before.Fit(model.Data{Points: f.points, Pairs: j.compare(heats)})
		f.worth = newWorth(j, heats, f.model.Losses())
		return f
	}
}

func (b *belief) refit() { b.adopt(b.fitter(1)()) }

// catchUp makes a first fit to many runs. Each fit takes one step in learning what
// matters, and for the first steps a sample of the runs will do.
func (b *belief) catchUp() {
	for _, stride := range []int{6, 6, 4, 2} {
		b.model = b.fitter(min(stride, 1+b.size/300))().model
	}
	b.refit()
}

// keepUp is called after each run, and reports whether the model has changed. A slow fit
// takes over a fixed number of runs after it began, so timing has no effect on the trials.
func (b *belief) keepUp() bool {
	interval := max(int(refitShare*float64(b.size)*b.model.Heft()), min(b.size/8, 8))
	if b.coming == nil && b.seen-b.fitted >= interval {
		b.coming, b.due = sync.OnceValue(b.fitter(1)), b.seen
		if b.size >= slowFit {
			b.due += interval / 3
			go b.coming()
		}
	}
	if b.coming == nil || b.seen < b.due {
		return false
	}
	b.adopt(b.coming())
	return true
}
