// Package solvers holds the built-in local-search heuristics for SAT and MaxSAT.
//
// [Prepare] a formula once, then [Solve] it with any [Family], from any number of goroutines.
// Under a cutoff in flips or ticks, a seed gives the same run on every machine.
package solvers

import (
	"context"
	"errors"
	"fmt"
	"time"

	"racetune/instances"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// TickVersion changes whenever a run would count other ticks, or make other
// flips, than before. A tick is a counted unit of work, weighted so that a
// billion take about one CPU second in every family.
const TickVersion = 1

// Problem is a formula made ready for search. Concurrent runs can share one.
type Problem struct {
	formula *instances.Formula
	layout  *search.Problem
}

// Prepare lays a formula out for search, in time and memory linear in its size.
func Prepare(formula *instances.Formula) *Problem {
	return &Problem{formula, search.Prepare(formula)}
}

// Formula returns the formula as it was given.
func (p *Problem) Formula() *instances.Formula { return p.formula }

// Bytes returns the memory that the problem holds, its formula included.
// Each run in progress needs up to as much again.
func (p *Problem) Bytes() int { return p.formula.Bytes() + p.layout.Bytes() }

// Options say when a run ends, which is at the first bound that it reaches.
// A zero Flips, Ticks or CPU is no bound.
type Options struct {
	Seed  uint64
	Flips uint64
	// Ticks include the run's set-up. The last step may pass the bound.
	Ticks uint64
	// CPU bounds the run's own CPU time, whatever else the machine does.
	CPU time.Duration
	// Target ends the run at a feasible assignment of this cost or less. So does
	// the cost that empty and opposed unit clauses make unavoidable.
	Target uint64
	// Improved, if set, is told of ever lower feasible costs, the last one
	// included. It is called on the caller's goroutine, at most about every 0.1 ms.
	Improved func(cost uint64)
	// Stats asks for the family's counters. The run stays the same, but is slower.
	Stats bool
}

// Solution is the best assignment of a run: the one with the fewest false hard
// clauses, and among those the least cost.
type Solution struct {
	Feasible   bool   // no hard clause is false
	Cost       uint64 // of the false soft clauses, recounted on the formula as given
	FalseHard  int
	Assignment []bool // variable v is at v-1

	Flips, Ticks         uint64  // of the whole run
	BestFlips, BestTicks uint64  // until the assignment was found
	Seconds, BestSeconds float64 // likewise, in CPU time

	Stats []Stat
}

// Stat is one of the counters that a family's paper analyses.
type Stat struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Help  string  `json:"help"`
}

// Solve runs a family on a problem. The configuration is one of the family's
// Space or Limits, or of a copy adjusted within the limits.
//
// When ctx ends, Solve returns its best assignment so far and no error.
// It stops within a millisecond or so, and then makes one pass to recount the cost.
func Solve(ctx context.Context, p *Problem, f *Family, config space.Config, o Options) (Solution, error) {
	if err := f.accepts(config); err != nil {
		return Solution{}, err
	}
	if o.CPU < 0 {
		return Solution{}, fmt.Errorf("the CPU cutoff %v is negative", o.CPU)
	}
	outcome := search.Run(ctx, p.layout, search.Limits(o), func(s *search.State) {
		f.definition.Search(s, config)
	})
	cost, falseHard := p.formula.Cost(outcome.Assignment)
	if !outcome.Found && falseHard == 0 && o.Improved != nil {
		o.Improved(cost)
	}
	solution := Solution{
		Feasible: falseHard == 0, Cost: cost, FalseHard: falseHard, Assignment: outcome.Assignment,
		Flips: outcome.Flips, Ticks: outcome.Ticks, Seconds: outcome.Used.Seconds(),
		BestFlips: outcome.BestFlips, BestTicks: outcome.BestTicks, BestSeconds: outcome.BestUsed.Seconds(),
	}
	for _, stat := range outcome.Stats {
		solution.Stats = append(solution.Stats, Stat(stat))
	}
	return solution, nil
}

func (f *Family) accepts(config space.Config) error {
	if config.IsZero() {
		return errors.New("no configuration was given; Family.Published returns one")
	}
	for _, param := range f.definition.Params {
		if param.When == "" && !config.Active(param.Name) {
			return fmt.Errorf("the configuration %q is not one of %s: it lacks %s", config, f.Name, param.Name)
		}
	}
	return nil
}
