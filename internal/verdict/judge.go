package verdict

import (
	"cmp"
	"math"

	"racetune/tuner"
)

// Instance holds the test runs on one instance. Ours[i] and Rival[i] had the same seed.
type Instance struct {
	Ours, Rival []tuner.Result
	BestKnown   float64 // for the Score goal; NaN if unknown
}

// A difference inside the margin counts as none. Times vary far more than costs do.
const (
	costMargin = 0.01
	timeMargin = 0.05
)

// Judge compares ours with the rival. Each instance gives one gain, whatever
// its number of seeds, and the verdict is on the mean of those.
func Judge(objective tuner.Objective, instances []Instance) Verdict {
	instances = paired(instances)
	if len(instances) == 0 {
		return Untested()
	}
	var v Verdict
	switch objective.Goal {
	case tuner.Runtime:
		return summarise(meanGains(instances, penalisedTime(objective)), Time, timeMargin)
	case tuner.Mean:
		v = summarise(meanGains(instances, penalisedCost(instances)), Cost, costMargin)
	case tuner.Score:
		v = summarise(each(instances, scoreGain), Score, costMargin)
	default:
		v = summarise(each(instances, costGain), Cost, costMargin)
	}
	if noDifference := v.Verdict == Same || v.Ties == v.Instances; noDifference && effortDecides(instances) {
		return summarise(each(instances, effortGain), Effort, timeMargin)
	}
	return v
}

// paired drops the runs that have no partner, as after an interrupted test.
func paired(instances []Instance) []Instance {
	var kept []Instance
	for _, in := range instances {
		if n := min(len(in.Ours), len(in.Rival)); n > 0 {
			kept = append(kept, Instance{Ours: in.Ours[:n], Rival: in.Rival[:n], BestKnown: in.BestKnown})
		}
	}
	return kept
}

func each(instances []Instance, gain func(Instance) float64) []float64 {
	gains := make([]float64, len(instances))
	for i, in := range instances {
		gains[i] = gain(in)
	}
	return gains
}

// relative is a difference as a share of the larger of two sizes. That treats
// both sides alike and needs no special case for a cost of zero or below.
func relative(difference, a, b float64) float64 {
	if difference == 0 {
		return 0
	}
	return min(max(difference/max(math.Abs(a), math.Abs(b)), -1), 1)
}

func solved(r tuner.Result) bool { return r.Status == tuner.OK }

// advantage is how much lower the cost of ours is, exact even where floats cannot tell two costs apart.
func advantage(ours, rival tuner.Result) float64 {
	switch {
	case ours.Value != rival.Value:
		return rival.Value - ours.Value
	case ours.Exact > rival.Exact:
		return -float64(ours.Exact - rival.Exact)
	}
	return float64(rival.Exact - ours.Exact)
}

// outright is +1 or -1 where only one run of a pair has a solution or only one broke down, and else 0.
func outright(ours, rival tuner.Result) float64 {
	standing := func(r tuner.Result) int {
		switch r.Status {
		case tuner.OK:
			return 2
		case tuner.Crashed, tuner.Wrong:
			return 0
		}
		return 1
	}
	return float64(cmp.Compare(standing(ours), standing(rival)))
}

// costGain is the relative difference of the mean costs. A seed on which only one side has a solution counts as ±100%.
func costGain(in Instance) float64 {
	var decided, both, difference, ours, rival float64
	for i, a := range in.Ours {
		b := in.Rival[i]
		if !solved(a) || !solved(b) {
			decided += outright(a, b)
			continue
		}
		both++
		difference, ours, rival = difference+advantage(a, b), ours+a.Value, rival+b.Value
	}
	return (decided + both*relative(difference, ours, rival)) / float64(len(in.Ours))
}

// scoreGain is the relative difference of the mean anytime scores. The best
// known cost is a factor of both, so it cancels unless it is below zero.
func scoreGain(in Instance) float64 {
	floor := 0.0
	if in.BestKnown < 0 {
		floor = in.BestKnown
	}
	for i := range in.Ours {
		floor = min(floor, in.Ours[i].Value, in.Rival[i].Value)
	}
	total := func(results []tuner.Result) (sum float64) {
		for _, r := range results {
			if solved(r) {
				sum += 1 / (r.Value - floor + 1)
			}
		}
		return sum
	}
	ours, rival := total(in.Ours), total(in.Rival)
	return relative(ours-rival, ours, rival)
}

// meanGains puts every instance's difference on the one scale of the overall
// means, so that the mean of the gains is the relative difference of the means.
func meanGains(instances []Instance, value func(tuner.Result) float64) []float64 {
	mean := func(results []tuner.Result) (m float64) {
		for _, r := range results {
			m += value(r) / float64(len(results))
		}
		return m
	}
	var ours, rival float64
	for _, in := range instances {
		ours += mean(in.Ours) / float64(len(instances))
		rival += mean(in.Rival) / float64(len(instances))
	}
	scale := cmp.Or(max(math.Abs(ours), math.Abs(rival), math.Abs(rival-ours)), 1)
	return each(instances, func(in Instance) float64 { return (mean(in.Rival) - mean(in.Ours)) / scale })
}

// penalisedTime is PAR-k: a run that does not finish costs k cutoffs.
func penalisedTime(objective tuner.Objective) func(tuner.Result) float64 {
	return func(r tuner.Result) float64 {
		if solved(r) {
			return r.Value
		}
		return cmp.Or(objective.Penalty, 10) * cmp.Or(objective.Cutoff, r.Value, 1)
	}
}

// penalisedCost gives a run without a solution a cost beyond the worst that was seen.
func penalisedCost(instances []Instance) func(tuner.Result) float64 {
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, in := range instances {
		for _, results := range [][]tuner.Result{in.Ours, in.Rival} {
			for _, r := range results {
				if solved(r) {
					lowest, highest = min(lowest, r.Value), max(highest, r.Value)
				}
			}
		}
	}
	penalty := 1.0
	if lowest <= highest {
		penalty = highest + cmp.Or(max(highest-lowest, math.Abs(highest)), 1)
	}
	return func(r tuner.Result) float64 {
		if solved(r) {
			return r.Value
		}
		return penalty
	}
}

func sameCost(a, b tuner.Result) bool { return solved(a) && solved(b) && advantage(a, b) == 0 }

// effortDecides reports whether at least half of the pairs tie in cost, and the target reports its effort.
func effortDecides(instances []Instance) bool {
	pairs, ties, reported := 0, 0, false
	for _, in := range instances {
		for i, a := range in.Ours {
			pairs++
			if b := in.Rival[i]; sameCost(a, b) {
				ties++
				reported = reported || a.Effort > 0 || b.Effort > 0
			}
		}
	}
	return reported && 2*ties >= pairs
}

// effortGain is the relative difference in the work until the best cost. Where
// the costs of a pair differ, one side never got there and loses by 100%.
func effortGain(in Instance) float64 {
	var decided, ties, ours, rival float64
	for i, a := range in.Ours {
		switch b := in.Rival[i]; {
		case sameCost(a, b):
			ties++
			ours, rival = ours+a.Effort, rival+b.Effort
		case solved(a) && solved(b):
			decided += math.Copysign(1, advantage(a, b))
		default:
			decided += outright(a, b)
		}
	}
	return (decided + ties*relative(rival-ours, ours, rival)) / float64(len(in.Ours))
}
