package benchmark

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/table/export"
)

// Summary has a line for each solver, over all instances.
func (r *Results) Summary() export.Sheet {
	keys := []string{"best", "solved", "mean_cost", "score", "time_to_best", "par"}
	if r.Timed() {
		keys = []string{"solved", "solved_runs", "time_to_best", "par"}
	} else if !slices.ContainsFunc(r.Solvers, func(s Solver) bool { return s.Total.SolvedRuns < s.Total.Runs }) {
		keys[1] = "best_cost"
	}
	columns, totals := r.columns(keys...), r.across(func(s Solver) Cell { return s.Total })
	s := export.Sheet{Label: "summary", Caption: "Results on " + r.method(), Stubs: []string{"Solver"}, Note: r.note(columns, true)}
	for _, c := range columns {
		s.Groups = append(s.Groups, export.Group{Columns: []export.Cell{{Text: c.heading}}})
	}
	if len(r.Solvers) > 1 {
		s.Groups = append(s.Groups, export.Group{Columns: []export.Cell{{Text: "W/T/L"}, {Text: "p", TeX: "$p$"}}})
		s.Note.Text += fmt.Sprintf(" W/T/L: instances won, tied and lost against %s.", r.Solvers[0].Name)
	}
	for i, figures := range r.figures(columns, totals, len(r.Solvers)) {
		if c := totals[i].Comparison; c != nil {
			figures = append(figures, export.Cell{Text: fmt.Sprintf("%d/%d/%d", c.Wins, c.Ties, c.Losses)}, probability(c.P))
		} else if len(r.Solvers) > 1 {
			figures = append(figures, export.Cell{}, export.Cell{})
		}
		s.Lines = append(s.Lines, export.Line{Stubs: []export.Cell{{Text: r.Names()[i]}}, Cells: figures, RuleAbove: i == len(r.Solvers)})
	}
	return s
}

func probability(p float64) export.Cell {
	if p < 0.001 {
		return export.Cell{Text: "<0.001", TeX: "${<}0.001$"}
	}
	return export.NumberCell(significant(p, 2, 3))
}

// across returns a cell of each solver and, if there are several, of the virtual best.
func (r *Results) across(cell func(Solver) Cell) []Cell {
	var cells []Cell
	for _, s := range r.Solvers {
		cells = append(cells, cell(s))
	}
	if len(cells) > 1 {
		cells = append(cells, cell(r.VirtualBest))
	}
	return cells
}

// ByGroup has a line for each folder or class, and the named columns for each solver. None means the usual ones.
func (r *Results) ByGroup(keys []string) export.Sheet {
	if len(keys) == 0 {
		keys = []string{"best", r.objectiveKey(), "time_to_best"}
		if r.Timed() {
			keys = []string{"solved", "par"}
		}
	}
	columns := r.columns(keys...)
	s := r.sideBySide(columns, "Instance class", "#inst.")
	s.Label, s.Caption, s.Note = "classes", "Results by class, on "+r.method(), r.note(columns, true)
	add := func(name string, cell func(Solver) Cell) {
		s.Lines = append(s.Lines, r.line(columns, cell, export.Cell{Text: name}, export.NumberCell(strconv.Itoa(cell(r.Solvers[0]).Instances))))
	}
	for g, group := range r.Solvers[0].Groups {
		add(group.Name, func(s Solver) Cell { return s.Groups[g].Cell })
	}
	if len(s.Lines) > 1 {
		add("Total", func(s Solver) Cell { return s.Total })
		s.Lines[len(s.Lines)-1].RuleAbove = true
	}
	return s
}

// ByInstance is ByGroup with a line for each instance.
func (r *Results) ByInstance(keys []string) export.Sheet {
	switch {
	case len(keys) > 0:
	case r.Timed():
		keys = []string{"solved_runs", "par"}
	case r.Seeds == 1:
		keys = []string{"best_cost", "time_to_best"}
	default:
		keys = []string{"best_cost", "mean_cost", "time_to_best"}
	}
	columns := r.columns(keys...)
	s := r.sideBySide(columns, "Instance")
	s.Label, s.Caption, s.Note = "instances", "Results by instance, on "+r.method(), r.note(columns, false)
	names := shortNames(r.Instances)
	for i, instance := range r.Instances {
		line := r.line(columns, func(s Solver) Cell { return s.PerInstance[i].Cell }, export.Cell{Text: names[i]})
		line.RuleAbove = i > 0 && instance.Group != r.Instances[i-1].Group
		s.Lines = append(s.Lines, line)
	}
	return s
}

