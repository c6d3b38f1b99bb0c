package tuner

import (
	"math"

	"racetune/racing"
)

// losses turns results on one instance into finite numbers, lower being better,
// whose mean over instances is the goal. For Quality they are ranks scaled to
// [0, 1]; otherwise they are the values of amounts.
func (j *job) losses(instance int, results []Result) []float64 {
	if j.Objective.Goal != Quality {
		return j.amounts(instance, results)
	}
	ranks := racing.RanksFunc(results, Compare)
	for i, rank := range ranks {
		ranks[i] = (rank - 0.5) / float64(len(ranks))
	}
	return ranks
}

// amounts prices results on one instance in the objective's own unit. A run
// without a value costs more than any run that has one.
func (j *job) amounts(instance int, results []Result) []float64 {
	low, high := j.valueRange(results)
	amounts := make([]float64, len(results))
	for i, r := range results {
		switch j.Objective.Goal {
		case Score:
			amounts[i] = 1 - j.score(instance, r, low)
		case Runtime:
			amounts[i] = j.penalisedTime(r, high)
		default:
			if amounts[i] = r.Value; r.Status != OK {
				amounts[i] = high + max(high-low, math.Abs(high), 1e-9)*float64(r.tier())
			}
		}
	}
	return amounts
}

// valueRange spans the values that are known or bounded; it is 0, 0 without any.
func (j *job) valueRange(results []Result) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, r := range results {
		if r.Status == OK || r.stopped() && j.Objective.Goal == Runtime {
			low, high = min(low, r.Value), max(high, r.Value)
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

func (j *job) score(instance int, r Result, lowest float64) float64 {
	if r.Status != OK {
		return 0
	}
	if j.BestKnown != nil && j.BestKnown[instance] < lowest {
		lowest = j.BestKnown[instance]
	}
	return (math.Abs(lowest) + 1) / (math.Abs(lowest) + 1 + r.Value - lowest)
}

func (j *job) penalisedTime(r Result, longest float64) float64 {
	cutoff := j.Objective.Cutoff
	if cutoff <= 0 {
		cutoff = max(longest, 1e-9)
	}
	switch r.Status {
	case OK:
		return r.Value
	case Capped:
		// It would have gone on, typically for as long again.
		return max(min(2*r.Value, cutoff), r.Value)
	}
	return j.Objective.Penalty * cutoff
}

// relative is how much worse a is than b, as a share of the larger of the two.
func (j *job) relative(instance int, a, b Result) float64 {
	amounts := j.amounts(instance, []Result{a, b})
	if j.Objective.Goal == Score {
		return amounts[0] - amounts[1]
	}
	if amounts[0] == amounts[1] {
		return 0
	}
	return min(max((amounts[0]-amounts[1])/max(math.Abs(amounts[0]), math.Abs(amounts[1])), -1), 1)
}
