package main

import (
	"fmt"
	"log"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"racetune/solvers"
)

// A sample is several runs of one solver.
type sample []solvers.Solution

// A measure is one number of a run.
type measure func(solvers.Solution) float64

// cost is infinite for an infeasible run. No instance here has costs that a float would round.
func cost(s solvers.Solution) float64 {
	if !s.Feasible {
		return math.Inf(1)
	}
	return float64(s.Cost)
}

func steps(s solvers.Solution) float64 { return float64(s.Flips) }

func seconds(s solvers.Solution) float64 { return s.Seconds }

func counter(name string) measure {
	return func(s solvers.Solution) float64 {
		i := slices.IndexFunc(s.Stats, func(stat solvers.Stat) bool { return stat.Name == name })
		if i < 0 {
			log.Fatalf("the family reports no counter %q", name)
		}
		return s.Stats[i].Value
	}
}

func (s sample) values(m measure) []float64 {
	values := make([]float64, len(s))
	for i, solution := range s {
		values[i] = m(solution)
	}
	return values
}

func (s sample) mean(m measure) float64 { return stat.Mean(s.values(m), nil) }

// reaching returns the runs that found the given cost or less.
func (s sample) reaching(target uint64) sample {
	return slices.DeleteFunc(slices.Clone(s), func(r solvers.Solution) bool { return !r.Feasible || r.Cost > target })
}

// withError writes a mean and its standard error.
func withError(values []float64, decimals int) string {
	mean, deviation := stat.MeanStdDev(values, nil)
	if len(values) < 2 {
		return fmt.Sprintf("%.*f", decimals, mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, mean, decimals, stat.StdErr(deviation, float64(len(values))))
}

// heading starts a Markdown table under a line that says how it was measured.
func heading(method string, columns ...string) {
	fmt.Printf("%s\n\n| %s |\n|%s\n", method, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

// row prints a row of the table, whose cells the format separates by " | ".
func row(format string, args ...any) { fmt.Printf("| "+format+" |\n", args...) }
