package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// A contender tunes the scenario in a folder, and returns the winner's
// arguments and its own CPU seconds.
type contender struct {
	name string
	tune func(dir string, runs int) (args []string, seconds float64, err error)
}

type result struct {
	tuner, problem string
	variant, runs  int
	gap, seconds   float64
}

func (s settings) play(c contender, problem string, variant, runs int) (result, error) {
	r := result{tuner: c.name, problem: problem, variant: variant, runs: runs}
	dir, err := os.MkdirTemp("", "arena")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(dir)
	if _, _, err := output(s.arena, "init", problem, strconv.Itoa(variant), dir, strconv.Itoa(runs)); err != nil {
		return r, err
	}
	args, seconds, err := c.tune(dir, runs)
	if err != nil {
		return r, err
	}
	gap, _, err := output(s.arena, append([]string{"score", problem, strconv.Itoa(variant)}, args...)...)
	if err != nil {
		return r, err
	}
	r.seconds = seconds
	r.gap, err = strconv.ParseFloat(strings.TrimSpace(gap), 64)
	return r, err
}

func (s settings) askRacetune(dir string, runs int) ([]string, float64, error) {
	return s.tune(dir, runs, "--out", filepath.Join(dir, "out"))
}

// warmFrom tunes twice, the second time from a file that the first has left, or from its folder.
func (s settings) warmFrom(name string) func(dir string, runs int) ([]string, float64, error) {
	return func(dir string, runs int) ([]string, float64, error) {
		earlier := filepath.Join(dir, "earlier")
		if _, _, err := s.tune(dir, s.earlier, "--out", earlier, "--budget", strconv.Itoa(s.earlier), "--seed", "1000"); err != nil {
			return nil, 0, err
		}
		return s.tune(dir, runs, "--out", filepath.Join(dir, "out"), "--start", filepath.Join(earlier, name))
	}
}

func (s settings) tune(dir string, runs int, flags ...string) ([]string, float64, error) {
	text, seconds, err := output(s.racetune, append([]string{"tune", filepath.Join(dir, "scenario.txt"),
		"--json", "--workers", "1", "--strategy", s.strategy}, flags...)...)
	if err != nil {
		return nil, 0, err
	}
	var answer struct {
		Rows []struct{ Args []string }
		Runs struct{ Tuning int }
	}
	if err := json.Unmarshal([]byte(text), &answer); err != nil {
		return nil, 0, err
	}
	if len(answer.Rows) != 1 || answer.Runs.Tuning > runs {
		return nil, 0, fmt.Errorf("%d rows after %d runs; want one row within %d", len(answer.Rows), answer.Runs.Tuning, runs)
	}
	return answer.Rows[0].Args, seconds, nil
}

const iraceScript = `setwd(commandArgs(TRUE)[1]); s <- irace::checkScenario(irace::readScenario("scenario.txt")); ` +
	`best <- irace::removeConfigurationsMetaData(irace::irace(s)[1, ]); ` +
	`cat("\nWINNER", irace::buildCommandLine(best, s$parameters$switches), "\n")`

func (s settings) askIrace(dir string, _ int) ([]string, float64, error) {
	text, seconds, err := output(s.rscript, "-e", iraceScript, dir)
	_, winner, _ := strings.Cut(text, "\nWINNER")
	return strings.Fields(winner), seconds, err
}

// output runs a program and returns what it printed and its own CPU seconds.
func output(program string, args ...string) (string, float64, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &complaints
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return "", 0, err
	}
	text, readErr := io.ReadAll(pipe)
	seconds := ownSeconds(cmd.Process.Pid)
	if err := cmd.Wait(); err != nil {
		return "", 0, fmt.Errorf("%s: %w\n%s", program, err, &complaints)
	}
	return string(text), seconds, readErr
}

// ownSeconds reads the CPU time of a process that has not been waited for. The
// figure from wait would include the target's runs. It is NaN without /proc.
func ownSeconds(pid int) float64 {
	const ticksPerSecond, userField, systemField = 100, 11, 12 // counted from the end of the command's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) <= systemField {
		return math.NaN()
	}
	user, _ := strconv.ParseFloat(fields[userField], 64)
	system, _ := strconv.ParseFloat(fields[systemField], 64)
	return (user + system) / ticksPerSecond
}
