package verdict

import "racetune/internal/objective"

// A difference inside the margin counts as none. Times vary far more than costs do.
const (
	costMargin = 0.01
	timeMargin = 0.05
)

// Judge compares ours with the baseline. Each instance gives one gain, whatever its number of
// seeds, and the verdict is on the mean of those. Where costs tie, it compares effort.
func Judge(o objective.Objective, pairs []objective.Pair) Verdict {
	v := Measure(o, pairs)
	if noDifference := v.Verdict == Same || v.Ties == v.Instances; noDifference && o.Goal != objective.Runtime && effortDecides(pairs) {
		return summarise(objective.EffortGains(pairs), objective.ByEffort, timeMargin)
	}
	return v
}

// Measure is Judge by the objective alone.
func Measure(o objective.Objective, pairs []objective.Pair) Verdict {
	switch {
	case len(pairs) == 0:
		return Untested()
	case o.Goal == objective.Runtime:
		return summarise(o.Gains(pairs), objective.ByTime, timeMargin)
	}
	return summarise(o.Gains(pairs), o.Goal.Basis(), costMargin)
}

// effortDecides reports whether at least half of the runs tie in cost, and the target reports its effort.
func effortDecides(pairs []objective.Pair) bool {
	runs, ties, reported := 0, 0, false
	for _, p := range pairs {
		for i, a := range p.Ours {
			runs++
			if b := p.Baseline[i]; objective.SameCost(a, b) {
				ties++
				reported = reported || a.Effort > 0 || b.Effort > 0
			}
		}
	}
	return reported && 2*ties >= runs
}
