package main_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"racetune/internal/study"
)

// patience is far longer than anything takes, even on a loaded machine.
const patience = 3 * time.Minute

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// site is a folder in which a test plays the user. TestMain has put racetune on PATH.
type site struct {
	t   *testing.T
	dir string
	env []string
}

func newSite(t *testing.T) *site {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	return &site{t: t, dir: t.TempDir()}
}

func (s *site) path(name string) string { return filepath.Join(s.dir, name) }

func (s *site) write(name, text string) {
	s.t.Helper()
	check(s.t, os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
	check(s.t, os.WriteFile(s.path(name), []byte(text), 0o777))
}

// read returns "" for a file that is not there.
func (s *site) read(name string) string {
	text, _ := os.ReadFile(s.path(name))
	return string(text)
}

// process is a program that runs in the background, and at the latest is killed with its test.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	ended  chan struct{}
	mu     sync.Mutex
	output bytes.Buffer
}

func (s *site) launch(program string, args ...string) *process {
	s.t.Helper()
	p := &process{t: s.t, cmd: exec.Command(program, args...), ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = s.dir, p, p
	p.cmd.Env, p.cmd.WaitDelay = append(p.cmd.Environ(), s.env...), time.Second
	check(s.t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // wait asks for the exit code
		close(p.ended)
	}()
	s.t.Cleanup(func() {
		p.kill()
		if s.t.Failed() {
			s.t.Logf("%v:\n%s", p.cmd.Args, p.said())
		}
	})
	return p
}

// start runs racetune with the words of line, and then more.
func (s *site) start(line string, more ...string) *process {
	s.t.Helper()
	return s.launch("racetune", append(strings.Fields(line), more...)...)
}

func (p *process) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(text)
}

func (p *process) said() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

func (p *process) signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) } // it may have ended

// kill reports whether the process was still running.
func (p *process) kill() bool {
	p.signal(syscall.SIGKILL)
	<-p.ended
	return !p.cmd.ProcessState.Exited()
}

// exits waits for the end, and checks the exit code and that each phrase was said.
func (p *process) exits(code int, phrases ...string) {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%v does not end", p.cmd.Args)
	}
	if got := p.cmd.ProcessState.ExitCode(); got != code {
		p.t.Fatalf("%v exits with %d, want %d", p.cmd.Args, got, code)
	}
	for _, phrase := range phrases {
		if !strings.Contains(p.said(), phrase) {
			p.t.Fatalf("%v did not say %q", p.cmd.Args, phrase)
		}
	}
}

func (p *process) says(phrase string) {
	p.t.Helper()
	await(p.t, fmt.Sprintf("%v to say %q", p.cmd.Args, phrase), func() bool {
		select {
		case <-p.ended:
			p.exits(p.cmd.ProcessState.ExitCode(), phrase)
		default:
		}
		return strings.Contains(p.said(), phrase)
	})
}

// storedRuns describes a study's runs in their order, without the time they took.
func (s *site) storedRuns(out string) []string {
	s.t.Helper()
	if !study.Exists(s.path(out)) {
		return nil
	}
	stored, err := study.Read(s.path(out))
	check(s.t, err)
	defer stored.Close()
	var runs []string
	for run, err := range stored.Runs() {
		check(s.t, err)
		run.Seconds = 0
		runs = append(runs, fmt.Sprint(run))
	}
	return runs
}

// sameStudy checks that out has the table of reference, and each of its runs exactly once.
func (s *site) sameStudy(out, reference string) {
	s.t.Helper()
	if got, want := s.read(out+"/table.yaml"), s.read(reference+"/table.yaml"); got != want || want == "" {
		s.t.Fatalf("%s has the table\n%s\nand %s has\n%s", out, got, reference, want)
	}
	got, want := s.storedRuns(out), s.storedRuns(reference)
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		s.t.Fatalf("the %d runs of %s are not the %d of %s", len(got), out, len(want), reference)
	}
}

// tuneToy tunes the solver of newToySite.
const tuneToy = "tune toy.yaml --budget 60 --window 4 --test-seeds 1"

// newToySite has an outside solver that repeats, and the study "local" of it. The solver notes
// each call in the file "calls". While the file "hold" exists, every call from the twentieth on
// notes its process in "held" and waits, so a test can act in the middle of a study.
func newToySite(t *testing.T) *site {
	s := newSite(t)
	s.write("solver.sh", `#!/bin/sh
echo "$*" >>calls
if [ -e hold ] && [ "$(wc -l <calls)" -ge 20 ]; then
	echo $$ >>held
	trap 'echo cost 999999; exit 0' TERM
	while [ -e hold ]; do sleep 0.1 & wait; done
fi
read -r offset <"$1"
echo cost $((offset + ($4 - 30) * ($4 - 30) + $2 % 50))
`)
	s.write("toy.yaml", `version: 1
command: ./solver.sh {instance} {seed} {params}
result: {regex: 'cost (\d+)'}
parameters:
  x: {type: integer, range: [0, 100], default: 80}
instances: instances/*.txt
`)
	for i := range 8 {
		s.write(fmt.Sprintf("instances/%d.txt", i), fmt.Sprintln(100+i))
	}
	s.start(tuneToy + " --out local").exits(0)
	s.write("calls", "")
	return s
}

func (s *site) lines(name string) int { return strings.Count(s.read(name), "\n") }

func (s *site) hold() { s.write("hold", "") }

func (s *site) awaitHeld(runs int) {
	s.t.Helper()
	await(s.t, "runs to be held", func() bool { return s.lines("held") >= runs })
}

func (s *site) release() { check(s.t, os.Remove(s.path("hold"))) }
