package main

import (
	"fmt"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// folders tunes five public folders together. The held-out test is against paper, on seeds that tuning never saw.
func (b *bench) folders() error {
	var paths []string
	for _, folder := range []string{"wmax2sat", "wmax3sat", "frb", "wpmax2sat", "sum-colouring"} {
		paths = append(paths, filepath.Join(b.instances, folder))
	}
	var gains []float64
	for seed := b.first; seed <= b.last; seed++ {
		result, err := b.tune(b.racetune, fmt.Sprint("folders-", seed), append(paths, "--cutoff", "2e7ticks", "--budget", "1200", "--seed", strconv.Itoa(seed))...)
		if err != nil {
			return err
		}
		fmt.Printf("seed %d, against %s: %v\n    %v\n", seed, result.Baseline, result.Test, result)
		gains = append(gains, result.gainInCost())
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	fmt.Printf("mean gain in cost %.4f ± %.4f\n", mean, stat.StdErr(deviation, float64(len(gains))))
	return nil
}
