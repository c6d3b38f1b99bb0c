package keeper

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

const (
	shortestCheck = 2 * time.Millisecond
	longestCheck  = 200 * time.Millisecond
	memoryCheck   = 20 * time.Millisecond
	cancelGrace   = 100 * time.Millisecond
	// killPatience bounds the wait for a process that SIGKILL does not end, such as one stuck on a disk.
	killPatience = 5 * time.Second
	keepStderr   = 64 << 10
	// A check that comes so much too late shows that the keeper was suspended, and the run with it.
	suspension = time.Second
	// A run works if it uses more than one part in so many of a processor.
	idleShare = 20
)

// run is a job under way, inside the keeper.
type run struct {
	Job
	exits           <-chan os.Signal
	pid             int // of the main process, which leads the run's process group
	began           time.Time
	stdout, stderr  *capture
	flooded, behind chan struct{}
	ended           bool    // the main process has been reaped
	outcome         Outcome // its CPU is that of the processes reaped so far

	lastWork time.Duration // the run's age when it was last seen working
	lastCPU  time.Duration
	lastAge  time.Duration // at lastCPU
	awake    time.Time     // when the keeper last looked
	paused   time.Duration // the time spent suspended, which is no part of the run's age
	readings []reading
}

// start starts the process. An error is this machine's fault; the job's own goes into the outcome.
func (r *run) start() error {
	if r.Scratch != "" {
		if err := os.Mkdir(r.Scratch, 0o700); err != nil {
			return err
		}
	}
	for name, content := range r.Files {
		if err := os.WriteFile(filepath.Join(r.Scratch, name), content, 0o600); err != nil {
			return err
		}
	}
	null, err := os.Open(os.DevNull)
	if err != nil {
		return err
	}
	defer null.Close()
	r.flooded, r.behind = make(chan struct{}, 2), make(chan struct{}, 2)
	if r.stdout, err = newCapture(r.Keep, r.Output, r.flooded, newWatcher(r.Watch, r.behind)); err != nil {
		return err
	}
	defer r.stdout.sink.Close()
	if r.stderr, err = newCapture(max(keepStderr, r.KeepStderr), r.Output, r.flooded, newWatcher(r.Watch, r.behind)); err != nil {
		return err
	}
	defer r.stderr.sink.Close()
	r.began = time.Now()
	r.awake = r.began
	r.readings = []reading{{r.began, 0}}
	r.pid, err = syscall.ForkExec(r.Path, r.Args, &syscall.ProcAttr{
		Dir: r.Dir, Env: r.Env, Sys: processAttributes(),
		Files: []uintptr{null.Fd(), r.stdout.sink.Fd(), r.stderr.sink.Fd()},
	})
	if errors.As(err, &r.outcome.StartError) {
		return nil
	}
	return err
}

// watch waits for the run to end or pass a limit, and then ends every process of it.
func (r *run) watch(ctx context.Context) {
	r.outcome.Reason = r.wait(ctx)
	r.outcome.Wall = r.age()
	switch r.outcome.Reason {
	case CPULimit, WallLimit, Hung:
		r.terminate(ctx, r.Grace)
	case Behind:
		r.terminate(ctx, cancelGrace)
	case abandoned:
		r.terminate(context.Background(), cancelGrace)
	}
	r.kill()
	r.readings = append(r.readings, reading{time.Now(), r.outcome.CPU})
	r.outcome.Stdout, r.outcome.Stderr = r.stdout.finish(), r.stderr.finish()
	r.outcome.StdoutGap, r.outcome.StderrGap = r.stdout.gap, r.stderr.gap
	r.outcome.StdoutArrivals, r.outcome.StderrArrivals = r.stdout.arrivals(r.readings), r.stderr.arrivals(r.readings)
	r.outcome.Stop, _ = r.look(0) // a quick run may have ended before its verdict was read
	if len(r.flooded) > 0 {
		r.outcome.Reason = OutputLimit
	}
}

func (r *run) wait(ctx context.Context) Reason {
	timer := time.NewTimer(r.nextCheck(0))
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return abandoned
		case <-r.flooded:
			return OutputLimit
		case <-r.behind:
			if stop, _ := r.look(0); stop.At > 0 {
				return Behind
			}
		case <-r.exits:
			if r.reap(); r.ended {
				return Finished
			}
		case <-timer.C:
			if r.reap(); r.ended {
				return Finished
			}
			used := r.measure()
			r.noteReading(used.cpu)
			if reason := r.overLimit(used); reason != Finished {
				return reason
			}
			timer.Reset(r.nextCheck(used.cpu))
		}
	}
}

