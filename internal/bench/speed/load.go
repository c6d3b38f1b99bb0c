package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"

	"racetune/instances"
	"racetune/internal/bench/peers"
	"racetune/solvers"
)

const loadFlag = "load-and-exit"

var (
	loadSet     = []string{peers.Colouring, peers.Galileo, "3sat-100k", "long-clause", "3sat-1M"}
	loadMatches = []peers.Match{
		{Family: "walksat", Peer: peers.UBCSAT("walksat")}, {Family: "probsat", Peer: peers.ProbSAT}, {Family: "nuwls", Peer: peers.NuWLS},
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
		fmt.Printf(" %12s %14s", "our "+m.Family, m.Peer.Label)
	}
	fmt.Println()
	for _, instance := range loadSet {
		if !b.wants("load", instance) {
			continue
		}
		fmt.Printf("%-14s", peers.ShortName(instance))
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

func (b *bench) duelLoading(m peers.Match, instance string) (ours, theirs []peers.Run, err error) {
	file, err := b.library.File(instance, m.Peer.Top)
	if err != nil {
		return nil, nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	for range b.rounds {
		run, err := peers.RunCounted(exec.Command(self, "-"+loadFlag, file, m.Family))
		if err != nil {
			return nil, nil, err
		}
		ours = append(ours, run)
		// The peers have limits on a clause's length, or take quadratic memory for it.
		if m.Peer.Path(b.folder) == "" || instance == "long-clause" {
			continue
		}
		if run, err = peers.RunCounted(m.Peer.Command(b.folder, file, false, 1, time.Millisecond)); err != nil {
			return nil, nil, err
		}
		theirs = append(theirs, run)
	}
	return ours, theirs, nil
}

func summarise(runs []peers.Run) string {
	if len(runs) == 0 {
		return "-"
	}
	var seconds, megabytes []float64
	for _, run := range runs {
		seconds, megabytes = append(seconds, run.Load), append(megabytes, run.Megabytes)
	}
	return fmt.Sprintf("%.3f %4.0f", median(seconds), median(megabytes))
}
