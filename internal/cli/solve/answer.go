package solve

import (
	"fmt"
	"io"

	"racetune/instances"
	"racetune/internal/table"
	"racetune/solvers"
)

// Status is the `s` line of the MaxSAT Evaluation.
type Status string

// Local search proves something only in the plainest cases.
const (
	Optimum       Status = "OPTIMUM FOUND"
	Satisfiable   Status = "SATISFIABLE"
	Unsatisfiable Status = "UNSATISFIABLE"
	Unknown       Status = "UNKNOWN"
)

// ExitCode is the one that the MaxSAT Evaluation asks for.
func (s Status) ExitCode() int {
	return map[Status]int{Optimum: 30, Unsatisfiable: 20, Satisfiable: 10}[s]
}

// Answer is the outcome of a run. Scripts depend on its JSON form.
type Answer struct {
	Cost          *instances.Decimal `json:"cost"` // nil unless Feasible
	Feasible      bool               `json:"feasible"`
	Assignment    string             `json:"assignment"`
	Flips         uint64             `json:"flips"`
	LoadSeconds   float64            `json:"load_seconds"`
	SearchSeconds float64            `json:"search_seconds"`

	Status      Status         `json:"status"`
	FalseHard   int            `json:"false_hard"`
	Ticks       uint64         `json:"ticks"`
	BestFlips   uint64         `json:"best_flips"`
	BestTicks   uint64         `json:"best_ticks"`
	BestSeconds float64        `json:"best_seconds"`
	Seed        uint64         `json:"seed"`
	Family      string         `json:"family"`
	Config      table.Config   `json:"config"`
	Row         string         `json:"row,omitempty"`
	Stats       []solvers.Stat `json:"stats,omitempty"`
}

func newAnswer(formula *instances.Formula, s solvers.Solution) *Answer {
	bits := make([]byte, len(s.Assignment))
	for i, value := range s.Assignment {
		bits[i] = '0'
		if value {
			bits[i] = '1'
		}
	}
	a := &Answer{
		Feasible: s.Feasible, Assignment: string(bits), Status: statusOf(formula, s), FalseHard: s.FalseHard, Stats: s.Stats,
		Flips: s.Flips, Ticks: s.Ticks, BestFlips: s.BestFlips, BestTicks: s.BestTicks, BestSeconds: s.BestSeconds,
	}
	if s.Feasible {
		a.Cost = new(formula.InFileUnits(s.Cost))
	}
	return a
}

func statusOf(formula *instances.Formula, s solvers.Solution) Status {
	var unavoidable uint64
	for i := range formula.Clauses() {
		if len(formula.Clause(i)) > 0 {
			continue
		}
		if formula.Hard(i) {
			return Unsatisfiable
		}
		unavoidable += formula.Weight(i)
	}
	switch {
	case !s.Feasible:
		return Unknown
	case s.Cost == unavoidable:
		return Optimum
	}
	return Satisfiable
}

// Print writes the lines that follow the last `o` line.
func (a *Answer) Print(w io.Writer) error {
	fmt.Fprintf(w, "c %d flips in %.3f CPU seconds, after %.3f for loading\n", a.Flips, a.SearchSeconds, a.LoadSeconds)
	for _, stat := range a.Stats {
		fmt.Fprintf(w, "c %s %.6g (%s)\n", stat.Name, stat.Value, stat.Help)
	}
	_, err := fmt.Fprintf(w, "s %s\n", a.Status)
	if a.Feasible && err == nil {
		_, err = fmt.Fprintf(w, "v %s\n", a.Assignment)
	}
	return err
}
