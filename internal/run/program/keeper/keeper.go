// Package keeper runs a process within limits and leaves nothing of it behind.
//
// Each run belongs to a keeper: a second copy of this executable, which serves one run at a time
// and is then reused. It adopts whatever the run orphans, so it can count that CPU time and kill
// those processes. It also holds a pipe from its parent, and cleans up when that closes, which
// happens even if the parent gets SIGKILL.
package keeper

import (
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Job is a process to run. A zero limit means none.
type Job struct {
	Path      string
	Args, Env []string
	Dir       string
	Scratch   string            // a folder that is made before the run and removed after it
	Files     map[string][]byte // put into Scratch, by name

	CPU, Wall time.Duration
	// A run that is older than IdleAfter, and has done no work for IdleFor, has hung.
	IdleAfter, IdleFor time.Duration
	Grace              time.Duration // from SIGTERM to SIGKILL
	Memory             int64         // resident bytes
	Output             int64         // bytes on either stream
	Keep, KeepStderr   int           // bytes kept from the end of standard output and error
	Watch              Watch
}

// Reason says why a run was stopped.
type Reason int

// The reasons for stopping a run.
const (
	Finished Reason = iota // it ended by itself
	CPULimit
	WallLimit
	Hung
	MemoryLimit
	OutputLimit
	Behind // see Outcome.Stop
	Lost   // its keeper was killed
	abandoned
)

// Outcome is what became of a Job.
type Outcome struct {
	StartError     syscall.Errno // why it could not be started, or 0
	Reason         Reason
	ExitCode       int
	Signal         syscall.Signal // what ended the main process, or 0
	CPU, Wall      time.Duration  // CPU counts every descendant
	Memory         int64          // the peak of the largest process, in resident bytes
	Stdout, Stderr []byte         // the start and the end of each
	// Where the middle of a stream was dropped, its end starts at this offset. Else it is 0.
	StdoutGap, StderrGap int
	// Suspended says that the run stood still for a while through no doing of its own.
	Suspended bool

	StdoutArrivals, StderrArrivals []Arrival
	Stop                           Stop
}

// reply is a keeper's answer to a job.
type reply struct {
	Outcome Outcome
	Fault   string // a failure of this machine, not of the job
}

// Run runs a job to its end. If ctx is cancelled, it kills the run and returns the context's error.
func Run(ctx context.Context, job Job) (Outcome, error) {
	// A keeper may have been killed from outside, so a lost run gets a second, fresh one.
	for _, get := range []func() (*keeper, error){idle.take, start} {
		if err := ctx.Err(); err != nil {
			return Outcome{}, err
		}
		k, err := get()
		if err != nil {
			return Outcome{}, fmt.Errorf("starting the process that watches runs: %w", err)
		}
		if outcome, err := k.run(ctx, job); err != nil || outcome.Reason != Lost {
			return outcome, err
		}
	}
	return Outcome{Reason: Lost}, nil
}

// keeper is the parent's handle on a keeper process.
type keeper struct {
	cmd           *exec.Cmd
	jobs, replies *os.File
	encoder       *gob.Encoder
	decoder       *gob.Decoder
}

func start() (*keeper, error) {
	path, err := executable()
	if err != nil {
		return nil, err
	}
	theirJobs, jobs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirJobs.Close()
	replies, theirReplies, err := os.Pipe()
	if err != nil {
		jobs.Close()
		return nil, err
	}
	defer theirReplies.Close()
	cmd := &exec.Cmd{
		Path: path, Args: []string{processName}, Env: append(os.Environ(), "GOMAXPROCS=1"),
		ExtraFiles: []*os.File{theirJobs, theirReplies},
		// In a session of its own, it survives a signal that is sent to its parent's whole group.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	if err := cmd.Start(); err != nil {
		jobs.Close()
		replies.Close()
		return nil, err
	}
	return &keeper{cmd, jobs, replies, gob.NewEncoder(jobs), gob.NewDecoder(replies)}, nil
}

func (k *keeper) run(ctx context.Context, job Job) (Outcome, error) {
	keep := context.AfterFunc(ctx, func() { k.jobs.Close() })
	var ended reply
	err := k.encoder.Encode(job)
	if err == nil {
		err = k.decoder.Decode(&ended)
	}
	if keep() && err == nil {
		idle.put(k)
		if ended.Fault != "" {
			return Outcome{}, fmt.Errorf("preparing a run: %s", ended.Fault)
		}
		return ended.Outcome, nil
	}
	k.jobs.Close()
	k.replies.Close()
	if k.cmd.Wait() != nil { // it had no chance to clean up
		killSession(k.cmd.Process.Pid)
		removeScratch(job.Scratch)
	}
	return Outcome{Reason: Lost}, ctx.Err()
}

// killSession kills what a dead keeper has left.
func killSession(session int) {
	for _, pid := range allProcesses() {
		if id, err := unix.Getsid(pid); err == nil && id == session {
			if group, err := syscall.Getpgid(pid); err == nil && group > 1 {
				_ = syscall.Kill(-group, syscall.SIGKILL) // the whole group, so that no fork slips through
			}
		}
	}
}

// pool holds the keepers that have no run. They end when this process does.
type pool struct {
	sync.Mutex
	keepers []*keeper
}

var idle pool

func (p *pool) take() (*keeper, error) {
	p.Lock()
	last := len(p.keepers) - 1
	if last < 0 {
		p.Unlock()
		return start()
	}
	defer p.Unlock()
	k := p.keepers[last]
	p.keepers = p.keepers[:last]
	return k, nil
}

func (p *pool) put(k *keeper) {
	p.Lock()
	defer p.Unlock()
	p.keepers = append(p.keepers, k)
}
