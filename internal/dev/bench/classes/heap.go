package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// hardClasses are arguments of racetune generate. No family finishes these within the cutoff.
var hardClasses = []struct{ name, generator string }{
	{"sat3", "ksat --k 3 --variables 2000 --ratio 6 --max-weight 10"},
	{"cut", "maxcut --vertices 2000 --edges 8000 --max-weight 10"},
	{"cover", "setcover --sets 2000 --elements 5000 --cover 6 --max-weight 100"},
}

const hardCutoff = "1e8ticks"

// heap tunes the hard classes as one folder of nameless files. On fresh instances, it gives each table's
// gain over paper as a share of what the reference program gains when it tunes that class alone.
func (b *bench) heap() error {
	if b.reference == "" {
		return errors.New("heap needs -reference")
	}
	for _, class := range hardClasses {
		if err := b.generate(class.name, class.generator); err != nil {
			return err
		}
		if _, err := b.tune(b.reference, "ref-"+class.name+"-1", filepath.Join(b.scratch, "train", class.name),
			"--classes", "none", "--holdout", "0", "--cutoff", hardCutoff, "--budget", "600", "--seed", "1"); err != nil {
			return err
		}
	}
	var studies []string
	for seed := b.first; seed <= b.last; seed++ {
		name := fmt.Sprint("heap-", seed)
		result, err := b.tune(b.racetune, name, filepath.Join(b.scratch, "heap"), "--holdout", "0", "--cutoff", hardCutoff, "--budget", "1200", "--seed", strconv.Itoa(seed))
		if err != nil {
			return err
		}
		fmt.Printf("seed %d\n    %v\n", seed, result)
		studies = append(studies, filepath.Join(b.scratch, name))
	}
	mean := 0.0
	for _, class := range hardClasses {
		solvers := append([]string{"paper", filepath.Join(b.scratch, "ref-"+class.name+"-1")}, studies...)
		var costs struct {
			Solvers []struct {
				Total struct {
					Mean float64 `json:"mean_cost"`
				}
			}
		}
		if err := b.ask(b.racetune, &costs, "bench", filepath.Join(b.scratch, "fresh", class.name), "--solvers", strings.Join(solvers, ","),
			"--cutoff", hardCutoff, "--seeds", "2", "--out", filepath.Join(b.scratch, "bench-"+class.name)); err != nil {
			return err
		}
		paper, reference := costs.Solvers[0].Total.Mean, costs.Solvers[1].Total.Mean
		fmt.Printf("%-6s paper %.0f, alone %.0f, shares", class.name, paper, reference)
		for _, solver := range costs.Solvers[2:] {
			share := (paper - solver.Total.Mean) / (paper - reference)
			fmt.Printf(" %.2f", share)
			mean += share / float64(len(studies)*len(hardClasses))
		}
		fmt.Println()
	}
	fmt.Printf("mean share %.2f\n", mean)
	return nil
}

// generate makes a class's training and fresh instances, and copies the former to the heap.
func (b *bench) generate(name, generator string) error {
	for _, set := range []struct{ folder, count, seed string }{{"train", "14", "1"}, {"fresh", "10", "101"}} {
		dir := filepath.Join(b.scratch, set.folder, name)
		if _, err := os.Stat(dir); err == nil {
			continue
		}
		args := append(strings.Fields("generate "+generator), "--count", set.count, "--seed", set.seed, "--out", dir)
		if out, err := exec.Command(b.racetune, args...).CombinedOutput(); err != nil {
			return fmt.Errorf("racetune generate: %w: %s", err, out)
		}
	}
	files, _ := filepath.Glob(filepath.Join(b.scratch, "train", name, "*"))
	errs := []error{os.MkdirAll(filepath.Join(b.scratch, "heap"), 0o755)}
	for _, file := range files {
		content, err := os.ReadFile(file)
		errs = append(errs, err, os.WriteFile(filepath.Join(b.scratch, "heap", fmt.Sprintf("%.6x.wcnf", sha256.Sum256(content))), content, 0o644))
	}
	return errors.Join(errs...)
}