func (r *Results) sideBySide(columns []column, stubs ...string) export.Sheet {
	s := export.Sheet{Stubs: stubs}
	for _, solver := range r.Solvers {
		group := export.Group{Title: solver.Name}
		for _, c := range columns {
			group.Columns = append(group.Columns, export.Cell{Text: c.heading})
		}
		s.Groups = append(s.Groups, group)
	}
	return s
}

func (r *Results) line(columns []column, cell func(Solver) Cell, stubs ...export.Cell) export.Line {
	n := len(r.Solvers)
	return export.Line{Stubs: stubs, Cells: slices.Concat(r.figures(columns, r.across(cell)[:n], n)...)}
}

// method ends a caption.
func (r *Results) method() string {
	text := fmt.Sprintf("%s, with %s each", term.Count(len(r.Instances), "instance"), term.Count(r.Seeds, "run"))
	if !r.Cutoff.IsZero() {
		scale, unit := r.TimeScale()
		unit = strings.NewReplacer("s of ", " ").Replace(unit)
		if r.Cutoff.Amount == scale && unit == "seconds" {
			unit = "second"
		}
		text += fmt.Sprintf(" and a cutoff of %.6g %s", r.Cutoff.Amount/scale, unit)
	}
	return text + "."
}

func (r *Results) note(columns []column, tested bool) export.Cell {
	var meanings []string
	for _, c := range columns {
		meanings = append(meanings, c.heading+": "+c.meaning)
	}
	text := strings.Join(meanings, "; ") + "."
	if tested && len(r.Solvers) > 1 {
		text += fmt.Sprintf(" ↑ and ↓: better and worse than %s in %s, by Wilcoxon's signed-rank test over the instances at %g%%, with Holm's correction for %s.",
			r.Solvers[0].Name, r.measure(), 100*alpha, term.Count(len(r.Solvers)-1, "comparison"))
	}
	return export.Cell{Text: strings.Join(append([]string{text}, r.Warnings()...), " ")}
}

func (r *Results) measure() string {
	if r.Goal == objective.Quality {
		return "relative cost"
	}
	return string(r.Objective)
}

// Warnings says what a reader must know of single solvers, a sentence each.
func (r *Results) Warnings() []string {
	var warnings []string
	for _, s := range r.Solvers {
		if s.Training > 0 {
			warnings = append(warnings, fmt.Sprintf("%s was tuned on %d of these instances, which flatters it.", s.Name, s.Training))
		}
		if s.Total.Failed > 0 {
			warnings = append(warnings, fmt.Sprintf("%s crashed or gave a wrong answer in %s.", s.Name, term.Count(s.Total.Failed, "run")))
		}
	}
	return warnings
}

// CSV has a line for each solver in each of the parts that cells returns, with every figure in full.
func (r *Results) CSV(part string, cells func(Solver) []NamedCell) string {
	records := [][]string{slices.Concat([]string{"solver", part, "instances", "runs", "failed"}, ColumnKeys,
		[]string{"known_score", "wins", "ties", "losses", "gain", "p", "significant"})}
	number := func(x *float64) string {
		if x == nil {
			return ""
		}
		return strconv.FormatFloat(*x, 'f', -1, 64)
	}
	for _, s := range append(slices.Clone(r.Solvers), r.VirtualBest) {
		for _, c := range cells(s) {
			record := []string{export.TextCell(s.Name), export.TextCell(c.Name)}
			for _, n := range []int{c.Instances, c.Runs, c.Failed, c.Best, c.Solved, c.SolvedRuns} {
				record = append(record, strconv.Itoa(n))
			}
			for _, x := range []*float64{c.BestCost, c.MeanCost, c.TimeToBest, c.PAR, &c.Score, c.KnownScore} {
				record = append(record, number(x))
			}
			if c.Comparison != nil {
				record = append(record, strconv.Itoa(c.Wins), strconv.Itoa(c.Ties), strconv.Itoa(c.Losses), number(&c.Gain), number(&c.P), c.Significant)
			}
			records = append(records, append(record, make([]string, len(records[0])-len(record))...))
		}
	}
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(records) // a Builder takes all
	return out.String()
}
