package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/objective"
)

// Reached is what each side of a comparison got, in the field's terms.
type Reached struct {
	// Measure is "PAR10" or the like, "score", or "cost" or "value" as a mean over the blocks that both sides solved.
	// It is "" if there are none.
	Measure  string  `json:"measure,omitempty" yaml:"measure,omitempty"`
	Unit     string  `json:"unit,omitempty" yaml:"unit,omitempty"`
	Ours     float64 `json:"ours" yaml:"ours"`
	Baseline float64 `json:"baseline" yaml:"baseline"`
	// Of each side's Runs, so many ended with a value.
	Runs           int `json:"runs" yaml:"runs"`
	Solved         int `json:"solved" yaml:"solved"`
	BaselineSolved int `json:"baseline_solved" yaml:"baseline_solved"`
}

// Reach sums up the pairs. unit is that of a time, and maximise says that values are the negatives of those reported.
func Reach(o objective.Objective, pairs []objective.Pair, unit string, maximise bool) Reached {
	var r Reached
	counted := 0.0
	for _, p := range pairs {
		results := slices.Concat(p.Ours, p.Baseline)
		for i := range results {
			if results[i].Broken() { // as the field counts it, and without the charge that disqualifies it here
				results[i].Status = objective.Infeasible
			}
		}
		losses := o.Losses(results, p.BestKnown)
		for i, a := range p.Ours {
			b := p.Baseline[i]
			if r.Runs++; a.Solved() {
				r.Solved++
			}
			if b.Solved() {
				r.BaselineSolved++
			}
			if o.Goal == objective.Runtime || o.Goal == objective.Score {
				r.Ours, r.Baseline, counted = r.Ours+losses[i], r.Baseline+losses[len(p.Ours)+i], counted+1
			} else if a.Solved() && b.Solved() {
				r.Ours, r.Baseline, counted = r.Ours+a.Value, r.Baseline+b.Value, counted+1
			}
		}
	}
	switch r.Measure = "cost"; {
	case counted == 0:
		r.Measure, counted = "", 1
	case o.Goal == objective.Runtime:
		r.Measure, r.Unit = fmt.Sprintf("PAR%g", cmp.Or(o.Penalty, objective.DefaultPenalty)), unit
	case o.Goal == objective.Score:
		r.Measure, counted = "score", -counted
	case maximise:
		r.Measure, counted = "value", -counted
	}
	const storedDigits = 10
	r.Ours, r.Baseline = rounded(r.Ours/counted, storedDigits), rounded(r.Baseline/counted, storedDigits)
	return r
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x + 0 // which turns -0 into 0
}

// figures spells the two means with as many digits as show their difference to two.
func (r Reached) figures() (ours, baseline string) {
	const fewest, most = 3, 10
	digits := fewest
	if gap := math.Abs(r.Ours - r.Baseline); gap > 0 {
		digits = min(max(2+int(math.Log10(max(math.Abs(r.Ours), math.Abs(r.Baseline))/gap)+1), fewest), most)
	}
	spell := func(x float64) string {
		if size := math.Abs(x); size >= math.Pow10(digits) && size < 1e7 {
			return strconv.FormatFloat(x, 'f', 0, 64)
		} else if size >= math.Pow10(digits) || size > 0 && size < 1e-4 {
			return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(rounded(x, digits), 'e', -1, 64))
		}
		return strconv.FormatFloat(rounded(x, digits), 'f', -1, 64)
	}
	return spell(r.Ours), spell(r.Baseline)
}

// Brief gives a line for the means and one for the solved runs, where each has something to say.
func (r Reached) Brief() []string {
	var lines []string
	if ours, baseline := r.figures(); r.Measure != "" {
		lines = append(lines, fmt.Sprintf("%s %s vs %s", r.Measure, ours, baseline))
	}
	if min(r.Solved, r.BaselineSolved) < r.Runs {
		lines = append(lines, fmt.Sprintf("solved %d vs %d", r.Solved, r.BaselineSolved))
	}
	return lines
}

// Sentence is Brief in full, or "" if nothing is known.
func (r Reached) Sentence() string {
	if r.Runs == 0 {
		return ""
	}
	ours, baseline := r.figures()
	solved := fmt.Sprintf("It solves %d of %d runs, against %d", r.Solved, r.Runs, r.BaselineSolved)
	switch {
	case r.Measure == "":
		return solved + "."
	case strings.HasPrefix(r.Measure, "PAR"):
		return fmt.Sprintf("Its %s is %s, against %s. %s.", r.Measure, strings.TrimSpace(ours+" "+r.Unit), strings.TrimSpace(baseline+" "+r.Unit), solved)
	case min(r.Solved, r.BaselineSolved) == r.Runs:
		return fmt.Sprintf("Its mean %s is %s, against %s.", r.Measure, ours, baseline)
	case r.Measure == "score":
		return fmt.Sprintf("Its mean score is %s, against %s. %s.", ours, baseline, solved)
	}
	return fmt.Sprintf("%s. Where both do, its mean %s is %s, against %s.", solved, r.Measure, ours, baseline)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (r *Reached) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"measure": &r.Measure, "unit": &r.Unit, "ours": &r.Ours, "baseline": &r.Baseline,
		"runs": &r.Runs, "solved": &r.Solved, "baseline_solved": &r.BaselineSolved,
	}.UnmarshalYAML(node)
}

// asFactor reports whether the gain is one in time, and so large that a percentage would hide its size.
func (v Verdict) asFactor() bool {
	const leastShare = 1.0 / 3 // 1.5 times
	return v.Basis == objective.ByTime && math.Abs(v.Gain) >= leastShare && math.Abs(v.Gain) < 1
}

// Words gives the gain and the ends of its interval: "+1.2%", "+0.4%" and "+2.0%", or "12 times faster", "8.1" and "20".
func (v Verdict) Words() (gain, low, high string) {
	switch {
	case !v.asFactor():
		return Percent(v.Gain), Percent(v.Low), Percent(v.High)
	case v.Gain > 0:
		return factor(v.Gain) + " times faster", factor(v.Low), factor(v.High)
	}
	return factor(-v.Gain) + " times slower", factor(-v.High), factor(-v.Low)
}

// factor is the baseline's time over ours, given their difference as a share of the larger.
func factor(gain float64) string {
	ratio := 1 + gain
	if gain >= 1 {
		return "∞"
	} else if gain > 0 {
		ratio = 1 / (1 - gain)
	}
	return strconv.FormatFloat(rounded(ratio, 2), 'f', -1, 64)
}

// In follows the gain and says what it is in, as in " in cost". A factor says so itself.
func (v Verdict) In() string {
	if v.asFactor() {
		return ""
	}
	return " in " + string(v.Basis)
}
