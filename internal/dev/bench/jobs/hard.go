package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/dev/bench/peers"
)

// A hardClass is one that no family finishes within hardCutoff.
type hardClass struct{ name, generator string }

var hardClasses = []hardClass{
	{"sat3", "ksat --k 3 --variables 2000 --ratio 6 --max-weight 10"},
	{"cut", "maxcut --vertices 2000 --edges 8000 --max-weight 10"},
	{"cover", "setcover --sets 2000 --elements 5000 --cover 6 --max-weight 100"},
}

const (
	hardCutoff = "1e8ticks"
	// One reference job on 3-SAT, or a few runs of its table, would be mostly luck.
	referenceJobs, freshSeeds = 3, 5
)

func (b *bench) train(c hardClass) string { return filepath.Join(b.scratch, "train", c.name) }
func (b *bench) fresh(c hardClass) string { return filepath.Join(b.scratch, "fresh", c.name) }

// generate makes the training and the fresh instances of the hard classes, unless they are there.
func (b *bench) generate() error {
	for _, c := range hardClasses {
		for _, set := range []struct{ dir, count, seed string }{{b.train(c), "14", "1"}, {b.fresh(c), "10", "101"}} {
			if _, err := os.Stat(set.dir); err == nil {
				continue
			}
			if _, err := peers.Output(b.racetune, append(strings.Fields("generate "+c.generator), "--count", set.count, "--seed", set.seed, "--out", set.dir)...); err != nil {
				return err
			}
		}
	}
	return nil
}

// tuneAlone makes a study of one hard class for each seed, and returns their folders.
func (b *bench) tuneAlone(program, name string, c hardClass, first, last int, args ...string) (studies []string, err error) {
	for seed := first; seed <= last; seed++ {
		study := fmt.Sprintf("%s-%s-%d", name, c.name, seed)
		if _, err := b.tune(program, study, append(args, b.train(c), "--classes", "none", "--holdout", "0", "--cutoff", hardCutoff, "--seed", strconv.Itoa(seed))...); err != nil {
			return nil, err
		}
		studies = append(studies, filepath.Join(b.scratch, study))
	}
	return studies, nil
}

// freshCosts gives the mean cost of paper on a class's fresh instances, and that of each study's table.
func (b *bench) freshCosts(c hardClass, studies []string) (paper float64, costs []float64, err error) {
	var answer struct {
		Solvers []struct {
			Total struct {
				Mean float64 `json:"mean_cost"`
			}
		}
	}
	if err := b.ask(b.racetune, &answer, "bench", b.fresh(c), "--solvers", "paper,"+strings.Join(studies, ","),
		"--cutoff", hardCutoff, "--seeds", strconv.Itoa(freshSeeds), "--out", filepath.Join(b.scratch, "bench-"+c.name)); err != nil {
		return 0, nil, err
	}
	for _, solver := range answer.Solvers[1:] {
		costs = append(costs, solver.Total.Mean)
	}
	return answer.Solvers[0].Total.Mean, costs, nil
}

// printShares gives each study's gain over paper as a share of what the reference program gains with 600 whole runs on that class.
func (b *bench) printShares(studiesOf func(hardClass) ([]string, error)) error {
	if b.reference == "" {
		return errors.New("this benchmark needs -reference")
	}
	var all []float64
	for _, c := range hardClasses {
		references, err := b.tuneAlone(b.reference, "ref", c, 1, referenceJobs, "--budget", "600")
		if err != nil {
			return err
		}
		studies, err := studiesOf(c)
		if err != nil {
			return err
		}
		paper, costs, err := b.freshCosts(c, append(references, studies...))
		if err != nil {
			return err
		}
		var shares []float64
		for _, cost := range costs[referenceJobs:] {
			shares = append(shares, (paper-cost)/(paper-stat.Mean(costs[:referenceJobs], nil)))
		}
		fmt.Printf("%-6s paper %.0f, reference %.0f, shares %.2f, mean %.2f\n", c.name, paper, costs[:referenceJobs], shares, stat.Mean(shares, nil))
		all = append(all, shares...)
	}
	fmt.Printf("mean share %.2f\n", stat.Mean(all, nil))
	return nil
}

// quarter tunes each hard class with a quarter of the reference's work.
func (b *bench) quarter() error {
	if err := b.generate(); err != nil {
		return err
	}
	return b.printShares(func(c hardClass) ([]string, error) {
		return b.tuneAlone(b.racetune, "quarter", c, b.first, b.last, "--budget", "1.5e10ticks")
	})
}
