package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/space"
	"racetune/tuner/internal/model"
)

// A surrogate is the model of a history, with the ways of drawing configurations from it.
type surrogate struct {
	*history
	rng         *rand.Rand
	presets     []space.Config // whose values are the defaults
	defaults    model.Point
	model       *model.Model
	fitted      int  // the runs that the model has seen
	erratic     bool // single runs among those have been disasters
	calibration calibration
	last        fit
	elites      []entry       // the best that has run in each region, best first
	optima      []model.Point // the mean's local optimum above each elite, best first
	leading     []model.Point // the best that have run
	doubtful    []change      // of the best optimum; nil until they are wanted
	coming      func() fit    // waits for the fit in progress; nil without one
	due         int           // the runs seen at which that fit takes over
}

func newSurrogate(l *history, baseline space.Config, rng *rand.Rand) *surrogate {
	presets := l.Start
	if !baseline.IsZero() {
		presets = append([]space.Config{baseline}, presets...)
	}
	defaults := l.defaults(presets)
	return &surrogate{history: l, rng: rng, presets: presets, defaults: defaults, model: model.New(model.NewCube(l.Space, defaults))}
}

// defaults gives each parameter its value in the first preset that uses it, or
// else its default, or else NaN.
func (j *Job) defaults(presets []space.Config) model.Point {
	defaults := slices.Repeat([]float64{math.NaN()}, len(j.fallback.Unit()))
	for _, c := range presets {
		fillGaps(defaults, c.Unit())
	}
	for i, p := range j.Space.Params() {
		if math.IsNaN(defaults[i]) {
			defaults[i] = model.DefaultCoordinate(p)
		}
	}
	return defaults
}

func fillGaps(x, from model.Point) {
	for i, u := range from {
		if math.IsNaN(x[i]) {
			x[i] = u
		}
	}
}

// adopt makes a fit the model, and finds its optima.
func (b *surrogate) adopt(f fit) {
	b.model, b.calibration, b.fitted = f.model, f.calibration, f.seen
	b.coming, b.last, b.erratic = nil, f, b.hasDisasters()
	b.findOptima()
}

func (b *surrogate) findOptima() {
	b.elites, b.optima, b.doubtful = nil, nil, nil
	f, mean := b.last, b.model.Mean()
	b.leading = b.model.Leading(f.points)
	for _, i := range b.model.Anchors(f.points) {
		b.elites = appendNew(b.elites, f.entries[i])
	}
	for _, e := range b.elites {
		walk := mean.Walk(e.point, b.rng)
		for range sweeps {
			walk.Sweep(0, false, mediumSteps...)
		}
		b.optima = append(b.optima, walk.Point())
	}
	sortByLoss(b.optima, mean)
	b.optima[0] = b.model.Settle(b.polish(mean, b.optima[0]))
}

func sortByLoss(points []model.Point, s *model.Surface) {
	slices.SortStableFunc(points, func(x, y model.Point) int { return cmp.Compare(s.At(x), s.At(y)) })
}

func (b *surrogate) polish(s *model.Surface, x model.Point) model.Point {
	walk := s.Walk(x, b.rng)
	for range polishSweeps {
		walk.Sweep(0, true, polishSteps...)
		walk.Leap(b.leading, 0, 2*leaps)
	}
	return walk.Point()
}

// at returns the configuration at x. Should rounding make that a forbidden
// one, it returns a random one.
func (b *surrogate) at(x model.Point) entry {
	if c, ok := b.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return b.sample(b.rng)
}

// sample draws a configuration uniformly.
func (j *Job) sample(rng *rand.Rand) entry {
	c, err := j.Space.Sample(rng)
	if err != nil { // nearly all is forbidden, but the fallback is not
		c = j.fallback
	}
	return entryOf(c)
}

// initial proposes without the model: a random configuration in which some
// parameters, often most, go back to their defaults.
func (b *surrogate) initial() entry {
	e := b.sample(b.rng)
	x, share := slices.Clone(e.point), b.rng.Float64()
	for i, u := range b.defaults {
		if !math.IsNaN(u) && !b.model.Branches(i) && b.rng.Float64() < share {
			x[i] = u
		}
	}
	if c, ok := b.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return e
}

// propose is Thompson sampling: it draws a loss function from the model, and returns its optimum.
// A retry, after a proposal that was not new, perturbs that optimum more each time.
func (b *surrogate) propose(retry int) entry {
	surface := b.model.Draw(b.rng, drawSpread)
	walk := surface.Walk(b.climb(surface), b.rng)
	if b.rng.Float64() < b.explorationShare() {
		walk.Pin()
		walk.Sweep(0, false, coarseSteps...)
		walk.Leap(b.leading, 0, leaps)
		walk.Sweep(0, false, mediumSteps...)
	}
	for sweep := 0; sweep < sweeps && retry > 0; sweep++ {
		heat := temperature * float64(1+retry*retry)
		walk.Sweep(heat, true, perturbSteps...)
		walk.Leap(b.leading, heat, leaps/2)
	}
	return b.at(walk.Point())
}

// explorationShare is the share of proposals that hold one parameter away from its optimum, and
// make the best of the others. They find the valleys that the model wrongly rules out.
func (b *surrogate) explorationShare() float64 {
	grown := (float64(b.seen)/float64(len(b.defaults)) - explorationFrom) / (explorationUntil - explorationFrom)
	return minExploration + (maxExploration-minExploration)*min(max(grown, 0), 1)
}

// climb searches a surface from every optimum of the mean, so that a region is
// judged by the best that it might hold.
func (b *surrogate) climb(s *model.Surface) model.Point {
	var best *model.Walk
	for _, x := range append(slices.Clip(b.optima), b.sample(b.rng).point) {
		walk := s.Walk(x, b.rng)
		walk.Sweep(0, false, coarseSteps...)
		if best == nil || walk.Loss() < best.Loss() {
			best = walk
		}
	}
	best.Leap(b.leading, 0, leaps)
	best.Sweep(0, true, mediumSteps...)
	return best.Point()
}

// candidates lists the incumbent and the other elites.
func (b *surrogate) candidates(incumbent entry) []Candidate {
	list := []Candidate{{Config: incumbent.config, Runs: b.runs(incumbent)}}
	for _, e := range b.elites {
		if e.id != incumbent.id && len(list) < maxFinalists {
			behind := b.calibration.of(b.model.Mean().At(e.point), b.model.Mean().At(incumbent.point))
			list = append(list, Candidate{Config: e.config, Runs: b.runs(e), Behind: behind})
		}
	}
	return list
}
