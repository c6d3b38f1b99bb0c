// Command cluster measures a racetune binary with remote workers, all on loopback.
//
//	go run ./internal/dev/bench/cluster -racetune ./racetune slots     how busy many slots are, and how good the table
//	go run ./internal/dev/bench/cluster -racetune ./racetune ceiling   the coordinator's runs per second
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

var (
	binary   = flag.String("racetune", "racetune", "the binary to measure")
	slots    = flag.Int("slots", 200, "worker slots in all")
	workers  = flag.Int("workers", 4, "worker processes")
	window   = flag.Int("window", 200, "runs in flight")
	budget   = flag.Int("budget", 8000, "tuning runs")
	seeds    = flag.Int("seeds", 3, "slots: studies on each side")
	serial   = flag.Bool("serial", true, "slots: compare with serial studies")
	strategy = flag.String("strategy", "model", "ceiling: the tuner's strategy")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	measure := map[string]func(dir string) error{"slots": measureSlots, "ceiling": measureCeiling}[flag.Arg(0)]
	if measure == nil || flag.NArg() != 1 {
		return errors.New("usage: cluster [flags] slots|ceiling")
	}
	path, err := exec.LookPath(*binary)
	if err != nil {
		return err
	}
	if *binary, err = filepath.Abs(path); err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "racetune-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	return measure(dir)
}

// finished is what a command left.
type finished struct {
	stdout []byte
	cpu    time.Duration
}

func racetune(dir, line string) (finished, error) {
	var stderr bytes.Buffer
	command := exec.Command(*binary, strings.Fields(line)...)
	command.Dir, command.Stderr = dir, &stderr
	stdout, err := command.Output()
	if err != nil {
		return finished{}, fmt.Errorf("racetune %s: %w\n%s", line, err, &stderr)
	}
	return finished{stdout, command.ProcessState.UserTime() + command.ProcessState.SystemTime()}, nil
}

// onCluster runs a tune command with all of its runs on remote workers.
func onCluster(dir, line, out string) (coordinator finished, err error) {
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		coordinator, err = racetune(dir, fmt.Sprintf("%s --out %s --window %d --workers 0 --listen 127.0.0.1:0", line, out, *window))
	}()
	join := filepath.Join(dir, out, "join.json")
	for _, missing := os.Stat(join); missing != nil; _, missing = os.Stat(join) {
		select {
		case <-ended:
			return coordinator, err
		case <-time.After(10 * time.Millisecond):
		}
	}
	for i := range *workers {
		worker := exec.Command(*binary, "worker", join, "--patience", "5s", "--workers", strconv.Itoa((*slots+i) / *workers))
		if err := worker.Start(); err != nil {
			log.Fatal(err)
		}
		defer func() { _ = worker.Wait() }() // the coordinator's outcome is the one that matters
	}
	<-ended
	return coordinator, err
}
