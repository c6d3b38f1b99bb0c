// Command pool measures how well the workers are kept busy: the runs per second
// of two workers against one, and the share of their time that is search.
// It needs an idle machine.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/study"
	"racetune/internal/tune"
)

func main() {
	instances := flag.String("instances", "../shared/instances/wmax3sat", "folder to tune on")
	flag.Parse()
	var rows [][]string
	for _, c := range []struct{ cutoff, budget, strategy, classes string }{
		{"5e7ticks", "500", "model", "learn"}, {"1e6ticks", "5000", "model", "learn"}, {"1e6ticks", "5000", "race", "none"},
	} {
		var alone float64
		for _, workers := range []int{1, 2} {
			runs, search, wall, err := measure(*instances, "--cutoff", c.cutoff, "--budget", c.budget,
				"--strategy", c.strategy, "--classes", c.classes, "--workers", strconv.Itoa(workers))
			if err != nil {
				log.Fatal(err)
			}
			rate := runs / wall
			if workers == 1 {
				alone = rate
			}
			rows = append(rows, []string{c.cutoff, c.budget, c.strategy, c.classes, strconv.Itoa(workers), fmt.Sprintf("%.2f", 1000*search/runs), fmt.Sprintf("%.1f", rate),
				fmt.Sprintf("%.2f", rate/alone), fmt.Sprintf("%.0f%%", 100*search/(wall*float64(workers)))})
		}
	}
	term.Table(os.Stdout, []string{"cutoff", "budget", "strategy", "classes", "workers", "ms a run", "runs a second", "against one", "search"}, rows)
}

// measure does a whole job but for the report, and returns its runs, their CPU seconds and its wall seconds.
func measure(instances string, flags ...string) (runs, search, wall float64, err error) {
	dir, err := os.MkdirTemp("", "racetune-pool-")
	if err != nil {
		return 0, 0, 0, err
	}
	defer os.RemoveAll(dir)
	request := tune.Request{NoReport: true}
	request.Paths, request.Out = []string{instances}, filepath.Join(dir, "study")
	if err := request.Flags().Parse(flags); err != nil {
		return 0, 0, 0, err
	}
	began := time.Now()
	if _, err := tune.Tune(context.Background(), request, term.NewConsole(io.Discard)); err != nil {
		return 0, 0, 0, err
	}
	wall = time.Since(began).Seconds()
	s, err := study.Read(request.Out)
	if err != nil {
		return 0, 0, 0, err
	}
	defer s.Close()
	for run, err := range s.Runs() {
		if err != nil {
			return 0, 0, 0, err
		}
		runs, search = runs+1, search+run.Seconds
	}
	return runs, search, wall, nil
}
