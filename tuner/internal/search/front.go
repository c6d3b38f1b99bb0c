package search

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"racetune/internal/objective"
	"racetune/space"
	"racetune/tuner/internal/model"
)

const (
	// MaxFront is the most configurations of a front. They are the best spread of
	// frontField, since an optimum of the model often lands beside its place.
	MaxFront, frontField = 12, 20
	// So many blocks, for each one along the front, go to each of its ends.
	endShare = 0.12
	// At the far end, proposals ask for this much less than any run is known to give.
	beyondEnd = 0.5
	// The measure along the front is read from the means of so many groups of runs.
	calibrationBins = 25
)

// A Compromise is one configuration of a front, with its mean objective and its mean of the trade-off's measure.
type Compromise struct {
	Config        space.Config
	Runs          int
	Cost, Measure float64
}

// A front is the trade-off as the models predict it.
type front struct {
	measure, cost *regression
	steps         []frontStep // where the best loss or cost so far falls, from the lowest measure up
}

type frontStep struct {
	level, loss float64
	// along sums the root of the area of each step. Points that are evenly spaced
	// in it have the largest hypervolume, whatever the units (Auger et al., 2009).
	along float64
}

func newFront(tradeOff string) *front {
	return &front{measure: &regression{Limit: objective.TradeOff(tradeOff)}, cost: &regression{Limit: objective.Limit{Measure: objective.Cost}}}
}

func (f *front) fit(b *surrogate, allowed func(point int) bool) {
	f.measure.fit(b)
	f.cost.fit(b)
	levels, losses := f.measure.atPoints, b.model.Losses()
	var order []int
	for i := range levels {
		if allowed(i) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(levels[i], levels[j]), cmp.Compare(losses[i], losses[j]))
	})
	f.steps = nil
	cost, measure := 0.0, f.measure.calibrated()
	for _, i := range order {
		step, own := frontStep{level: levels[i], loss: losses[i]}, f.cost.value(f.cost.atPoints[i])
		if n := len(f.steps); n > 0 {
			last := f.steps[n-1]
			if step.loss >= last.loss && own >= cost {
				continue
			}
			step.loss, own = min(step.loss, last.loss), min(own, cost)
			step.along = last.along + math.Sqrt((cost-own)*math.Abs(measure(step.level)-measure(last.level)))
		}
		f.steps, cost = append(f.steps, step), own
	}
}

// levelAt gives the level at a share of the way from the lowest measure to the lowest cost, at which there is no limit.
func (f *front) levelAt(share float64) float64 {
	if share >= 1 || len(f.steps) == 0 {
		return math.Inf(1)
	}
	along := share * f.steps[len(f.steps)-1].along
	if along <= 0 {
		return f.steps[0].level - beyondEnd
	}
	i := sort.Search(len(f.steps), func(i int) bool { return f.steps[i].along >= along })
	from, to := f.steps[i-1], f.steps[i]
	return from.level + (to.level-from.level)*(along-from.along)/(to.along-from.along)
}

// snapshot returns a copy that later fits leave alone.
func (f *front) snapshot() *front {
	if f == nil {
		return nil
	}
	return &front{measure: new(*f.measure), steps: f.steps}
}

// bestLoss is the lowest loss that is known for no more of the measure than x takes.
func (f *front) bestLoss(x model.Point) float64 {
	if f == nil || len(f.steps) == 0 {
		return 0
	}
	level := f.measure.at(x)
	return f.steps[max(sort.Search(len(f.steps), func(i int) bool { return f.steps[i].level > level })-1, 0)].loss
}

// frontCandidates spreads optima along the front, from the lowest cost on.
func (l *limited) frontCandidates(size int) (field []entry) {
	for i := range size {
		share := (float64(size-i) - 0.5) / (float64(size) - 0.5)
		field = appendNew(field, l.optimum(l.ceilings(usualMargin, l.front.levelAt(share))))
	}
	return field
}

// measuredFront lists the winner, and the other candidates that are sound and meet the limits.
func (l *limited) measuredFront(best entry) (front []Compromise) {
	for _, e := range appendNew(slices.Clone(l.check.field), best) {
		cost, measure := l.estimate(e, objective.Cost), l.estimate(e, l.front.measure.Measure)
		if cost.N > 0 && measure.N > 0 && l.shortfall(e, 0) == 0 {
			front = append(front, Compromise{e.config, l.runs(e), cost.Mean, measure.Mean})
		}
	}
	return thinned(front, l.front.measure.Sign(), best.config)
}

// thinned drops the one that adds the least hypervolume until few enough are left. The winner and the lowest measure stay.
func thinned(front []Compromise, sign float64, winner space.Config) []Compromise {
	slices.SortStableFunc(front, func(a, b Compromise) int { return cmp.Compare(sign*a.Measure, sign*b.Measure) })
	for len(front) > MaxFront {
		var weakest int
		least, cheaper := math.Inf(1), front[0].Cost
		for i := 1; i < len(front); i++ {
			c := front[i]
			gain := cheaper - c.Cost // and so below zero for one that is dominated
			if next := slices.IndexFunc(front[i:], func(other Compromise) bool { return other.Cost < c.Cost }); gain > 0 && next < 0 {
				gain = math.MaxFloat64
			} else if gain > 0 {
				gain *= math.Abs(front[i+next].Measure - c.Measure)
			}
			if cheaper = min(cheaper, c.Cost); gain < least && c.Config.Key() != winner.Key() {
				weakest, least = i, gain
			}
		}
		front = slices.Delete(front, weakest, weakest+1)
	}
	return front
}
