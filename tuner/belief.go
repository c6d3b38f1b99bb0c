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
	jumpShare                         = 0.1 // of proposals that also change one parameter at random, in case the model is wrong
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

func (b *belief) refit(rounds int) {
	data, entries := b.data()
	for range rounds {
		b.model = b.model.Fit(data)
	}
	b.fitted, b.uses, b.elites, b.peaks = b.seen, 0, nil, nil
	b.worth = newWorth(b.ledger, b.model.Losses())
	mean := b.model.Mean()
	for _, i := range b.model.Anchors(data.Points) {
		b.elites = appendNew(b.elites, entries[i])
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
	if !model.Straying.Used() && retry == 0 {
		return b.at(b.summit)
	}
	temperature := (firstTemperature + (lastTemperature-firstTemperature)*progress) * float64(1+retry*retry)
	for range 2 {
		walk.Sweep(temperature, retry > 0, 1, 0.2, 0.05)
	}
	if b.rng.Float64() < jumpShare {
		walk.Jump()
	}
	return b.at(walk.Point())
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
