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

// TickVersion changes whenever runs would count other ticks, or make other flips,
// than before, unless [Family.Revision] tells them apart. A tick is a counted unit of work,
// weighted so that a billion take about one CPU second in every family.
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
	// Trace asks for Solution.Trace. The run stays the same.
	Trace bool
	// Cap stops the run early and changes nothing else. Some families divide
	// the cutoff into phases, so a lower cutoff would give another run.
	Cap Cap
	// Extend, if set, is called at the cap with the best feasible cost so far, or the largest uint64.
	// The run goes on to the cap that it returns, and ends if that is the same.
	Extend func(best uint64) Cap
}

// Cap is the effort at which a run is stopped before its cutoff. A zero field is no bound.
type Cap struct {
	Flips, Ticks uint64
	CPU          time.Duration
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
	Trace []Improvement // every one, in order; the last is this solution, if it is feasible
}

// Improvement is a feasible cost lower than all before it, with the effort until it was found.
type Improvement struct {
	Cost, Flips, Ticks uint64
	Seconds            float64 // of CPU time, to about 0.1 ms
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
	if lowest := min(o.CPU, o.Cap.CPU); lowest < 0 {
		return Solution{}, fmt.Errorf("the CPU cutoff %v is negative", lowest)
	}
	limits := search.Limits{
		Seed: o.Seed, Flips: o.Flips, Ticks: o.Ticks, CPU: o.CPU, Cap: search.Bounds(o.Cap),
		Target: o.Target, Improved: o.Improved, Stats: o.Stats, Trace: o.Trace,
	}
	if o.Extend != nil {
		limits.Extend = func(best uint64) search.Bounds { return search.Bounds(o.Extend(best)) }
	}
	outcome := search.Run(ctx, p.layout, limits, func(s *search.State) {
		f.definition.Search(s, config)
	})
	cost, falseHard := p.formula.Cost(outcome.Assignment)
	if !outcome.Found && falseHard == 0 {
		if o.Improved != nil {
			o.Improved(cost)
		}
		if o.Trace {
			outcome.Trace = []search.Improvement{{Cost: cost}}
		}
	}
	solution := Solution{
		Feasible: falseHard == 0, Cost: cost, FalseHard: falseHard, Assignment: outcome.Assignment,
		Flips: outcome.Flips, Ticks: outcome.Ticks, Seconds: outcome.Used.Seconds(),
		BestFlips: outcome.BestFlips, BestTicks: outcome.BestTicks, BestSeconds: outcome.BestUsed.Seconds(),
	}
	for _, stat := range outcome.Stats {
		solution.Stats = append(solution.Stats, Stat(stat))
	}
	for _, step := range outcome.Trace {
		solution.Trace = append(solution.Trace, Improvement{step.Cost, step.Flips, step.Ticks, step.Used.Seconds()})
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
