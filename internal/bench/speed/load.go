package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"

	"racetune/instances"
	"racetune/solvers"
)

const loadFlag = "load-and-exit"

var (
	loadSet     = []string{colouring, galileo, "3sat-100k", "long-clause", "3sat-1M"}
	loadMatches = []match{
		{family: "walksat", peer: ubcsat("walksat")}, {family: "probsat", peer: probsat}, {family: "nuwls", peer: nuwls},
	}
)

func processTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// loadAndExit is our side of the load section, in a process of its own as the
// peers are. It goes as far as they do, to a family's first flip.
func loadAndExit(file, family string) error {
	formula, err := instances.Load(file)
	if err != nil {
		return err
	}
	e := entry{problem: solvers.Prepare(formula)}
	loaded := processTime()
	if e.family, err = solvers.Find(family); err != nil {
		return err
	}
	e.config, _ = e.family.Space().Default()
	run, err := e.solve(solvers.Options{Flips: 1})
	fmt.Fprintf(os.Stderr, "c flips 1 search 0 load %g\n", loaded.Seconds()+run.Seconds)
	return err
}

func (b *bench) load() error {
	fmt.Printf("\nfrom start to first flip: CPU seconds, and peak MB\n%-14s", "")
	for _, m := range loadMatches {
		fmt.Printf(" %12s %14s", "our "+m.family, m.peer.label)
	}
	fmt.Println()
	for _, instance := range loadSet {
		if !b.wants("load", instance) {
			continue
		}
		fmt.Printf("%-14s", shortName(instance))
		for _, m := range loadMatches {
			ours, theirs, err := b.duelLoading(m, instance)
			if err != nil {
				return err
			}
			fmt.Printf(" %12s %14s", summarise(ours), summarise(theirs))
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) duelLoading(m match, instance string) (ours, theirs []peerRun, err error) {
	file, err := b.library.file(instance, m.peer.top)
	if err != nil {
		return nil, nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	for range b.rounds {
		run, err := runCounted(exec.Command(self, "-"+loadFlag, file, m.family))
		if err != nil {
			return nil, nil, err
		}
		ours = append(ours, run)
		// The peers have limits on a clause's length, or take quadratic memory for it.
		if b.path(m.peer) == "" || instance == "long-clause" {
			continue
		}
		if run, err = b.runPeer(m.peer, file, false, 1, time.Millisecond); err != nil {
			return nil, nil, err
		}
		theirs = append(theirs, run)
	}
	return ours, theirs, nil
}

func summarise(runs []peerRun) string {
	if len(runs) == 0 {
		return "-"
	}
	var seconds, megabytes []float64
	for _, run := range runs {
		seconds, megabytes = append(seconds, run.load), append(megabytes, run.megabytes)
	}
	return fmt.Sprintf("%.3f %4.0f", median(seconds), median(megabytes))
}
