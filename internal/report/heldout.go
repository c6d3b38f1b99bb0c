package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/study"
)

// Bounds on what is drawn and listed, which keep the page small for any study.
const (
	mostDots   = 1500
	mostListed = 300
	mostRows   = 24
)

// tested is the outcome on one test instance.
type tested struct {
	study.Instance
	byEffort       bool // its row's verdict compares effort, and so do these three numbers
	gain           float64
	ours, baseline float64 // means; NaN if no run had a value
}

func (e *evidence) heldOut() section {
	s := section{ID: "test", Title: "On held-out instances"}
	results := e.tested()
	if len(results) == 0 {
		return s
	}
	s.Lead = fmt.Sprintf("The table and %s ran on each test instance with the same seeds. "+
		"These instances were set aside before tuning, and chose nothing.", e.table.BaselineName())
	list := &grid{Summary: "Each test instance, the worst first", Header: []string{"Instance", "Class", "Before", "Tuned", "Gain"}}
	if len(results) > mostListed {
		list.Summary = fmt.Sprintf("The worst %d of the %d test instances", mostListed, len(results))
	}
	drawn := thin(results, mostDots)
	s.Parts = []part{{Grid: list, Figures: []figure{
		{"test-gains", "Gain on each instance, and the mean with its 95% interval", e.gainsChart(drawn)},
	}}}
	for _, byEffort := range []bool{false, true} {
		alike := slices.DeleteFunc(slices.Clone(drawn), func(r tested) bool { return r.byEffort != byEffort || math.IsNaN(r.ours+r.baseline) })
		if len(alike) == 0 {
			continue
		}
		f := figure{"test-values", "Tuned against starting values", e.valuesChart(alike)}
		if byEffort {
			f.Name, f.Title = "test-effort", "Tuned against starting values, where costs tie"
		}
		s.Parts[0].Figures = append(s.Parts[0].Figures, f)
	}
	results = slices.Clone(results)
	slices.SortStableFunc(results, func(a, b tested) int { return cmp.Compare(a.gain, b.gain) })
	for _, r := range results[:min(len(results), mostListed)] {
		row := e.table.Rows[r.Row]
		list.Rows = append(list.Rows, []string{shorten(r.Name, 200), row.Name, e.spellMean(r.Baseline, r.byEffort), e.spellMean(r.Ours, r.byEffort),
			verdict.Percent(r.gain) + " in " + string(row.Test.Basis)})
	}
	return s
}

func (e *evidence) tested() []tested {
	if e.table == nil || e.table.Test == nil {
		return nil
	}
	var results []tested
	for _, instance := range e.setup.Instances {
		if len(instance.Ours) == 0 || len(instance.Ours) != len(instance.Baseline) || instance.Row >= len(e.table.Rows) {
			continue
		}
		gains, byEffort := e.setup.Objective(cmp.Or(e.setup.TestCutoff, e.setup.Cutoff)).Gains, e.table.Rows[instance.Row].Test.Basis == objective.ByEffort
		if byEffort {
			gains = objective.EffortGains
		}
		gain := gains([]objective.Pair{instance.Pair()})[0]
		results = append(results, tested{instance, byEffort, gain, e.mean(instance.Ours, byEffort), e.mean(instance.Baseline, byEffort)})
	}
	return results
}

// mean is over the runs that ended with a value, which it gives in the target's own terms.
func (e *evidence) mean(results []objective.Result, ofEffort bool) float64 {
	var sum, n float64
	for _, r := range results {
		switch {
		case r.Status != objective.OK:
			continue
		case ofEffort:
			sum += r.Effort
		case e.setup.Maximise:
			sum -= r.Value
		default:
			sum += r.Value
		}
		n++
	}
	return sum / n
}

func (e *evidence) spellMean(results []objective.Result, withEffort bool) string {
	solved := len(slices.DeleteFunc(slices.Clone(results), func(r objective.Result) bool { return r.Status != objective.OK }))
	if solved == 0 {
		return results[0].Status.String()
	}
	text := number(e.mean(results, false), 7)
	if withEffort {
		text += ", effort " + number(e.mean(results, true), 3)
	}
	if solved < len(results) {
		text += fmt.Sprintf(" (%d of %s)", solved, term.Count(len(results), "run"))
	}
	return text
}

func (e *evidence) gainsChart(results []tested) *chart {
	rows := e.table.Rows[:min(len(e.table.Rows), mostRows)]
	var names []string
	var verdicts []verdict.Verdict
	for _, row := range rows {
		names, verdicts = append(names, row.Name), append(verdicts, row.Test)
	}
	if len(rows) > 1 {
		names, verdicts = append(names, "whole table"), append(verdicts, *e.table.Test)
	}
	span := []float64{0}
	for i, v := range verdicts {
		if v.Basis == objective.ByEffort {
			names[i] += " (effort)"
		}
		if v.Instances > 3 {
			span = append(span, 100*v.Low, 100*v.High)
		}
	}
	for _, r := range results {
		span = append(span, 100*r.gain)
	}
	c := newChart(spanning("gain (%); right is better", false, span...), listing("class", names))
	c.height = max(c.height, 215)
	c.vertical("", black, 0)
	var dots []plotter.XY
	for i, r := range results {
		if r.Row < len(rows) {
			dots = append(dots, xy(100*r.gain, c.y.at(r.Row)+jitter(i)))
		}
	}
	c.points("test instance", faded(grey, 0xa0), dot, 2, dots...)
	for i, v := range verdicts {
		if v.Tested() {
			c.interval("mean and 95% interval", blue, i, gap{v.Gain, v.Low, v.High, v.Instances})
		}
	}
	return c
}

// valuesChart needs results that are all on one basis.
func (e *evidence) valuesChart(results []tested) *chart {
	var values []float64
	byRow := make([][]plotter.XY, len(e.table.Rows))
	for _, r := range results {
		values, byRow[r.Row] = append(values, r.ours, r.baseline), append(byRow[r.Row], xy(r.baseline, r.ours))
	}
	what, better := "cost", "below"
	switch {
	case results[0].byEffort:
		what = "effort"
	case e.setup.Goal == objective.Runtime:
		what = "time if solved"
	case e.setup.Maximise:
		what, better = "value", "above"
	}
	c := newChart(spanning("mean "+what+", before", wide(values), values...), spanning("mean "+what+", tuned", wide(values), values...))
	c.dashed("equal; "+better+" is better", black, xy(c.x.low, c.y.low), xy(c.x.high, c.y.high))
	for row, points := range byRow {
		name := e.table.Rows[row].Name
		if row >= mostClasses {
			name = ""
		}
		c.points(name, faded(rowColours[row%len(rowColours)], 0xd0), rowShapes[row%len(rowShapes)], 2.6, points...)
	}
	return c
}
