package program

import (
	"cmp"
	"sync"
	"time"

	"racetune/internal/run/program/keeper"
)

// outputLimit is the most that a run may print on either stream. Tests lower it.
var outputLimit int64 = 1 << 30

const (
	keepOutput      = 4 << 20 // bytes from the end of the output, in which a result is looked for
	bytesPerLiteral = 12      // kept on top of that for the v lines of an answer

	// The limits of a run of which nothing is known.
	longestIdle = time.Hour
	longestRun  = 7 * 24 * time.Hour
)

// verbose holds each *Spec whose result has come too early to be in the end of its output.
var verbose sync.Map

// limits returns a job that holds only the limits of the attempt.
func (a *attempt) limits() keeper.Job {
	job := keeper.Job{
		Memory: a.spec.Memory, Output: outputLimit, Keep: keepOutput,
		Grace: duration(cmp.Or(a.spec.Grace, 1)), Watch: a.watch(),
	}
	if a.call.Formula != nil {
		job.Keep += bytesPerLiteral * a.call.Formula.Variables()
	}
	if _, always := verbose.Load(a.spec); always || a.whole {
		job.Keep, job.KeepStderr = int(outputLimit), int(outputLimit)
	}
	cutoff := a.call.Cutoff.Amount
	if !a.spec.Protocol.wrapper() { // which keeps the cutoff itself
		job.CPU = duration(a.call.Bound())
		if a.call.Runtime { // no answer is awaited, so waiting would only burn what capping saves
			job.Grace = duration(cmp.Or(a.spec.Grace, 0.02))
		}
	}
	switch longest := a.spec.longestDuration(); {
	case a.spec.Timeout > 0:
		job.Wall = duration(a.spec.Timeout)
	case a.spec.Protocol.wrapper() && (a.spec.forIrace() || cutoff == 0):
		// Their own tuners set no limit, and they may wait for a container or a queue.
		job.IdleFor, job.Wall = longestIdle, longestRun
	case a.spec.Protocol.wrapper():
		job.Wall = duration(40*cutoff + 30) // SMAC2 allows ten cutoffs, on a machine that runs nothing else
	case cutoff > 0:
		// A busy machine stretches wall time, so a hang is told by idleness, and the wall limit is wide.
		job.IdleAfter, job.IdleFor, job.Wall = duration(cutoff+1), time.Second, duration(20*cutoff+30)
	case longest > 0:
		job.IdleFor, job.Wall = max(100*longest, 30*time.Second), max(1000*longest, 10*time.Minute)
	default:
		job.IdleFor, job.Wall = longestIdle, longestRun
	}
	return job
}

// decades is a number of seconds that no run takes, and below the overflow of a Duration.
const decades = 1e9

func duration(seconds float64) time.Duration {
	return time.Duration(min(seconds, decades) * float64(time.Second))
}

// durations holds the wall time of each program's longest good run, which scales the limits of a
// program that was given none.
var durations = struct {
	sync.Mutex
	longest map[*Spec]time.Duration
}{longest: map[*Spec]time.Duration{}}

func (s *Spec) noteDuration(wall time.Duration) {
	durations.Lock()
	defer durations.Unlock()
	durations.longest[s] = max(durations.longest[s], wall)
}

func (s *Spec) longestDuration() time.Duration {
	durations.Lock()
	defer durations.Unlock()
	return durations.longest[s]
}
