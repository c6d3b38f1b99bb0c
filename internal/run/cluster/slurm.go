package cluster

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/google/renameio/v2"
	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
)

const (
	// slurmMark is the variable by which a worker knows that the study itself submitted it.
	slurmMark = "RACETUNE_SLURM_STUDY"
	// maxBarrenRounds is how often all jobs may end without one result before we stop submitting.
	maxBarrenRounds = 3
	// Slurm's controller is shared, so we ask it less and less often while nothing happens.
	firstPoll, slowestPoll = time.Second, 30 * time.Second
	// pendingNotice is how long a job may wait before the user is told why.
	pendingNotice = 5 * time.Second
)

// slurm keeps a number of worker jobs in Slurm's queue. It knows them by their script, which is
// named after the study, so a resumed coordinator adopts the jobs of a killed one.
type slurm struct {
	sbatchOptions
	name, dir string
	workDir   string
	notes     *notes
	hurried   chan struct{}

	productive atomic.Bool // one of the jobs has given a result since the last look
	begun      bool
	live       map[string]time.Time // by job: since when we know it
	submitted  int                  // jobs since the last result
	lastEnded  job
}

// job is one task of an array, as squeue shows it.
type job struct{ id, state, reason string }

func (j job) ended() bool {
	return slices.Contains([]string{
		"COMPLETING", "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "PREEMPTED",
		"NODE_FAIL", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY", "REVOKED",
	}, j.state)
}

// outcome gives the reason too, since a job at its time limit is at first only COMPLETING.
func (j job) outcome() string {
	if j.reason == "None" {
		return j.state
	}
	return j.state + ", " + j.reason
}

func newSlurm(options Options, dir, name string, notes *notes) (*slurm, error) {
	parsed, err := parseSbatchOptions(options.Slurm, options.Window)
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return nil, input.Usagef("--slurm needs sbatch, which is not on PATH; run this on a login node, or use --listen and start the workers yourself")
	}
	return &slurm{sbatchOptions: parsed, name: name, dir: dir, workDir: options.WorkDir, notes: notes, hurried: make(chan struct{}, 1)}, nil
}

func (s *slurm) logs() string   { return filepath.Join(s.dir, "slurm") }
func (s *slurm) script() string { return filepath.Join(s.logs(), s.name+".sh") }

// begin submits the first array, or what an earlier coordinator's jobs lack of it.
func (s *slurm) begin() error {
	if err := s.writeScript(); err != nil {
		return fmt.Errorf("cannot write the workers' job script: %w", err)
	}
	if err := s.look(); err != nil {
		return fmt.Errorf("cannot read Slurm's queue: %w", err)
	}
	s.begun = true
	var err error
	if len(s.live) == 0 {
		err = s.submit(s.array)
	} else {
		s.notes.say("Slurm: %d of this study's jobs are still there", len(s.live))
		err = s.replace()
	}
	if err != nil {
		return input.Usagef("Slurm refused the workers' job: %v; change the options of --slurm", err)
	}
	return nil
}

func (s *slurm) writeScript() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.logs(), 0o777); err != nil {
		return err
	}
	text := fmt.Sprintf("#!/bin/sh\nexport %s=%s\nexec %s --workers \"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"\n",
		slurmMark, s.name, shellquote.Join(self, "worker", filepath.Join(s.dir, JoinName)))
	return renameio.WriteFile(s.script(), []byte(text), 0o644, renameio.WithTempDir(s.logs()))
}

// submit puts our defaults before the user's options and our needs after them, as the last one wins.
func (s *slurm) submit(array string) error {
	log := filepath.Join(strings.ReplaceAll(s.logs(), "%", "%%"), "%A_%a.log")
	args := slices.Concat([]string{"--job-name=racetune", "--output=" + log}, s.words, []string{"--parsable", "--array=" + array, s.script()})
	output, err := slurmCommand(s.workDir, "sbatch", args...)
	if err != nil {
		return err
	}
	id, _, _ := strings.Cut(strings.TrimSpace(output), ";")
	s.notes.say("Slurm: submitted job %s, array %s", id, array)
	s.submitted += arraySize(array)
	return nil
}

