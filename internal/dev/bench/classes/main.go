// Command classes measures learned classes, through the racetune
// program as a user would run it. docs/results.md has the results.
//
//	go run ./internal/dev/bench/classes -racetune ./racetune -arena ./arena planted
//	go run ./internal/dev/bench/classes -racetune ./racetune -reference OLDER -last 5 heap
//	go run ./internal/dev/bench/classes -racetune ./racetune folders
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"racetune/internal/evaluate/verdict"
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
	flag.StringVar(&b.reference, "reference", "", "heap: the racetune `program` that tunes each class alone")
	flag.IntVar(&b.first, "first", 1, "heap, folders: the first seed")
	flag.IntVar(&b.last, "last", 10, "heap, folders: the last seed")
	flag.StringVar(&b.arena, "arena", "", "planted: the arena `program`")
	flag.Parse()
	if err := b.run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "classes:", err)
		os.Exit(1)
	}
}

func (b *bench) run(name string) (err error) {
	measure := map[string]func() error{"planted": b.planted, "heap": b.heap, "folders": b.folders}[name]
	if measure == nil {
		return errors.New("name one benchmark after the flags: planted, heap or folders")
	}
	if b.scratch != "" {
		return measure()
	}
	if b.scratch, err = os.MkdirTemp("", "racetune-classes-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	return measure()
}

// ask runs racetune and decodes its JSON.
func (b *bench) ask(program string, into any, args ...string) error {
	var notes bytes.Buffer
	command := exec.Command(program, append(args, "--json", "--workers", b.workers)...)
	command.Stderr = &notes
	out, err := command.Output()
	if err != nil {
		return fmt.Errorf("racetune %s: %w\n%s", strings.Join(args, " "), err, &notes)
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
