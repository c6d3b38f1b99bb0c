package objective

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"racetune/racing"
)

const (
	// tiny stands in for a scale where all values are zero.
	tiny = 1e-9
	// tieBreak is far below a share that matters, and far above the rounding error of one.
	tieBreak = 1e-10
	// ruinous is the charge for a run that broke, in units of a whole cost, score or penalty. irace
	// rejects such a configuration and SMAC charges it 2^31, so no gain elsewhere may make up for it.
	ruinous = 1000
	// cappedFactor estimates a capped run's time: it would typically have gone on for as long again.
	cappedFactor = 2
)

// Losses prices results on one instance. Lower is better, all are finite, and their mean over
// instances is the objective. bestKnown is the instance's best known cost, or NaN.
//
//	Quality  the excess over the lowest value, as a share of the larger of the two
//	Mean     the value
//	Score    minus the anytime score
//	Runtime  PAR-k
//
// A run without a value loses more than any that has one.
func (o Objective) Losses(results []Result, bestKnown float64) []float64 {
	results = o.projected(results)
	low, high := o.ValueRange(results)
	losses := make([]float64, len(results))
	for i, r := range results {
		switch {
		case o.Goal == Runtime && o.Ruinous(r):
			losses[i] = ruinous * o.penalisedTime(r, high)
		case o.Goal == Runtime:
			losses[i] = o.penalisedTime(r, high)
		case o.Goal == Score && r.Broken():
			losses[i] = ruinous
		case o.Goal == Score:
			losses[i] = -score(r, low, bestKnown)
		case o.Goal == Mean && r.Solved():
			losses[i] = r.Value
		case o.Goal == Mean:
			losses[i] = min(high+r.severity()*max(high-low, math.Abs(high), tiny), math.MaxFloat64)
		case r.Solved():
			losses[i] = share(r.Value-low, r.Value, low)
		default:
			losses[i] = share(high-low, high, low) + r.severity()
		}
	}
	return losses
}

// severity is the charge for a run without a value. Finding no feasible solution is an ordinary defeat.
func (r Result) severity() float64 {
	switch {
	case r.Status == Infeasible:
		return 1
	case r.Stopped():
		return ruinous / 2
	}
	return ruinous
}

// Ruinous reports whether a result is one that no gain on other instances makes up for.
func (o Objective) Ruinous(r Result) bool {
	switch o.Goal {
	case Runtime:
		return r.Status == Wrong || o.Fatal && r.Broken()
	case Score:
		return r.Broken()
	}
	return r.Broken() || r.Status == Timeout
}

// ValueRange spans the values that are known or bounded; it is 0, 0 without any.
func (o Objective) ValueRange(results []Result) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, r := range results {
		if r.Solved() || r.Stopped() && o.Goal == Runtime {
			low, high = min(low, r.Value), max(high, r.Value)
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// score is the MaxSAT Evaluation's (best + 1) / (cost + 1), extended to costs below zero.
func score(r Result, lowest, bestKnown float64) float64 {
	if !r.Solved() {
		return 0
	}
	if bestKnown < lowest {
		lowest = bestKnown
	}
	return (math.Abs(lowest) + 1) / (math.Abs(lowest) + 1 + r.Value - lowest)
}

func (o Objective) penalisedTime(r Result, longest float64) float64 {
	cutoff := o.Cutoff
	if cutoff <= 0 {
		cutoff = max(longest, tiny)
	}
	switch r.Status {
	case OK:
		return r.Value
	case Capped:
		return max(min(cappedFactor*r.Value, cutoff), r.Value)
	}
	return cmp.Or(o.Penalty, DefaultPenalty) * cutoff
}

// share is a difference relative to the larger of two sizes, within ±100%. That treats
// both sides alike and needs no special case for a value of zero or below.
func share(difference, a, b float64) float64 {
	if difference == 0 {
		return 0
	}
	return clamp(difference / max(math.Abs(a), math.Abs(b)))
}

func clamp(x float64) float64 { return min(max(x, -1), 1) }

// RaceLosses is Losses with ties broken as Compare breaks them, by too little to outweigh any
// difference in cost. So a race in which all costs tie is won by effort, as its verdict would be.
func (o Objective) RaceLosses(results []Result, bestKnown float64) []float64 {
	losses := o.Losses(results, bestKnown)
	if o.Goal == Quality || o.Goal == Score {
		floats.AddScaled(losses, tieBreak/float64(len(results)), racing.RanksFunc(results, Compare))
	}
	return losses
}
