package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"racetune/instances"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
)

const shippedScenario = "configs/tuned/scenario.yaml"

// contestants are the columns. A released program runs only on the instances that it was made for.
var contestants = []struct {
	name           string
	partial, plain bool
}{{"tuned", true, true}, {"paper", true, true}, {"nuwls", true, false}, {"spb-maxsat", true, false}, {"ccls", false, true}}

// scored holds each contestant's anytime score on one instance; NaN if it did not run.
type scored struct {
	partial bool
	scores  []float64
}

// shipped runs the shipped table, the papers' table and the released programs on
// the families that the table's tuning left out, all under one limit of CPU time.
func (b *bench) shipped() error {
	files, err := b.heldOut()
	if err != nil {
		return err
	}
	known, err := features.ReadBestKnown(filepath.Join(b.instances, "INDEX.tsv"))
	if err != nil {
		return err
	}
	var all []scored
	for i := 0; i < len(files); i += b.every {
		s, err := b.score(files[i], known)
		if err != nil {
			return err
		}
		name := filepath.Join(filepath.Base(filepath.Dir(files[i])), filepath.Base(files[i]))
		fmt.Printf("%-50.50s %.4f\n", name, s.scores)
		if s.scores[0] > 0 || s.scores[1] > 0 {
			all = append(all, s)
		}
	}
	summarise("with hard clauses", slices.DeleteFunc(slices.Clone(all), func(s scored) bool { return !s.partial }))
	summarise("without", slices.DeleteFunc(slices.Clone(all), func(s scored) bool { return s.partial }))
	summarise("all", all)
	return nil
}

func (b *bench) heldOut() ([]string, error) {
	s, err := scenario.Load(shippedScenario, "")
	if err != nil {
		return nil, err
	}
	var files []string
	for _, folder := range s.Options.Holdout.Folders {
		found, _ := filepath.Glob(filepath.Join(b.instances, folder, "*.gz"))
		if found == nil {
			return nil, fmt.Errorf("%s has no instances in %s", b.instances, folder)
		}
		files = append(files, found...)
	}
	return files, nil
}

func (b *bench) score(file string, known *features.BestKnown) (scored, error) {
	formula, err := instances.Load(file)
	if err != nil {
		return scored{}, err
	}
	var text bytes.Buffer // the released programs read neither archives nor the newer format
	plain := filepath.Join(b.scratch, "instance")
	if err := errors.Join(formula.Write(&text), os.WriteFile(plain, text.Bytes(), 0o644)); err != nil {
		return scored{}, err
	}

	s, best := scored{partial: formula.Features().HardClauses > 0}, math.MaxFloat64
	if cost := known.ForAll([]string{file})[0]; cost != nil {
		best = cost.Float()
	}
	costs := slices.Repeat([]float64{math.NaN()}, len(contestants))
	for i, c := range contestants {
		command := b.command(c.name, plain)
		if command == nil || s.partial && !c.partial || !s.partial && !c.plain {
			continue
		}
		if costs[i], err = b.lastCost(command); err != nil {
			return s, err
		}
		best = min(best, costs[i])
	}
	for _, cost := range costs {
		s.scores = append(s.scores, (best+1)/(cost+1))
	}
	return s, nil
}

func (b *bench) command(name, file string) []string {
	solve := []string{b.racetune, "solve", file, "--seed", b.seed, "--cutoff", "1h", "--table"}
	switch {
	case name == "tuned":
		return append(solve, b.table)
	case name == "paper":
		return append(solve, name)
	case b.peers == "":
		return nil
	}
	return []string{filepath.Join(b.peers, name), file, b.seed}
}

var costLine = regexp.MustCompile(`(?m)^o (\d+)\s`)

// lastCost runs a solver until the kernel ends it, and returns the last cost that it printed, or infinity.
func (b *bench) lastCost(command []string) (float64, error) {
	if _, err := exec.LookPath(command[0]); err != nil {
		return 0, err
	}
	limited := exec.Command("sh", append([]string{"-c", `ulimit -t "$0"; exec "$@"`, strconv.Itoa(b.seconds)}, command...)...)
	out, err := limited.Output()
	if exit := new(exec.ExitError); errors.As(err, &exit) && slices.Contains([]int{2, 4}, exit.ExitCode()) {
		return 0, fmt.Errorf("%s: %w: %s", command[0], err, exit.Stderr)
	}
	lines := costLine.FindAllSubmatch(out, -1)
	if lines == nil {
		return math.Inf(1), nil
	}
	return strconv.ParseFloat(string(lines[len(lines)-1][1]), 64)
}

func summarise(title string, all []scored) {
	means := make([]float64, len(contestants))
	fmt.Printf("\n%s (%d instances):", title, len(all))
	for i, c := range contestants {
		for _, s := range all {
			means[i] += s.scores[i] / float64(len(all))
		}
		if !math.IsNaN(means[i]) {
			fmt.Printf("  %s %.4f", c.name, means[i])
		}
	}
	fmt.Printf("\n  tuned closes %.0f%% of the distance from paper to 1\n", 100*(means[0]-means[1])/(1-means[1]))
}