// age is the wall time for which the run could work. It is called at least every longestCheck,
// so a much longer silence was a suspension. Only the wall clock shows one of the whole machine.
func (r *run) age() time.Duration {
	now := time.Now()
	if silence := now.Sub(r.awake); silence > suspension {
		r.paused += silence
	}
	r.outcome.Suspended = r.outcome.Suspended || r.paused > 0 || now.Round(0).Sub(r.awake.Round(0)) > suspension
	r.awake = now
	return now.Sub(r.began) - r.paused
}

// process is one live process of a run, or the sum of several.
type process struct {
	pid     int
	cpu     time.Duration // with that of the children it has reaped
	memory  int64
	busy    bool // some thread is running, or waiting for a processor or a disk
	stopped bool // by a signal
}

func (r *run) measure() process {
	sum := process{cpu: r.outcome.CPU}
	processes := descendants(r.pid)
	for _, p := range processes {
		sum.cpu += p.cpu
		sum.memory += p.memory
		sum.busy, sum.stopped = sum.busy || p.busy, sum.stopped || p.stopped
	}
	if r.Memory > 0 && sum.memory > r.Memory && len(processes) > 1 {
		// That sum counts a shared page in each process. The true one is too slow to read at every check.
		sum.memory = 0
		for _, p := range processes {
			sum.memory += proportionalMemory(p)
		}
	}
	return sum
}

func (r *run) overLimit(used process) Reason {
	age := r.age()
	r.outcome.Suspended = r.outcome.Suspended || used.stopped
	if used.busy || used.stopped || used.cpu-r.lastCPU > (age-r.lastAge)/idleShare {
		r.lastWork = age
	}
	r.lastCPU, r.lastAge = used.cpu, age
	switch stop, _ := r.look(used.cpu.Seconds()); {
	case stop.At > 0:
		return Behind
	case r.Memory > 0 && used.memory > r.Memory:
		return MemoryLimit
	case r.CPU > 0 && used.cpu >= r.CPU:
		return CPULimit
	case r.Wall > 0 && age >= r.Wall:
		return WallLimit
	case r.IdleFor > 0 && age >= r.IdleAfter && age-r.lastWork >= r.IdleFor:
		return Hung
	}
	return Finished
}

// nextCheck is the time until the earliest moment at which the run could pass a limit.
func (r *run) nextCheck(cpu time.Duration) time.Duration {
	wait, age := longestCheck, r.age()
	if r.Memory > 0 {
		wait = memoryCheck
	}
	threads := max(1, float64(cpu)/float64(age+1))
	if _, next := r.look(0); next-cpu.Seconds() < wait.Seconds()*threads {
		wait = time.Duration((next - cpu.Seconds()) / threads * float64(time.Second))
	}
	if r.CPU > 0 {
		wait = min(wait, time.Duration(float64(r.CPU-cpu)/threads))
	}
	if r.Wall > 0 {
		wait = min(wait, r.Wall-age)
	}
	return max(wait, shortestCheck)
}

// reap collects the processes that have ended, and reports whether none is left.
func (r *run) reap() bool {
	for {
		var status syscall.WaitStatus
		var usage syscall.Rusage
		pid, err := syscall.Wait4(-1, &status, syscall.WNOHANG, &usage)
		switch {
		case errors.Is(err, syscall.EINTR):
			continue
		case err != nil: // no children; where orphans cannot be adopted, the group may still have members
			return syscall.Kill(-r.pid, 0) != nil
		case pid == 0:
			return false
		}
		r.outcome.CPU += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
		r.outcome.Memory = max(r.outcome.Memory, usage.Maxrss*maxrssUnit)
		if pid == r.pid {
			r.ended, r.outcome.ExitCode = true, status.ExitStatus()
			if status.Signaled() {
				r.outcome.Signal = status.Signal()
			}
		}
	}
}

// signal reaches the run's process group, and each descendant that has left it.
func (r *run) signal(sig syscall.Signal) {
	processes := descendants(r.pid)
	_ = syscall.Kill(-r.pid, sig) // they may have ended already
	for _, p := range processes {
		if group, err := syscall.Getpgid(p.pid); err == nil && group != r.pid {
			_ = syscall.Kill(p.pid, sig)
		}
	}
}

// terminate sends SIGTERM and waits for all processes, not only the main one:
// a script dies at once, while the solver that it started is still printing its answer.
func (r *run) terminate(ctx context.Context, grace time.Duration) {
	r.signal(syscall.SIGTERM)
	for deadline := time.Now().Add(grace); !r.reap() && ctx.Err() == nil && time.Now().Before(deadline); {
		r.pause()
	}
}

func (r *run) kill() {
	for deadline := time.Now().Add(killPatience); !r.reap() && time.Now().Before(deadline); {
		r.signal(syscall.SIGKILL)
		r.pause()
	}
}

func (r *run) pause() {
	select {
	case <-r.exits:
	case <-time.After(10 * time.Millisecond):
	}
}
