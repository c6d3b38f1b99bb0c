package target

import (
	"context"
	"os"
	"slices"
	"time"

	"racetune/internal/objective"
)

// signalGrace is ample time for a signal that reached a solver to reach this process too.
const signalGrace = 100 * time.Millisecond

// Linger holds back a result that may be a solver's answer to a signal, and returns the context's error.
// A scheduler ends a job by signalling all of its processes, and the solver may be the first to react.
func (s *Spec) Linger(ctx context.Context, result objective.Result) error {
	if len(s.Programs) > 0 && !s.IsFunction() && (result.Status == objective.Crashed || result.Status == objective.Wrong || scheduled()) {
		select {
		case <-ctx.Done():
		case <-time.After(signalGrace):
		}
	}
	return ctx.Err()
}

// scheduled reports whether this process is in a job of Slurm, PBS, LSF or Grid Engine.
func scheduled() bool {
	return slices.ContainsFunc([]string{"SLURM_JOB_ID", "PBS_JOBID", "LSB_JOBID", "SGE_TASK_ID"}, func(name string) bool { return os.Getenv(name) != "" })
}
