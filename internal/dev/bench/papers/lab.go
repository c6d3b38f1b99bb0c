package main

import (
	"context"
	"log"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/solvers"
	"racetune/space"
)

// A lab finds instances and runs solvers. Any failure ends the command.
type lab struct {
	root, peers    string
	effort, length float64
	only           *regexp.Regexp

	seconds     float64    // of search so far
	satisfiable []instance // made once, for two tables
}

type instance struct {
	name string
	*solvers.Problem
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func (l *lab) runs(usual int) int { return max(int(math.Round(l.effort*float64(usual))), 1) }

func (l *lab) cpu(usualSeconds float64) time.Duration {
	return time.Duration(l.length * usualSeconds * float64(time.Second))
}

func (l *lab) flips(usual float64) uint64 { return max(uint64(l.length*usual), 1) }

// paths returns the files whose names, less the ending, match the patterns.
func (l *lab) paths(patterns ...string) []string {
	var paths []string
	for _, pattern := range patterns {
		matches := must(filepath.Glob(filepath.Join(l.root, pattern+".*cnf*")))
		if len(matches) == 0 {
			log.Fatalf("no instance matches %s in %s; name their folder with -instances", pattern, l.root)
		}
		paths = append(paths, matches...)
	}
	return paths
}

func (l *lab) load(pattern string) instance { return loadFile(l.paths(pattern)[0]) }

func loadFile(path string) instance {
	name := filepath.Base(path)
	for _, ending := range []string{".gz", ".cnf", ".wcnf", ".dimacs.seq.filtered", ".clq", ".spn"} {
		name = strings.TrimSuffix(name, ending)
	}
	return instance{name, solvers.Prepare(must(instances.Load(path)))}
}

func generated(g generate.Generator, seed uint64) instance {
	return instance{"generated", solvers.Prepare(must(g.Generate(seed)))}
}

// solve runs a solver, written as "ccls variant=deg1": a family and what differs from its
// published values for the instance.
func (l *lab) solve(in instance, solver string, options solvers.Options) solvers.Solution {
	words := strings.Fields(solver)
	family := must(solvers.Find(words[0]))
	config := family.Published(in.Formula().Features())
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		config = must(config.With(name, value))
	}
	return l.run(in, family, config, options)
}

func (l *lab) run(in instance, family *solvers.Family, config space.Config, options solvers.Options) solvers.Solution {
	solution := must(solvers.Solve(context.Background(), in.Problem, family, config, options))
	l.seconds += solution.Seconds
	return solution
}

// repeat solves with the seeds from 1 to runs.
func (l *lab) repeat(in instance, solver string, runs int, options solvers.Options) sample {
	var s sample
	for seed := range uint64(runs) {
		options.Seed = seed + 1
		s = append(s, l.solve(in, solver, options))
	}
	return s
}
