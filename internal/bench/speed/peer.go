package main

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

// peer is a released program.
type peer struct {
	binary, label string
	top           bool // it needs a header with a top weight
	args          func(file, seed string, weighted bool) []string
}

func plainPeer(binary string, top bool) peer {
	return peer{binary, binary, top, func(file, seed string, _ bool) []string { return []string{file, seed} }}
}

func ubcsat(algorithm ...string) peer {
	return peer{"ubcsat", "ubcsat " + algorithm[0], false, func(file, seed string, weighted bool) []string {
		args := append([]string{"-alg"}, algorithm...)
		if weighted {
			args = append(args, "-w")
		}
		return append(args, "-i", file, "-seed", seed, "-cutoff", "max")
	}}
}

var (
	// baseline is called with a number of flips, and reports for itself.
	baseline = peer{binary: "ccls-baseline", label: "ccls-baseline"}
	nuwls    = plainPeer("nuwls", true)
	probsat  = plainPeer("probsat", false)
)

// path returns where the peer is, or "" if it is absent.
func (b *bench) path(p peer) string {
	path, err := filepath.Abs(filepath.Join(b.peers, p.binary))
	if _, missing := os.Stat(path); b.peers == "" || err != nil || missing != nil {
		return ""
	}
	return path
}

// peerRun is what a peer's flip counter reports, and the process's peak memory.
type peerRun struct {
	flips, search, load, megabytes float64
}

var counterLine = regexp.MustCompile(`(?m)^c flips (\d+) search (\S+) load (\S+)$`)

func (b *bench) runPeer(p peer, file string, weighted bool, seed int, search time.Duration) (peerRun, error) {
	command := exec.Command(b.path(p), p.args(file, strconv.Itoa(seed), weighted)...)
	command.Env = append(os.Environ(), fmt.Sprintf("SEARCH_SECONDS=%g", search.Seconds()))
	return runCounted(command)
}

func runCounted(command *exec.Cmd) (peerRun, error) {
	var report bytes.Buffer
	command.Stderr = &report
	if err := command.Start(); err != nil {
		return peerRun{}, err
	}
	// A program that lacks the counter would search for ever.
	watchdog := time.AfterFunc(5*time.Minute, func() { _ = command.Process.Kill() })
	defer watchdog.Stop()
	err := command.Wait() // solvers exit with codes other than 0, so only the report tells
	line := counterLine.Find(report.Bytes())
	if line == nil {
		return peerRun{}, fmt.Errorf("%s did not report its flips, as docs/performance.md describes (%v): %s",
			command, fmt.Sprint(err), &report)
	}
	run := peerRun{megabytes: float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
	if runtime.GOOS == "darwin" {
		run.megabytes /= 1024
	}
	_, err = fmt.Sscanf(string(line), "c flips %g search %g load %g", &run.flips, &run.search, &run.load)
	return run, err
}

// runBaseline returns the best cost, the flips made and the CPU seconds.
func (b *bench) runBaseline(file string, p float64, flips uint64, seed int) (cost float64, run peerRun, err error) {
	out, err := exec.Command(b.path(baseline), file, fmt.Sprint(p), fmt.Sprint(flips), strconv.Itoa(seed)).Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &cost, &run.flips, &run.search)
	}
	return cost, run, err
}
