// Package peers runs the authors' released programs for the benchmarks. Their binaries come from a
// folder of the user's, built with the flip counter that docs/performance.md describes.
package peers

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// Peer is a released program.
type Peer struct {
	Binary, Label string
	Top           bool // it needs a header with a top weight
	Args          func(file, seed string, weighted bool) []string
}

// Plain is a program that takes a file and a seed.
func Plain(binary string, top bool) Peer {
	return Peer{binary, binary, top, func(file, seed string, _ bool) []string { return []string{file, seed} }}
}

// UBCSAT is one algorithm of UBCSAT, with any options.
func UBCSAT(algorithm ...string) Peer {
	return Peer{"ubcsat", "ubcsat " + algorithm[0], false, func(file, seed string, weighted bool) []string {
		args := append([]string{"-alg"}, algorithm...)
		if weighted {
			args = append(args, "-w")
		}
		return append(args, "-i", file, "-seed", seed, "-cutoff", "max")
	}}
}

// The programs that several benchmarks name.
var (
	// Baseline is called with a number of flips, and reports for itself.
	Baseline = Peer{Binary: "ccls-baseline", Label: "ccls-baseline"}
	NuWLS    = Plain("nuwls", true)
	ProbSAT  = Plain("probsat", false)
)

// Path returns where the peer is in a folder, or "" if it is absent.
func (p Peer) Path(folder string) string {
	path, err := filepath.Abs(filepath.Join(folder, p.Binary))
	if _, missing := os.Stat(path); folder == "" || err != nil || missing != nil {
		return ""
	}
	return path
}

// Run is what a peer's flip counter reports, and the process's peak memory.
type Run struct {
	Flips, Search, Load, Megabytes float64
}

var counterLine = regexp.MustCompile(`(?m)^c flips (\d+) search (\S+) load (\S+)$`)

// Command returns a call that searches for so much CPU time, or until the formula is satisfied.
func (p Peer) Command(folder, file string, weighted bool, seed int, search time.Duration) *exec.Cmd {
	command := exec.Command(p.Path(folder), p.Args(file, strconv.Itoa(seed), weighted)...)
	command.Env = append(os.Environ(), fmt.Sprintf("SEARCH_SECONDS=%g", search.Seconds()))
	return command
}

// RunCounted runs a command and reads its flip counter.
func RunCounted(command *exec.Cmd) (Run, error) {
	var report bytes.Buffer
	command.Stderr = &report
	if err := command.Start(); err != nil {
		return Run{}, err
	}
	// A program that lacks the counter would search for ever.
	watchdog := time.AfterFunc(5*time.Minute, func() { _ = command.Process.Kill() })
	defer watchdog.Stop()
	err := command.Wait() // solvers exit with codes other than 0, so only the report tells
	line := counterLine.Find(report.Bytes())
	if line == nil {
		return Run{}, fmt.Errorf("%s did not report its flips, as docs/performance.md describes (%v): %s",
			command, fmt.Sprint(err), &report)
	}
	run := Run{Megabytes: float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
	if runtime.GOOS == "darwin" {
		run.Megabytes /= 1024
	}
	_, err = fmt.Sscanf(string(line), "c flips %g search %g load %g", &run.Flips, &run.Search, &run.Load)
	return run, err
}
