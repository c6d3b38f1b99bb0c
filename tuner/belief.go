package tuner

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/tuner/internal/model"
)

const (
	boldness                          = 1.12 // widens the posterior, which knows nothing of its own misfit
	firstTemperature, lastTemperature = 0.2, 0.13
	leaps                             = 8 // in one climb
)

// A belief is the model of a ledger, with the ways of drawing configurations from it.
type belief struct {
	*ledger
	rng     *rand.Rand
	homes   model.Point
	model   *model.Model
	fitted  int // the runs that the model has seen
	worth   worth
	elites  []entry       // the best that has run in each region, best first
	peaks   []model.Point // the mean's local optimum above each elite, best first
	guides  []model.Point // the best that have run
	coming  func() fit    // waits for the fit in progress; nil without one
	due     int           // the runs seen at which that fit takes over
	surface *model.Surface
	summit  model.Point // the optimum of surface, which is a draw from the model
	uses    int         // proposals left to make from that draw
}

func newBelief(l *ledger, rng *rand.Rand) *belief {
	homes := l.homes()
	return &belief{ledger: l, rng: rng, homes: homes, model: model.New(model.NewCube(l.Space, homes))}
}

// homes gives each parameter its value in the first start that uses it, or
// else its default, or else NaN.
func (j *job) homes() model.Point {
	homes := slices.Repeat([]float64{math.NaN()}, len(j.home.Unit()))
	for _, c := range j.Start {
		fillGaps(homes, c.Unit())
	}
	for i, p := range j.Space.Params() {
		if math.IsNaN(homes[i]) {
			homes[i] = model.DefaultCoordinate(p)
		}
	}
	return homes
}

func fillGaps(x, from model.Point) {
	for i, u := range from {
		if math.IsNaN(x[i]) {
			x[i] = u
		}
	}
}

// adopt makes a fit the model, and finds its peaks.
func (b *belief) adopt(f fit) {
	b.model, b.worth, b.fitted = f.model, f.worth, f.seen
	b.coming, b.uses, b.elites, b.peaks = nil, 0, nil, nil
	mean := b.model.Mean()
	b.guides = b.model.Guides(f.points)
	for _, i := range b.model.Anchors(f.points) {
		b.elites = appendNew(b.elites, f.entries[i])
	}
	for _, e := range b.elites {
		walk := mean.Walk(e.point, b.rng)
		for range 2 {
			walk.Sweep(0, false, 1, 0.2, 0.1, 0.05)
		}
		b.peaks = append(b.peaks, walk.Point())
	}
	sortByLoss(b.peaks, mean)
	b.peaks[0] = b.model.Settle(b.polish(mean, b.peaks[0]))
}

func sortByLoss(points []model.Point, s *model.Surface) {
	slices.SortStableFunc(points, func(x, y model.Point) int { return cmp.Compare(s.At(x), s.At(y)) })
}

func (b *belief) polish(s *model.Surface, x model.Point) model.Point {
	walk := s.Walk(x, b.rng)
	for range 5 {
		walk.Sweep(0, true, 1, 0.2, 0.1, 0.05, 0.03, 0.01, 0.003)
		walk.Leap(b.guides, 0, 2*leaps)
	}
	return walk.Point()
}

// at returns the configuration at x. Should rounding make that a forbidden
// one, it returns a random one.
func (b *belief) at(x model.Point) entry {
	if c, ok := b.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return b.sample(b.rng)
}

// sample draws a configuration uniformly.
func (j *job) sample(rng *rand.Rand) entry {
	c, err := j.Space.Sample(rng)
	if err != nil { // nearly all is forbidden, but home is not
		c = j.home
	}
	return entryOf(c)
}

// explore proposes without the model: a random configuration in which some
// parameters, often most, go back to their preferred values.
func (b *belief) explore() entry {
	e := b.sample(b.rng)
	x, share := slices.Clone(e.point), b.rng.Float64()
	for i, home := range b.homes {
		if model.Home.Used() && !math.IsNaN(home) && !b.model.Branches(i) && b.rng.Float64() < share {
			x[i] = home
		}
	}
	if c, ok := b.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return e
}

// propose draws a loss function from the model, finds its optimum, and strays
// from there as far as costs a fraction of the noise for each parameter.
// Runs at the optimum itself would all look alike and teach little about
// where it lies. Each retry strays further.
func (b *belief) propose(progress float64, retry int) entry {
	if b.uses == 0 || retry > 0 {
		b.surface, b.uses = b.model.Draw(b.rng, boldness), 2
		b.summit = b.climb(b.surface)
	}
	b.uses--
	walk := b.surface.Walk(b.summit, b.rng)
	if b.rng.Float64() < b.detourShare() {
		walk.Pin()
		walk.Sweep(0, false, 1, 1, 0.2)
		walk.Leap(b.guides, 0, leaps)
		walk.Sweep(0, false, 1, 0.2, 0.1)
	}
	if !model.Straying.Used() && retry == 0 {
		return b.at(walk.Point())
	}
	temperature := (firstTemperature + (lastTemperature-firstTemperature)*progress) * float64(1+retry*retry)
	for range 2 {
		walk.Sweep(temperature, retry > 0, 1, 0.2, 0.05)
		walk.Leap(b.guides, temperature, leaps/2)
	}
	return b.at(walk.Point())
}

// detourShare is the share of proposals that hold one parameter away from its optimum, and
// make the best of the others. They find the valleys that the model wrongly rules out, and
// grow as further runs in the known one have less to tell.
func (b *belief) detourShare() float64 {
	const least, most = 0.08, 0.4
	const from, until = 40, 160 // runs for each parameter
	if !model.Detours.Used() {
		return 0
	}
	grown := (float64(b.seen)/float64(len(b.homes)) - from) / (until - from)
	return least + (most-least)*min(max(grown, 0), 1)
}

// climb searches a surface from every peak of the mean, so that a region is
// judged by the best that it might hold.
func (b *belief) climb(s *model.Surface) model.Point {
	var best *model.Walk
	for _, x := range append(slices.Clip(b.peaks), b.sample(b.rng).point) {
		walk := s.Walk(x, b.rng)
		walk.Sweep(0, false, 1, 1, 0.15)
		if best == nil || walk.Loss() < best.Loss() {
			best = walk
		}
	}
	best.Leap(b.guides, 0, leaps)
	best.Sweep(0, true, 1, 0.2, 0.1, 0.03)
	return best.Point()
}

// candidates lists the leader and the other elites.
func (b *belief) candidates(leader entry) []Candidate {
	list := []Candidate{{Config: leader.config, Runs: b.runs[leader.id]}}
	for _, e := range b.elites {
		if e.id != leader.id && len(list) < maxFinalists {
			behind := b.worth.of(b.model.Mean().At(e.point), b.model.Mean().At(leader.point))
			list = append(list, Candidate{Config: e.config, Runs: b.runs[e.id], Behind: behind})
		}
	}
	return list
}
