package main

import (
	"fmt"
	"time"
)

// measureCeiling gives the workers next to nothing to do. The coordinator's time covers all of its
// work: the model, the queue and its server, the study, and the report.
func measureCeiling(dir string) error {
	if _, err := racetune(dir, "generate ksat --variables 100 --ratio 8 --count 100 --out instances"); err != nil {
		return err
	}
	began := time.Now()
	coordinator, err := onCluster(dir, fmt.Sprintf("tune instances --families ccls,walksat,novelty --cutoff 50flips --holdout 0 --budget %d --strategy %s", *budget, *strategy), "study")
	if err != nil {
		return err
	}
	runs := float64(*budget)
	fmt.Printf("%d runs, strategy %s, window %d\n", *budget, *strategy, *window)
	fmt.Printf("wall time, with the workers on the same machine: %.0f runs a second\n", runs/time.Since(began).Seconds())
	fmt.Printf("coordinator's CPU: %.2f ms a run, or %.0f runs a CPU second\n", 1000*coordinator.cpu.Seconds()/runs, runs/coordinator.cpu.Seconds())
	return nil
}
