package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// signalAfter runs racetune in dir, signals it once a line of its output starts
// with cue, and returns all of its output and its exit code.
func signalAfter(t *testing.T, dir, cue string, signal os.Signal, args ...string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "racetune", args...)
	cmd.Dir = dir
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	for lines, sent := bufio.NewScanner(io.TeeReader(pipe, &output)), false; lines.Scan(); {
		if !sent && strings.HasPrefix(lines.Text(), cue) {
			sent = cmd.Process.Signal(signal) == nil
		}
	}
	_ = cmd.Wait() // the exit code is the result
	return output.String(), cmd.ProcessState.ExitCode()
}

func withInstances(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if out, err := exec.Command("racetune", "generate", "ksat", "--ratio", "8", "--out", filepath.Join(dir, "f.cnf")).CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	return dir
}

func TestSolveAnswersSIGTERM(t *testing.T) {
	t.Parallel()
	output, code := signalAfter(t, withInstances(t), "o ", syscall.SIGTERM, "solve", "f.cnf", "--cutoff", "none")
	if code != 10 || !strings.Contains(output, "\ns SATISFIABLE\nv ") {
		t.Errorf("exit code %d, output:\n%s", code, output)
	}
}

func TestCtrlCLeavesTheBestTableSoFar(t *testing.T) {
	t.Parallel()
	dir := withInstances(t)
	output, code := signalAfter(t, dir, "Tuning ", os.Interrupt, "tune", "f.cnf", "--cutoff", "1h")
	if code != 130 || !strings.Contains(output, "racetune resume racetune-out") {
		t.Errorf("exit code %d, output:\n%s", code, output)
	}
	if out, err := exec.Command("racetune", "lookup", filepath.Join(dir, "racetune-out"), filepath.Join(dir, "f.cnf")).CombinedOutput(); err != nil {
		t.Errorf("the table is of no use: %v\n%s", err, out)
	}
}
