package verdict

import (
	"math"

	"racetune/internal/objective"
)

// A difference inside the margin counts as none. Times vary far more than costs do.
const (
	costMargin = 0.01
	timeMargin = 0.05
)

// Judge compares ours with the baseline. Each instance gives one gain, whatever its number of
// seeds, and the verdict is on the mean of those. Where costs tie, it compares effort.
func Judge(o objective.Objective, pairs []objective.Pair) Verdict {
	v := Measure(o, pairs)
	if o.Goal == objective.Runtime || v.Verdict == Better || v.Verdict == Worse || v.Failed+v.Broken > 0 || math.Abs(v.Gain) > v.Margin || !costsTie(o, pairs) {
		return v
	}
	// If a stray seed differs in cost, effort may only confirm which side is ahead.
	if effort := MeasureEffort(pairs); v.Ties == v.Instances ||
		v.Gain > 0 && effort.Verdict == Better || v.Gain < 0 && effort.Verdict == Worse {
		return effort
	}
	return v
}

// Measure is Judge by the objective alone.
func Measure(o objective.Objective, pairs []objective.Pair) Verdict {
	if len(pairs) == 0 {
		return Untested()
	}
	margin := costMargin
	if o.Goal == objective.Runtime {
		margin = timeMargin
	}
	v, solved := summarise(o.Gains(pairs), weigh(o, pairs), o.Goal.Basis(), margin), false
	for _, p := range pairs {
		for i, a := range p.Ours {
			b := p.Baseline[i]
			switch solved = solved || a.Solved() || b.Solved(); {
			case a.Broken() && b.Broken():
				v.Failed++
			case a.Broken():
				v.Broken++
			case b.Broken():
				v.Broken--
			}
		}
	}
	v.Broken = max(v.Broken, 0)
	if v.Verdict != Worse && (v.Broken > 0 || v.Verdict != Better && (v.Failed > 0 || !solved)) {
		v.Verdict, v.Needed = Inconclusive, 0 // more instances would not help
	}
	return v
}

// MeasureEffort compares the work until the better cost of each seed.
func MeasureEffort(pairs []objective.Pair) Verdict {
	return summarise(objective.EffortGains(pairs), weighting{}, objective.ByEffort, timeMargin)
}

// OfEquals returns the verdict for two sides that are known to run the same configurations.
// Their tie is no matter of chance.
func (v Verdict) OfEquals() Verdict {
	if v.Verdict == Same || v.Needed > 0 {
		v.Verdict, v.Low, v.High, v.Needed = Same, 0, 0, 0
	}
	return v
}

// costsTie reports whether most seeds of every instance tie, at least half of all end
// with the same cost, and the target reports its effort.
func costsTie(o objective.Objective, pairs []objective.Pair) bool {
	runs, ties, reported := 0, 0, false
	for _, p := range pairs {
		differing := 0
		for i, a := range p.Ours {
			if b := p.Baseline[i]; objective.SameCost(a, b) {
				ties++
				reported = reported || a.Effort > 0 || b.Effort > 0
			} else if a.Solved() || b.Solved() || o.Gain(a, b, p.BestKnown) != 0 {
				differing++
			}
		}
		if runs += len(p.Ours); 2*differing >= len(p.Ours) {
			return false
		}
	}
	return reported && 2*ties >= runs
}
