package main_test

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"racetune/internal/dev/testenv"
)

// startSlurm starts a Slurm of two nodes on loopback, and returns the variable that leads to it.
func startSlurm(t *testing.T) string {
	if testing.Short() {
		t.Skip("starts Slurm")
	}
	script := testenv.Shared(t, "slurm-local.sh")
	testenv.Program(t, "sbatch")
	if os.Geteuid() != 0 {
		testenv.Need(t, errors.New("only root can start Slurm"))
	}
	dir, err := os.MkdirTemp("/tmp", "slurm") // it holds sockets, so its path must be short
	check(t, err)
	t.Cleanup(func() {
		if output, err := exec.Command(script, "stop", dir).CombinedOutput(); err != nil {
			t.Errorf("stopping Slurm: %v: %s", err, output)
		}
		os.RemoveAll(dir)
	})
	if output, err := exec.Command(script, "start", dir).CombinedOutput(); err != nil {
		t.Fatalf("starting Slurm: %v: %s", err, output)
	}
	return "SLURM_CONF=" + filepath.Join(dir, "slurm.conf")
}

func (s *site) slurm(line string, more ...string) []string {
	s.t.Helper()
	words := append(strings.Fields(line), more...)
	p := s.launch(words[0], words[1:]...)
	p.exits(0)
	return strings.Fields(p.said())
}

func (s *site) awaitEmptyQueue() {
	s.t.Helper()
	await(s.t, "Slurm's queue to empty", func() bool {
		time.Sleep(200 * time.Millisecond)
		return len(s.slurm("squeue --noheader")) == 0
	})
}

func TestSlurm(t *testing.T) {
	t.Parallel()
	conf := startSlurm(t)
	const tune = tuneToy + " --out study --listen 127.0.0.1:0 --slurm"
	on := func(name string, test func(s *site)) {
		t.Run(name, func(t *testing.T) {
			s := newToySite(t)
			s.env = []string{conf}
			test(s)
			s.awaitEmptyQueue()
		})
	}

	on("workers and coordinator die", func(s *site) {
		s.hold()
		first := s.start(tune, "--array=1-2 --time=10")
		s.awaitHeld(2)
		jobs := s.slurm("squeue --noheader --array --format=%i")
		s.slurm("scancel --batch --signal=KILL", jobs[0])
		s.slurm("scontrol update EndTime=now+1", "JobId="+jobs[1])
		first.says("TimeLimit")
		await(s.t, "both jobs to be replaced", func() bool {
			time.Sleep(200 * time.Millisecond)
			return len(s.slurm("squeue --noheader --array --states=running --format=%A")) == 2
		})
		first.kill()
		s.release()
		resumed := s.start("resume study")
		resumed.exits(0, "2 of this study's jobs are still there")
		if strings.Contains(resumed.said(), "submitted") {
			s.t.Error("the resumed study submitted more jobs")
		}
		s.sameStudy("study", "local")
	})

	on("refused, pending and interrupted", func(s *site) {
		s.start(tune, "--partition=nowhere").exits(2, "Slurm refused", "nvalid partition")
		held := s.start(tune, "--hold")
		held.says("still pending, reason: JobHeldUser")
		held.signal(syscall.SIGINT)
		held.exits(130)
	})

	on("the terminal is lost", func(s *site) {
		if signal.Ignored(syscall.SIGHUP) {
			return // as under nohup, which racetune would inherit
		}
		held := s.start(tune, "--hold")
		held.says("submitted job")
		held.signal(syscall.SIGHUP)
		held.exits(130)
	})

	on("jobs that never work", func(s *site) {
		s.start(tune, "--array=1 --output=/no/such/folder/log").exits(4, "ended without a result", "FAILED")
	})
}
