// Package dump writes every run of a study for R, pandas and spreadsheets, one run at a time.
package dump

import (
	"encoding/json"
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"racetune/internal/objective"
	"racetune/internal/study"
	"racetune/space"
)

type kind int

const (
	missing kind = iota
	text
	literal // a number or a truth value, written without quotes
)

// cell is one named value of a run.
type cell struct {
	name  string
	kind  kind
	value string
}

// row is one run: the columns that every run has, its measures, and its active parameters.
type row struct {
	place                   int
	fixed, measures, config []cell
}

// rows yields the runs in the order they were stored. One that serves several solvers of a benchmark comes once for each.
func rows(s *study.Study) iter.Seq2[row, error] {
	return func(yield func(row, error) bool) {
		o, err := readOwners(s)
		if err != nil {
			yield(row{}, err)
			return
		}
		typed := typedParameters(o.Space)
		place := 0
		for run, err := range s.Runs() {
			for _, solver := range o.solvers(place, run) {
				if !yield(row{place, o.fixedCells(place, o.Corrected(run), solver), measureCells(run.Measures), configCells(typed, run.Config)}, err) {
					return
				}
			}
			place++
		}
	}
}

func (o *owners) fixedCells(place int, run study.Run, solver string) []cell {
	id := study.ConfigID(run.Config)
	limit, bound := "", math.NaN()
	if !run.Cutoff.IsZero() {
		limit = run.Cutoff.String()
	}
	if run.Cap > 0 {
		bound = run.Cap
	} else if run.Status == objective.Capped { // by its envelope
		bound = run.Effort
	}
	return []cell{
		{"run", literal, strconv.Itoa(place + 1)},
		{"phase", text, string(run.Phase)},
		{"stage", literal, strconv.Itoa(run.Stage)},
		{"stale", literal, strconv.FormatBool(o.stale(place))},
		{"instance", text, run.Instance},
		{"seed", literal, strconv.FormatUint(run.Seed, 10)},
		optional("cutoff", limit),
		number("cap", bound),
		{"status", text, run.Status.String()},
		value(run.Result, o.Maximise),
		number("effort", run.Effort),
		number("seconds", run.Seconds),
		optional("note", run.Note),
		{"target", text, run.Target},
		{"instance_digest", text, run.InstanceDigest},
		{"config_id", text, id},
		optional("class", o.class(run)),
		optional("role", o.role(run, id)),
		optional("solver", solver),
	}
}

// value is what the target reported, with all the digits of a cost too large for a float.
func value(result objective.Result, maximise bool) cell {
	if result.Solved() && maximise {
		result = result.Negated()
	}
	switch {
	case result.Broken():
		return cell{name: "value"}
	case float64(result.Exact) == result.Value:
		return cell{"value", literal, strconv.FormatUint(result.Exact, 10)}
	case result.Exact != 0 && float64(^result.Exact) == -result.Value:
		return cell{"value", literal, "-" + strconv.FormatUint(^result.Exact, 10)}
	}
	return number("value", result.Value)
}

func number(name string, x float64) cell {
	digits, err := json.Marshal(x)
	if err != nil { // not finite
		return cell{name: name}
	}
	return cell{name, literal, string(digits)}
}

func optional(name, words string) cell {
	if words == "" {
		return cell{name: name}
	}
	return cell{name, text, words}
}

// typedParameters is the set of parameters whose values are numbers or truth values.
// A choice stays text even if it looks like a number.
func typedParameters(s *space.Space) map[string]bool {
	typed := map[string]bool{}
	if s != nil {
		for _, p := range s.Params() {
			typed[p.Name] = p.Numeric() || p.Kind == space.Boolean
		}
	}
	return typed
}

func measureCells(measures objective.Measures) (cells []cell) {
	values := measures.Values()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		cells = append(cells, number(name, values[name]))
	}
	return cells
}

func configCells(typed map[string]bool, settings []space.Setting) []cell {
	cells := make([]cell, len(settings))
	for i, s := range settings {
		cells[i] = cell{s.Name, text, s.Value}
		if typed[s.Name] && literalPattern.MatchString(s.Value) { // a stale run may be from another space
			cells[i].kind = literal
		}
	}
	return cells
}

var literalPattern = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$`)
