package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/table/export"
)

// A column shows one figure of a cell.
type column struct {
	key, heading string
	meaning      string // for the table's note
	value        func(Cell) *float64
	spell        func(float64) string
	higher       bool // is better
}

// ColumnKeys are the figures that a table can show for each solver, named as in the JSON.
var ColumnKeys = []string{"best", "solved", "solved_runs", "best_cost", "mean_cost", "time_to_best", "par", "score"}

// CheckColumns refuses a key that is not one of ColumnKeys.
func CheckColumns(keys []string) error {
	for _, key := range keys {
		if !slices.Contains(ColumnKeys, key) {
			return input.Usagef("unknown column %q%s", key, cmp.Or(input.Suggest(key, ColumnKeys), fmt.Sprintf("; choose from %v", ColumnKeys)))
		}
	}
	return nil
}

func (r *Results) columns(keys ...string) []column {
	count := func(of func(Cell) int) func(Cell) *float64 {
		return func(c Cell) *float64 { return new(float64(of(c))) }
	}
	scale, unit := r.TimeScale()
	time := func(x float64) string { return significant(x/scale, 3, 5) }
	target, ending, value := "reach the best cost of all solvers", "with a feasible solution", "cost"
	if r.Timed() {
		target, ending = "solve", "solved"
	} else if r.Maximise {
		target, value = "reach the best value of all solvers", "value"
	}
	par, against := fmt.Sprintf("PAR%g", r.Penalty), "of all solvers"
	if r.Solvers[0].Total.KnownScore != nil {
		against = "known"
	}
	all := []column{
		{"best", "#opt", "instances on which its best run is the best of all solvers", count(func(c Cell) int { return c.Best }), whole, true},
		{"solved", "#solved", "instances " + ending, count(func(c Cell) int { return c.Solved }), whole, true},
		{"solved_runs", "#runs", "runs " + ending, count(func(c Cell) int { return c.SolvedRuns }), whole, true},
		{"best_cost", "best", value + " of the best run", func(c Cell) *float64 { return c.BestCost }, cost, r.Maximise},
		{"mean_cost", "avg.", "mean " + value + " of all runs, or a dash if one has none", func(c Cell) *float64 { return c.MeanCost }, cost, r.Maximise},
		{"time_to_best", "time", "mean time until a run's best solution, in " + unit, func(c Cell) *float64 { return c.TimeToBest }, time, false},
		{"par", par, fmt.Sprintf("mean time to %s, in %s, where a miss counts as %g cutoffs", target, unit, r.Penalty), func(c Cell) *float64 { return c.PAR }, time, false},
		{"score", "score", "mean of (best + 1)/(cost + 1), with the best cost " + against, func(c Cell) *float64 { return cmp.Or(c.KnownScore, &c.Score) },
			func(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }, true},
	}
	columns := make([]column, len(keys))
	for i, key := range keys {
		columns[i] = all[slices.IndexFunc(all, func(c column) bool { return c.key == key })]
	}
	return columns
}

// objectiveKey is the column that shows the objective, and so carries the marks of significance.
func (r *Results) objectiveKey() string {
	switch r.Goal {
	case objective.Runtime:
		return "par"
	case objective.Score:
		return "score"
	}
	return "mean_cost"
}

// TimeScale is the unit in which tables give times, with its name.
func (r *Results) TimeScale() (float64, string) {
	switch amount := r.Cutoff.Amount; {
	case r.Unit == run.Seconds && amount > 0 && amount < 1:
		return 1e-3, "milliseconds"
	case r.Unit == run.Seconds:
		return 1, "seconds"
	case amount >= 1e9:
		return 1e9, "billions of " + string(r.Unit)
	case amount >= 1e6:
		return 1e6, "millions of " + string(r.Unit)
	case amount >= 1e4:
		return 1e3, "thousands of " + string(r.Unit)
	}
	return 1, string(r.Unit)
}

func whole(x float64) string { return strconv.FormatFloat(x, 'f', 0, 64) }

// cost keeps every digit before the point, and at least one after it.
func cost(x float64) string {
	switch size := math.Abs(x); {
	case size >= 1e15 || size > 0 && size < 1e-4:
		return strconv.FormatFloat(x, 'e', 4, 64)
	case size >= 1000:
		return strconv.FormatFloat(x, 'f', 1, 64)
	case size >= 10:
		return strconv.FormatFloat(x, 'f', 2, 64)
	}
	return significant(x, 4, 8)
}

// significant writes so many digits, within a number of decimals.
func significant(x float64, digits, mostDecimals int) string {
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', min(max(digits-1-int(math.Floor(math.Log10(math.Abs(x)))), 0), mostDecimals), 64)
}

// figures sets the columns for each of some cells, of which the first so many compete for bold. A time to
// the best solution means little by itself, so it competes only among those that tie in all columns before it.
func (r *Results) figures(columns []column, cells []Cell, competing int) [][]export.Cell {
	figures := make([][]export.Cell, len(cells))
	marked := max(slices.IndexFunc(columns, func(c column) bool { return c.key == r.objectiveKey() }), 0)
	for at, c := range columns {
		competes := func(s int) bool {
			return s < competing && competing > 1 && c.value(cells[s]) != nil &&
				(c.key != "time_to_best" || !slices.ContainsFunc(figures[s][:at], func(f export.Cell) bool { return !f.Bold && f.Text != "" }))
		}
		if strings.HasSuffix(c.key, "_cost") && !slices.ContainsFunc(cells, func(cell Cell) bool {
			x := c.value(cell)
			return x != nil && (*x != math.Trunc(*x) || math.Abs(*x) >= 1e15)
		}) {
			c.spell = whole
		}
		var values []float64
		for s, cell := range cells {
			if competes(s) {
				values = append(values, *c.value(cell))
			}
		}
		var best string
		if len(values) > 0 && c.higher {
			best = c.spell(slices.Max(values))
		} else if len(values) > 1 || len(values) == 1 && c.key != "time_to_best" {
			best = c.spell(slices.Min(values))
		}
		for s, cell := range cells {
			var figure export.Cell
			if x := c.value(cell); x != nil {
				figure = export.NumberCell(c.spell(*x))
				figure.Bold = competes(s) && figure.Text == best && (*x != 0 || !c.higher)
			}
			if at == marked && cell.Comparison != nil {
				figure.Mark = map[string]export.Mark{"better": export.Up, "worse": export.Down}[cell.Significant]
			}
			figures[s] = append(figures[s], figure)
		}
	}
	return figures
}
