package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"

	"racetune/instances"
	"racetune/internal/dev/bench/peers"
	"racetune/solvers"
)

// The flags with which the load section calls this program again.
const (
	loadFlag  = "load-and-exit"
	relayFlag = "relay"
)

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
// peers are. It goes as far as they do, to a family's first flip, unless family is "".
func loadAndExit(file, family string) error {
	formula, err := instances.Load(file)
	if err != nil {
		return err
	}
	e := entry{problem: solvers.Prepare(formula)}
	loaded := processTime()
	if family == "" {
		fmt.Fprintf(os.Stderr, "c flips 0 search 0 load %g\n", loaded.Seconds())
		return nil
	}
	if e.family, err = solvers.Find(family); err != nil {
		return err
	}
	e.config, _ = e.family.Space().Default()
	run, err := e.solve(solvers.Options{Flips: 1})
	fmt.Fprintf(os.Stderr, "c flips 1 search 0 load %g\n", loaded.Seconds()+run.Seconds)
	return err
}

// relay runs a command and prints what it took. A process inherits its parent's peak
// memory as its own least, so the benchmark, which holds large formulas, cannot start it.
func relay(words []string) error {
	if len(words) == 0 {
		return errors.New("no command to relay")
	}
	run, err := peers.RunCounted(exec.Command(words[0], words[1:]...))
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(run)
}

func relayed(self string, command *exec.Cmd) (run peers.Run, err error) {
	outer := exec.Command(self, append([]string{"-" + relayFlag}, command.Args...)...)
	outer.Env, outer.Stderr = command.Env, os.Stderr
	out, err := outer.Output()
	if err != nil {
		return run, err
	}
	err = json.Unmarshal(out, &run)
	return run, err
}

func (b *bench) load() error {
	fmt.Printf("\nfrom start to first flip: CPU seconds, and peak MB\n%-14s %12s", "", "loaded only")
	for _, m := range loadMatches {
		fmt.Printf(" %12s %14s", "our "+m.Family, m.Peer.Label)
	}
	fmt.Println()
	for _, instance := range loadSet {
		if !b.wants("load", instance) {
			continue
		}
		fmt.Printf("%-14s", peers.ShortName(instance))
		loaded, _, err := b.duelLoading(peers.Match{}, instance)
		if err != nil {
			return err
		}
		fmt.Printf(" %12s", summarise(loaded))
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
		run, err := relayed(self, exec.Command(self, "-"+loadFlag, file, m.Family))
		if err != nil {
			return nil, nil, err
		}
		ours = append(ours, run)
		// Neighbour lists for the long clause would take 40 GB.
		if m.Family == "" || m.Peer.Path(b.folder) == "" || instance == "long-clause" {
			continue
		}
		if run, err = relayed(self, m.Peer.Command(b.folder, file, false, 1, time.Millisecond)); err != nil {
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
