package main

import (
	"fmt"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// composed measures what tuning gains over paper on held-out instances, with the published
// families and with the family composed, for equal work.
func (b *bench) composed() error {
	if err := b.generate(); err != nil {
		return err
	}
	type class struct {
		name  string
		paths []string
	}
	var classes []class
	for _, c := range hardClasses {
		classes = append(classes, class{c.name, []string{b.train(c), b.fresh(c)}})
	}
	for _, folder := range []string{"sum-colouring", "seating", "frb-sat", "highgirth"} {
		classes = append(classes, class{folder, []string{filepath.Join(b.instances, folder)}})
	}
	var ratios []float64
	for _, c := range classes {
		published, err := b.meanGain("published-"+c.name, c.paths)
		if err != nil {
			return err
		}
		composed, err := b.meanGain("composed-"+c.name, append(c.paths, "--families", "composed"))
		if err != nil {
			return err
		}
		fmt.Printf("%s: published %+.3f%%, composed %+.3f%%, ratio %.2f\n", c.name, 100*published, 100*composed, composed/published)
		ratios = append(ratios, composed/published)
	}
	fmt.Printf("mean ratio %.2f\n", stat.Mean(ratios, nil))
	return nil
}

// meanGain is the gain in cost on the half of the instances that is held out, over the seeds' jobs.
func (b *bench) meanGain(name string, args []string) (float64, error) {
	var gains []float64
	for seed := b.first; seed <= b.last; seed++ {
		result, err := b.tune(b.racetune, fmt.Sprint(name, "-", seed), append(args, "--start", "paper", "--classes", "none",
			"--holdout", "0.5", "--test-seeds", "3", "--cutoff", "2e7ticks", "--budget", "1e10ticks", "--seed", strconv.Itoa(seed))...)
		if err != nil {
			return 0, err
		}
		fmt.Printf("  %s, seed %d: %v\n    %v\n", name, seed, result.Test, result)
		gains = append(gains, result.gainInCost())
	}
	return stat.Mean(gains, nil), nil
}
