package table

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/objective"
)

// A Check says how far a row's configuration is shown to keep a limit.
type Check struct {
	Limit      objective.Limit `yaml:"limit" json:"limit"`
	Met        bool            `yaml:"met" json:"met"`
	Mean       float64         `yaml:"mean" json:"mean"`
	Confidence float64         `yaml:"confidence" json:"confidence"`
	Evidence   string          `yaml:"evidence" json:"evidence"`                     // as in "18 held-out instances"
	Baseline   *float64        `yaml:"baseline,omitempty" json:"baseline,omitempty"` // its mean on the same
}

// NewCheck holds an estimate against a limit. unit names what it counts.
func NewCheck(limit objective.Limit, e objective.Estimate, unit string) Check {
	const steps = 1000 // rounded down, as no sample gives certainty
	confidence := limit.Confidence(e)
	return Check{Limit: limit, Met: confidence >= objective.Sure, Mean: Tidy(e.Mean),
		Confidence: min(math.Floor(steps*confidence), steps-1) / steps, Evidence: term.Count(e.N, unit)}
}

// Tidy leaves a mean the digits that tell it from its neighbours.
func Tidy(mean float64) float64 {
	const digits = 6
	return significant(mean, digits)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (c *Check) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"limit": &c.Limit, "met": &c.Met, "mean": &c.Mean, "confidence": &c.Confidence, "evidence": &c.Evidence, "baseline": &c.Baseline}.UnmarshalYAML(node)
}

func (c Check) baselineBreaks() bool { return c.Baseline != nil && c.Limit.Excess(*c.Baseline) > 0 }

// String is a sentence without its full stop.
func (c Check) String() string {
	evidence := fmt.Sprintf("its mean is %s on %s", plain(c.Mean), c.Evidence)
	if c.baselineBreaks() {
		evidence += fmt.Sprintf(", where the baseline breaks the limit with %s", plain(*c.Baseline))
	}
	switch {
	case c.Met:
		return fmt.Sprintf("The winner meets %v with %.1f%% confidence: %s", c.Limit, 100*c.Confidence, evidence)
	case c.Limit.Excess(c.Mean) > 0:
		return fmt.Sprintf("nothing was shown to meet %v. The winner does not: %s", c.Limit, evidence)
	}
	return fmt.Sprintf("nothing was shown to meet %v. The winner may, but only with %.0f%% confidence: %s", c.Limit, math.Floor(100*c.Confidence), evidence)
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// unmetLimits warns of each limit that one of the rows is not shown to keep.
func (t *Table) unmetLimits(rows []int) (warnings []string) {
	for _, i := range rows {
		for _, c := range t.Rows[i].Limits {
			if !c.Met && len(t.Rows) > 1 {
				warnings = append(warnings, fmt.Sprintf("in the row %q, %v", t.Rows[i].Name, c))
			} else if !c.Met {
				warnings = append(warnings, c.String())
			}
		}
	}
	return warnings
}

// MissesLimit reports whether some limit is not shown to hold.
func (r Row) MissesLimit() bool {
	return slices.ContainsFunc(r.Limits, func(c Check) bool { return !c.Met })
}

// BaselineBreaksLimit reports whether that is so on the row's test instances. Then a loss against it is no fault.
func (r Row) BaselineBreaksLimit() bool { return slices.ContainsFunc(r.Limits, Check.baselineBreaks) }

// A Compromise is one configuration of a front. Its values are the means of "cost" and of the trade-off's measure.
type Compromise struct {
	Config   Config             `yaml:"config" json:"config"`
	Args     []string           `yaml:"-" json:"args"` // only in a Document
	Values   map[string]float64 `yaml:"values,flow" json:"values"`
	Evidence string             `yaml:"evidence,omitempty" json:"evidence,omitempty"` // as in Check
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (c *Compromise) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"config": &c.Config, "values": &c.Values, "evidence": &c.Evidence}.UnmarshalYAML(node)
}

// TradedMeasure names the second objective, or is "".
func (t *Table) TradedMeasure() string { return objective.TradeOff(t.TradeOff).Measure }

// Pick gives a row the best configuration of its front whose mean is within a limit. The row's evidence goes with its old configuration.
func (t *Table) Pick(row int, limit objective.Limit) error {
	r, measure := &t.Rows[row], t.TradedMeasure()
	switch {
	case len(r.Front) == 0:
		return input.Errorf(t.Source, r.line, "this row has no front to pick from; tune with `trade_off` in the scenario, and to the end")
	case limit.Measure != measure && limit.Measure != objective.Cost:
		return input.Usagef("the front is between cost and %s, so a limit is on one of those and not on %s", measure, limit.Measure)
	}
	front := slices.Clone(r.Front)
	if limit.Measure == objective.Cost {
		slices.Reverse(front)
	}
	at := slices.IndexFunc(front, func(c Compromise) bool { return limit.Excess(c.Values[limit.Measure]) <= 0 })
	if at < 0 {
		return input.Errorf(t.Source, r.line, "nothing on this row's front meets %v; the nearest has %s", limit, plain(front[len(front)-1].Values[limit.Measure]))
	}
	picked := front[at]
	if picked.Config.String() != r.Config.String() {
		*r = Row{Name: r.Name, When: r.When, Config: picked.Config, Defaults: r.Defaults, Replaces: r.Replaces,
			Instances: r.Instances, Front: r.Front, Members: r.Members, line: r.line}
		t.Test, t.VersusSingle = nil, nil
	}
	r.Advice = append(slices.Clip(r.Advice), fmt.Sprintf("Picked from the front for %v: its mean cost is %s, and its mean %s is %s.",
		limit, plain(picked.Values[objective.Cost]), measure, plain(picked.Values[measure])))
	return nil
}

func (t *Table) printFronts(w io.Writer) {
	measure := t.TradedMeasure()
	for _, row := range t.Rows {
		var lines [][]string
		for _, c := range row.Front {
			lines = append(lines, []string{plain(c.Values[objective.Cost]), plain(c.Values[measure]), c.Config.String()})
		}
		if lines == nil {
			continue
		}
		title := "The front"
		if len(t.Rows) > 1 {
			title += " of " + term.Clean(row.Name)
		}
		fmt.Fprintf(w, "\n%s, with means %s:\n", title, strings.TrimSpace("on "+term.Clean(row.Front[0].Evidence)))
		term.Table(w, []string{"Cost", measure, "Configuration"}, lines)
	}
}
