// Command jobs measures whole jobs, through the racetune program as a user
// would run it. docs/results.md has the results.
//
//	go run ./internal/dev/bench/jobs -racetune ./racetune -arena ./arena planted
//	go run ./internal/dev/bench/jobs -racetune ./racetune folders
//	go run ./internal/dev/bench/jobs -racetune ./racetune -reference OLDER -last 5 heap
//	go run ./internal/dev/bench/jobs -racetune ./racetune -reference OLDER -last 5 quarter
//	go run ./internal/dev/bench/jobs -racetune ./racetune -last 2 composed
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"racetune/internal/dev/bench/peers"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/study"
)

type bench struct {
	racetune, reference, arena, instances string
	workers                               string
	first, last                           int
	scratch                               string
}

func main() {
	var b bench
	flag.StringVar(&b.racetune, "racetune", "racetune", "the racetune `program`")
	flag.StringVar(&b.instances, "instances", "../shared/instances", "the `folder` of public instances, with INDEX.tsv")
	flag.StringVar(&b.workers, "workers", "1", "runs at a time")
	flag.StringVar(&b.scratch, "keep", "", "a `folder` for the studies, from which a stopped benchmark goes on")
	flag.StringVar(&b.reference, "reference", "", "heap, quarter: the racetune `program` that tunes each class alone")
	flag.IntVar(&b.first, "first", 1, "the first seed")
	flag.IntVar(&b.last, "last", 10, "the last seed")
	flag.StringVar(&b.arena, "arena", "", "planted: the arena `program`")
	flag.Parse()
	if err := b.run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "jobs:", err)
		os.Exit(1)
	}
}

func (b *bench) run(name string) (err error) {
	measure := map[string]func() error{"planted": b.planted, "heap": b.heap, "folders": b.folders, "quarter": b.quarter, "composed": b.composed}[name]
	if measure == nil {
		return errors.New("name one benchmark after the flags: planted, folders, heap, quarter or composed")
	}
	if b.scratch != "" {
		return measure()
	}
	if b.scratch, err = os.MkdirTemp("", "racetune-jobs-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	return measure()
}

// ask runs racetune and decodes its JSON.
func (b *bench) ask(program string, into any, args ...string) error {
	out, err := peers.Output(program, append(args, "--json", "--workers", b.workers)...)
	if err != nil {
		return err
	}
	return json.Unmarshal(out, into)
}

// tune makes a study of this name, or finishes it.
func (b *bench) tune(program, name string, args ...string) (result tuned, err error) {
	dir := filepath.Join(b.scratch, name)
	if args = append([]string{"tune", "--out", dir}, args...); study.Exists(dir) {
		args = []string{"resume", dir}
	}
	err = b.ask(program, &result, args...)
	return result, err
}

// tuned is what the benchmarks read of the JSON of racetune tune.
type tuned struct {
	Baseline string `json:"rival"`
	Test     verdict.Verdict
	Rows     []struct {
		When string
		Args []string
	}
}

func (t tuned) String() string {
	var rows []string
	for _, row := range t.Rows {
		rows = append(rows, row.When+": "+strings.Join(row.Args, " "))
	}
	return strings.Join(rows, "\n    ")
}

// gainInCost is 0 where the costs tie, and the verdict is about effort.
func (t tuned) gainInCost() float64 {
	if t.Test.Basis == objective.ByEffort {
		return 0
	}
	return t.Test.Gain
}
