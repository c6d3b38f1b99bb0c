package job

import (
	"context"
	"runtime"

	"racetune/internal/target"
)

// Remote says how workers on other machines are reached.
type Remote struct {
	Listen, NATS, Slurm string
}

func (r Remote) wanted() bool { return r != Remote{} }

// workers is the number of runs at once on this machine.
func (j *job) workers() int {
	if j.Options.Workers.Given {
		return j.Options.Workers.Value
	}
	return runtime.GOMAXPROCS(0)
}

// connect returns what runs the job's requests, and a function that releases it.
func (j *job) connect(context.Context) (target.Runner, func(), error) {
	return j.Local(), func() {}, nil
}
