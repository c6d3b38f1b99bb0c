package objective

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Pair holds the runs of two policies on one instance. Ours[i] and Baseline[i] had the same seed.
type Pair struct {
	Ours, Baseline []Result
	BestKnown      float64 // NaN if unknown
}

// Gains returns how much better ours is on each pair. Their mean is the share of the objective
// that ours gains. Swapping the sides changes only the signs.
func (o Objective) Gains(pairs []Pair) []float64 {
	gains := make([]float64, len(pairs))
	if o.Goal == Quality {
		for i, p := range pairs {
			gains[i] = o.relativeGain(p)
		}
		return gains
	}
	var ours, baseline float64
	for i, p := range pairs {
		losses := o.Losses(slices.Concat(p.Ours, p.Baseline), p.BestKnown)
		a, b := stat.Mean(losses[:len(p.Ours)], nil), stat.Mean(losses[len(p.Ours):], nil)
		gains[i], ours, baseline = b-a, ours+a/float64(len(pairs)), baseline+b/float64(len(pairs))
	}
	// One scale for all instances keeps a large one as important as the objective makes it.
	scale := cmp.Or(max(math.Abs(ours), math.Abs(baseline), math.Abs(baseline-ours)), 1)
	for i := range gains {
		gains[i] /= scale
	}
	return gains
}

// Gain is Gains for a single block.
func (o Objective) Gain(ours, baseline Result, bestKnown float64) float64 {
	return o.Gains([]Pair{{[]Result{ours}, []Result{baseline}, bestKnown}})[0]
}

// relativeGain pools the seeds that both sides solved, so that it compares mean costs.
// Any other seed counts by its losses, which is ±100% or nothing.
func (o Objective) relativeGain(p Pair) float64 {
	var outright, solved, difference, ours, baseline float64
	for i, a := range p.Ours {
		if b := p.Baseline[i]; a.Solved() && b.Solved() {
			solved, difference, ours, baseline = solved+1, difference+saving(a, b), ours+a.Value, baseline+b.Value
		} else {
			losses := o.Losses([]Result{a, b}, p.BestKnown)
			outright += clamp(losses[1] - losses[0])
		}
	}
	return (outright + solved*share(difference, ours, baseline)) / float64(len(p.Ours))
}

// saving is how much lower the cost of a is, exact even where floats cannot tell two costs apart.
func saving(a, b Result) float64 {
	switch {
	case a.Value != b.Value || math.Abs(a.Value) < 1<<53 || a.Exact == 0 || b.Exact == 0: // not every result has its exact cost
		return b.Value - a.Value
	case a.Exact > b.Exact:
		return -float64(a.Exact - b.Exact)
	}
	return float64(b.Exact - a.Exact)
}

// SameCost reports whether two runs ended with the same value.
func SameCost(a, b Result) bool { return a.Solved() && b.Solved() && saving(a, b) == 0 }

// AsEffort makes the work until the best cost a run's value. One that never got there has none.
func AsEffort(r, best Result) Result {
	switch {
	case SameCost(r, best):
		return Result{Value: r.Effort}
	case r.Solved():
		r.Status = Infeasible
	}
	return r
}

// EffortGains is Gains for the work until the better cost of each seed.
func EffortGains(pairs []Pair) []float64 {
	efforts := make([]Pair, len(pairs))
	for i, p := range pairs {
		for seed, a := range p.Ours {
			b := p.Baseline[seed]
			best := slices.MinFunc([]Result{a, b}, Compare)
			efforts[i].Ours, efforts[i].Baseline = append(efforts[i].Ours, AsEffort(a, best)), append(efforts[i].Baseline, AsEffort(b, best))
		}
	}
	return Objective{}.Gains(efforts)
}

// Blocks gives each seed a pair of its own, for a test whose unit of evidence is the run.
func (p Pair) Blocks() []Pair {
	blocks := make([]Pair, len(p.Ours))
	for i := range blocks {
		blocks[i] = Pair{p.Ours[i : i+1], p.Baseline[i : i+1], p.BestKnown}
	}
	return blocks
}
