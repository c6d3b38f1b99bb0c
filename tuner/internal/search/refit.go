package search

import (
	"sync"

	"racetune/tuner/internal/model"
)

// A fit is a model and the runs that it was made from.
type fit struct {
	model       *model.Model
	calibration calibration
	entries     []entry
	points      []model.Point
	seen        int
}

// fitter copies every so many groups, and returns a function that fits them. It may run beside the search.
func (b *surrogate) fitter(stride int) func() fit {
	var groups []*group
	for i := 0; i < len(b.groups); i += stride {
		groups = append(groups, new(*b.groups[i])) // a group only ever grows at its end
	}
	return b.fitterOf(groups)
}

func (b *surrogate) fitterOf(groups []*group) func() fit {
	j, before, seen, rules := b.Job, b.model, b.seen, b.stopper.rules
	return func() fit {
		entries, pairs := withStopped(groups, entriesOf(groups), j.compare(groups), rules)
		f := fit{entries: entries, seen: seen}
		for _, e := range f.entries {
			f.points = append(f.points, e.point)
		}
		f.model = before.Fit(model.Data{Points: f.points, Pairs: pairs})
		f.calibration = newCalibration(j, groups, f.model.Losses())
		return f
	}
}

func (b *surrogate) refit() { b.adopt(b.fitter(1)()) }

// catchUp makes a first fit to many runs. Each fit takes one step in learning what
// matters, and for the first steps a sample of the runs will do.
func (b *surrogate) catchUp() {
	for _, stride := range catchUpStrides {
		b.model = b.fitter(min(stride, 1+b.size/sampleForScales))().model
	}
	b.refit()
}

// keepUp is called after each run, and reports whether the model has changed. A slow fit
// takes over a fixed number of runs after it began, so timing has no effect on the trials.
func (b *surrogate) keepUp() bool {
	interval := max(int(refitShare*float64(b.size)*b.model.Slowness()), min(b.size/earlyRefit, earlyRefit))
	if b.coming == nil && b.seen-b.fitted >= interval {
		b.coming, b.due = sync.OnceValue(b.fitter(1)), b.seen
		if b.size >= slowFit {
			b.due += interval / fitDelay
			go b.coming()
		}
	}
	if b.coming == nil || b.seen < b.due {
		return false
	}
	b.adopt(b.coming())
	return true
}
