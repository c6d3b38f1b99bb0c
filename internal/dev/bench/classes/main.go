// Command classes measures learned classes and the shipped table, through the
// racetune program as a user would run it. docs/classes.md has the results.
//
//	go run ./internal/dev/bench/classes -racetune ./racetune -arena ./arena planted
//	go run ./internal/dev/bench/classes -racetune ./racetune mixed
//	go run ./internal/dev/bench/classes -racetune ./racetune -peers DIR shipped
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

type bench struct {
	racetune, arena, peers, instances, table string
	workers, seed                            string
	seconds, every                           int
	scratch                                  string
}

func main() {
	var b bench
	flag.StringVar(&b.racetune, "racetune", "racetune", "the racetune `program`")
	flag.StringVar(&b.instances, "instances", "../shared/instances", "the `folder` of public instances, with INDEX.tsv")
	flag.StringVar(&b.workers, "workers", "1", "planted, mixed: runs at a time")
	flag.StringVar(&b.arena, "arena", "", "planted: the arena `program`")
	flag.StringVar(&b.seed, "seed", "1", "mixed, shipped: the seed")
	flag.StringVar(&b.peers, "peers", "", "shipped: a `folder` with the released nuwls, spb-maxsat and ccls")
	flag.StringVar(&b.table, "table", "tuned", "shipped: the table to measure")
	flag.IntVar(&b.seconds, "seconds", 1, "shipped: CPU seconds for each run, loading included")
	flag.IntVar(&b.every, "every", 1, "shipped: take every `n`th held-out instance")
	flag.Parse()
	if err := b.run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "classes:", err)
		os.Exit(1)
	}
}

func (b *bench) run(name string) (err error) {
	measure := map[string]func() error{"planted": b.planted, "mixed": b.mixed, "shipped": b.shipped}[name]
	if measure == nil {
		return errors.New("name one benchmark after the flags: planted, mixed or shipped")
	}
	if b.scratch, err = os.MkdirTemp("", "racetune-classes-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	return measure()
}

// ask runs racetune and decodes its JSON.
func (b *bench) ask(into any, args ...string) error {
	var notes bytes.Buffer
	command := exec.Command(b.racetune, append(args, "--json", "--workers", b.workers)...)
	command.Stderr = &notes
	out, err := command.Output()
	if err != nil {
		return fmt.Errorf("racetune %s: %w\n%s", strings.Join(args, " "), err, &notes)
	}
	return json.Unmarshal(out, into)
}

// tuned is what the benchmarks read of the JSON of racetune tune.
type tuned struct {
	Rows []struct {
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
