package main

import (
	"fmt"
	"runtime"
	"time"

	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
)

// start measures runs of one flip: all that a run costs besides its search, the recount included.
func (b *bench) start() error {
	const runs = 200
	fmt.Printf("\nstarting a run on %s\n%-14s %12s %12s %8s\n", peers.ShortName(peers.S3v110), "", "microseconds", "allocations", "bytes")
	for _, family := range solvers.Families() {
		e, err := b.entry(peers.Match{Family: family.Name}, peers.S3v110)
		if err != nil {
			return err
		}
		var before, after runtime.MemStats
		var began time.Duration
		for run := -1; run < runs; run++ {
			if run == 0 {
				runtime.ReadMemStats(&before)
				began = processTime()
			}
			if _, err := e.solve(solvers.Options{Seed: uint64(run), Flips: 1}); err != nil {
				return err
			}
		}
		used := processTime() - began
		runtime.ReadMemStats(&after)
		fmt.Printf("%-14s %12.0f %12d %8d\n", family.Name, used.Seconds()*1e6/runs,
			(after.Mallocs-before.Mallocs)/runs, (after.TotalAlloc-before.TotalAlloc)/runs)
	}
	return nil
}
