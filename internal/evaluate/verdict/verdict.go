// Package verdict says whether one set of configurations beat another on test
// instances, by how much, and how sure that is.
package verdict

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/objective"
)

// Outcome is a verdict in one word.
type Outcome string

// The outcomes. Better and Worse need an interval clear of zero, and Same one inside the margin,
// on enough instances and without a run that failed on both sides.
const (
	Better       Outcome = "better"
	Same         Outcome = "same"
	Worse        Outcome = "worse"
	Inconclusive Outcome = "inconclusive"
	NotTested    Outcome = "untested"
)

// Verdict is a paired comparison. Gains are fractions, and positive where ours is better.
type Verdict struct {
	Verdict   Outcome         `json:"verdict" yaml:"verdict"`
	Basis     objective.Basis `json:"basis,omitempty" yaml:"basis,omitempty"`
	Gain      float64         `json:"gain" yaml:"gain,omitempty"`
	Low       float64         `json:"low" yaml:"low,omitempty"` // Low and High bound the 95% interval of Gain
	High      float64         `json:"high" yaml:"high,omitempty"`
	Margin    float64         `json:"margin,omitempty" yaml:"margin,omitempty"`
	Instances int             `json:"instances" yaml:"instances,omitempty"`
	// Seeds says that the target has no instances, so that each of those is one run with a fresh seed.
	Seeds bool `json:"seeds,omitempty" yaml:"seeds,omitempty"`
	// Needed estimates how many instances in all would settle an inconclusive verdict.
	Needed int `json:"needed,omitempty" yaml:"needed,omitempty"`
	// Wins, Ties and Losses count instances.
	Wins   int `json:"wins" yaml:"wins,omitempty"`
	Ties   int `json:"ties" yaml:"ties,omitempty"`
	Losses int `json:"losses" yaml:"losses,omitempty"`
	// Failed counts the blocks in which both runs broke, so that their tie shows nothing.
	Failed int `json:"failed,omitempty" yaml:"failed,omitempty"`
	// Broken is how many more of our runs broke than of the baseline's, if any. No gain outweighs that.
	Broken int `json:"broken,omitempty" yaml:"broken,omitempty"`
	// Training counts the instances on which one of the sides was tuned.
	Training int `json:"training,omitempty" yaml:"training,omitempty"`

	Reached Reached `json:"reached,omitzero" yaml:"reached,omitempty"`
}

// Untested is the verdict where there were no test instances.
func Untested() Verdict { return Verdict{Verdict: NotTested} }

// Tested reports whether the verdict rests on any run.
func (v Verdict) Tested() bool { return v.Verdict != NotTested && v.Verdict != "" }

// Unit names the unit of evidence.
func (v Verdict) Unit() string {
	if v.Seeds {
		return "seed"
	}
	return "instance"
}

// Interval gives the gain and its interval, as in "+1.2% [+0.4%, +2.0%]", or "" if untested.
func (v Verdict) Interval() string {
	if !v.Tested() {
		return ""
	}
	gain, low, high := v.Words()
	return fmt.Sprintf("%s [%s, %s]", gain, low, high)
}

// Remark gives what a reader must know beside the outcome and the interval, or "".
func (v Verdict) Remark() string {
	var remarks []string
	if v.Basis == objective.ByEffort {
		remarks = append(remarks, "costs tie, so this compares who got there sooner")
	}
	switch {
	case v.Verdict == Same:
		remarks = append(remarks, fmt.Sprintf("within %g%%", 100*v.Margin))
	case v.Verdict == Inconclusive && v.Needed > 0:
		remarks = append(remarks, fmt.Sprintf("about %d %ss would settle it", v.Needed, v.Unit()))
	}
	if v.Failed > 0 {
		remarks = append(remarks, fmt.Sprintf("both sides failed in %s of runs", term.Count(v.Failed, "pair")))
	}
	if v.Broken > 0 {
		remarks = append(remarks, fmt.Sprintf("the table failed in %s", term.Count(v.Broken, "more run")))
	}
	if v.Training > 0 {
		remarks = append(remarks, fmt.Sprintf("biased by %s of a table", term.Count(v.Training, "training instance")))
	}
	return strings.Join(remarks, "; ")
}

// String gives the whole verdict on one line.
func (v Verdict) String() string {
	if !v.Tested() {
		return string(NotTested)
	}
	text := fmt.Sprintf("%s: %s%s on %s", v.Verdict, v.Interval(), v.In(), term.Count(v.Instances, v.Unit()))
	if remark := v.Remark(); remark != "" {
		text += " (" + remark + ")"
	}
	return text
}

// Percent writes a fraction as a signed percentage, with enough decimals to show a small one.
func Percent(fraction float64) string {
	if fraction == 0 {
		return "0%"
	}
	percent := 100 * fraction
	decimals := min(max(1-int(math.Floor(math.Log10(math.Abs(percent)))), 0), 5)
	text := strconv.FormatFloat(percent, 'f', decimals, 64) + "%"
	if percent > 0 {
		return "+" + text
	}
	return text
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (v *Verdict) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"verdict": &v.Verdict, "basis": &v.Basis, "gain": &v.Gain, "low": &v.Low, "high": &v.High, "margin": &v.Margin,
		"instances": &v.Instances, "needed": &v.Needed, "wins": &v.Wins, "ties": &v.Ties, "losses": &v.Losses,
		"failed": &v.Failed, "broken": &v.Broken, "training": &v.Training, "reached": &v.Reached, "seeds": &v.Seeds,
	}.UnmarshalYAML(node)
}