func (s *slurm) replace() error {
	if missing := s.jobs - len(s.live); missing > 0 {
		return s.submit(fmt.Sprintf("1-%d", min(missing, maxArray)))
	}
	return nil
}

// hurry brings the next look forward.
func (s *slurm) hurry() {
	select {
	case s.hurried <- struct{}{}:
	default:
	}
}

// supervise replaces the jobs that end, until the context does or the jobs prove useless.
func (s *slurm) supervise(ctx context.Context) error {
	for wait := firstPoll; pause(ctx, firstPoll); {
		select {
		case <-ctx.Done():
			return nil
		case <-s.hurried:
			wait = firstPoll
		case <-time.After(wait - firstPoll):
			wait = min(wait*3/2, slowestPoll)
		}
		if err := s.look(); err != nil {
			s.notes.once("warning: cannot read Slurm's queue (%v); trying again", err)
			continue
		}
		if s.productive.Swap(false) {
			s.submitted = 0
		}
		if len(s.live) < s.jobs && s.submitted >= maxBarrenRounds*s.jobs {
			if len(s.live) > 0 {
				continue
			}
			return fmt.Errorf("%d Slurm jobs in a row ended without a result%s; mend that (their logs are in %s), then resume",
				s.submitted, s.lastWords(), s.logs())
		}
		if err := s.replace(); err != nil {
			s.notes.once("warning: Slurm refused more workers (%v); trying again", err)
		}
	}
	return nil
}

// look updates what we know of the jobs, and tells the user of those that wait or have ended.
func (s *slurm) look() error {
	jobs, err := s.list()
	if err != nil {
		return err
	}
	live, ended := map[string]time.Time{}, map[string]int{}
	for _, j := range jobs {
		since, known := s.live[j.id]
		switch {
		case j.ended():
			if known {
				ended[j.outcome()]++
			}
			s.lastEnded = j
			continue
		case !known:
			since = time.Now()
		case j.state == "PENDING" && time.Since(since) > pendingNotice:
			s.notes.onceFor(j.reason, "Slurm: job %s is still pending, reason: %s", j.id, j.reason)
		}
		live[j.id] = since
	}
	for state, count := range ended {
		s.notes.say("Slurm: jobs ended: %d (%s)", count, state)
	}
	s.live = live
	return nil
}

// list returns the study's jobs, oldest first, with those that ended a short while ago.
func (s *slurm) list() ([]job, error) {
	output, err := slurmCommand("", "squeue", "--noheader", "--all", "--array", "--states=all", "--sort=V",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%i|%T|%r|%o")
	var jobs []job
	for line := range strings.Lines(output) {
		if fields := strings.SplitN(line, "|", 4); len(fields) == 4 && strings.Contains(fields[3], s.name+".sh") {
			jobs = append(jobs, job{fields[0], fields[1], fields[2]})
		}
	}
	return jobs, err
}

// lastWords describes the job that ended last.
func (s *slurm) lastWords() string {
	j := s.lastEnded
	if j.id == "" {
		return ""
	}
	words := fmt.Sprintf(", last %s (%s)", j.id, j.outcome())
	log, _ := os.ReadFile(filepath.Join(s.logs(), j.id+".log")) // the user may have sent it elsewhere
	if text := strings.TrimSpace(string(log)); text != "" {
		words += fmt.Sprintf(", saying %q", text[strings.LastIndexByte(text, '\n')+1:])
	}
	return words
}

// cancel ends all of the study's jobs.
func (s *slurm) cancel() {
	if !s.begun {
		return
	}
	jobs, err := s.list()
	var arrays []string
	for _, j := range jobs {
		if array, _, _ := strings.Cut(j.id, "_"); !j.ended() && !slices.Contains(arrays, array) {
			arrays = append(arrays, array)
		}
	}
	if len(arrays) > 0 {
		_, err = slurmCommand("", "scancel", append([]string{"--quiet"}, arrays...)...)
	}
	if err != nil {
		s.notes.say("warning: cannot cancel the Slurm jobs (%v); they will leave by themselves, or use scancel", err)
	}
}
