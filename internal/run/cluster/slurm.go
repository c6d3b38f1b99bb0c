package cluster

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	patience  time.Duration // with jobs that nothing shows to exist

	productive atomic.Bool // one of the jobs has given a result since the last look
	heard      atomic.Bool // one of their workers has spoken since then
	begun      bool
	clusters   []string            // to which jobs have gone
	live       map[jobID]time.Time // since when we know each
	unseen     map[jobID]submission
	submitted  int // jobs since the last result
	lastEnded  job
}

// submission is an array that squeue has not shown yet. Its jobs count as live, or each look would add more.
type submission struct {
	jobs  int
	heard time.Time // when it was submitted, or a worker last spoke
}

func newSlurm(options Options, dir, name string, notes *notes) (*slurm, error) {
	parsed, err := parseSbatchOptions(options.Slurm, options.Window)
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return nil, input.Usagef("--slurm needs sbatch, which is not on PATH; run this on a login node, or use --listen and start the workers yourself")
	}
	return &slurm{
		sbatchOptions: parsed, name: name, dir: dir, workDir: options.WorkDir, notes: notes,
		hurried: make(chan struct{}, 1), unseen: map[jobID]submission{}, patience: queuePatience * options.AckWait,
	}, nil
}

func (s *slurm) logs() string   { return filepath.Join(s.dir, "slurm") }
func (s *slurm) script() string { return filepath.Join(s.logs(), s.name+".sh") }

// clusterFile keeps the clusters' names, one to a line, for a resumed coordinator.
func (s *slurm) clusterFile() string { return filepath.Join(s.logs(), s.name+".clusters") }

// begin submits the first array, or what an earlier coordinator's jobs lack of it.
func (s *slurm) begin() error {
	if err := s.writeScript(); err != nil {
		return fmt.Errorf("cannot write the workers' job script: %w", err)
	}
	if names, err := os.ReadFile(s.clusterFile()); err == nil {
		s.clusters = strings.Split(string(names), "\n")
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

// jobScript gives the worker a slot for each CPU of each task. A node may grant more, such as a core's other thread.
const jobScript = `#!/bin/sh
export %s=%s
slots=${SLURM_CPUS_ON_NODE:-1}
[ -z "$SLURM_CPUS_PER_TASK" ] || slots=$((SLURM_CPUS_PER_TASK * ${SLURM_NTASKS:-1}))
exec %s --workers "$slots"
`

func (s *slurm) writeScript() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.logs(), 0o777); err != nil {
		return err
	}
	text := fmt.Sprintf(jobScript, slurmMark, s.name, shellquote.Join(self, "worker", filepath.Join(s.dir, JoinName)))
	return renameio.WriteFile(s.script(), []byte(text), 0o644, renameio.WithTempDir(s.logs()))
}

// submit puts our defaults before the user's options and our needs after them, as the last one wins.
func (s *slurm) submit(array string) error {
	log := filepath.Join(strings.ReplaceAll(s.logs(), "%", "%%"), "%A_%a.log")
	args := slices.Concat([]string{"--job-name=racetune", "--output=" + log}, s.words,
		// A job that ends is replaced, so one that Slurm queued again would be one too many.
		[]string{"--parsable", "--no-requeue", "--nodes=1", "--array=" + array, s.script()})
	output, err := slurmCommand(s.workDir, "sbatch", args...)
	if err != nil {
		return err
	}
	var id jobID // --quiet leaves it unknown
	if match := submittedID.FindStringSubmatch(output); match != nil {
		id = jobID{match[2], match[1]}
		s.unseen[id] = submission{arraySize(array), time.Now()}
	}
	s.notes.say("Slurm: submitted job %s, array %s", id.id, array)
	s.submitted += arraySize(array)
	if !slices.Contains(s.clusters, id.cluster) {
		s.clusters = append(s.clusters, id.cluster)
		_ = os.WriteFile(s.clusterFile(), []byte(strings.Join(s.clusters, "\n")), 0o666) // else those jobs are not adopted, and leave by themselves
	}
	_ = s.look() // before a job that fails at once can be forgotten; the next look reports a fault
	return nil
}

var submittedID = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?\s*$`)

// present counts the jobs that wait or run.
func (s *slurm) present() int {
	n := len(s.live)
	for _, array := range s.unseen {
		n += array.jobs
	}
	return n
}

// checkUnseen fails if neither squeue nor a worker has shown an array to exist for too long.
func (s *slurm) checkUnseen() error {
	heard := s.heard.Swap(false)
	for id, array := range s.unseen {
		if heard {
			s.unseen[id] = submission{array.jobs, time.Now()}
		} else if time.Since(array.heard) > s.patience {
			return fmt.Errorf("squeue does not show job %s, so racetune cannot follow its workers; "+
				"use --listen and start them yourself", id.id)
		}
	}
	return nil
}

func (s *slurm) replace() error {
	if missing := s.jobs - s.present(); missing > 0 {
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
		if err := s.checkUnseen(); err != nil {
			return err
		}
		if s.productive.Swap(false) {
			s.submitted = 0
		}
		if s.present() < s.jobs && s.submitted >= maxBarrenRounds*s.jobs {
			if s.present() > 0 {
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
	live, ended := map[jobID]time.Time{}, map[string]int{}
	for _, j := range jobs {
		delete(s.unseen, j.array())
		since, known := s.live[j.jobID]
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
		live[j.jobID] = since
	}
	for state, count := range ended {
		s.notes.say("Slurm: jobs ended: %d (%s)", count, state)
	}
	s.live = live
	return nil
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
