package session

import (
	"context"
	"runtime"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/cluster"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
)

// Remote says how workers on other machines are reached.
type Remote struct {
	cluster.Reach
	// Local keeps a resumed study from going back to its cluster.
	Local bool

	recalled bool // Reach is from the study and not from the command line
}

// Wanted reports whether there are to be any.
func (r Remote) Wanted() bool { return r.Reach != cluster.Reach{} }

// Check refuses a problem that has no workers at all.
func (r Remote) Check(p *problem.Problem) error {
	if p.Options.Workers == (scenario.Workers{Given: true}) && !r.Wanted() {
		return input.Usagef("--workers 0 leaves all runs to remote workers; add --listen, --nats or --slurm")
	}
	return nil
}

// Recall takes up the cluster of a study that was stopped midway, whose workers may still be waiting.
func (r *Remote) Recall(dir string, setup *study.Setup) {
	if !r.Wanted() && !r.Local && !setup.Finished() {
		r.Reach = cluster.Unfinished(dir)
		r.recalled = r.Wanted()
	}
}

// Workers is the number of runs at once on this machine. With Slurm that is a login node, so none.
// given is the command line's number.
func (r Remote) Workers(p *problem.Problem, given scenario.Workers) int {
	switch {
	case r.Slurm != "" && p.Foreign():
		return given.Value // the scenario's number is for a job without a cluster
	case p.Options.Workers.Given:
		return p.Options.Workers.Value
	case r.Slurm != "":
		return 0
	}
	return runtime.GOMAXPROCS(0)
}

// Connect returns what makes the runs of the study in dir, of which window may be in flight, and
// a function that releases it, which is told whether the work is finished.
func (r Remote) Connect(ctx context.Context, p *problem.Problem, given scenario.Workers, dir string, window int, notef problem.Notef) (run.Runner, func(finished bool), error) {
	if !r.Wanted() {
		return lingering(p), func(bool) {}, nil
	}
	if r.recalled {
		notef("Going on with %v, as before; --local would use this machine alone.", r.Reach)
	}
	o := p.Options
	coordinator, err := cluster.Start(ctx, cluster.Options{
		Reach: r.Reach, Dir: dir, WorkDir: o.Dir, Spec: p.Spec, Local: p.Local(), LocalWorkers: r.Workers(p, given), Window: window,
		Timed: !p.Repeats() || o.Cutoff.Unit == run.Seconds || o.TestCutoff.Unit == run.Seconds, Notef: notef,
	})
	if err != nil {
		return nil, nil, err
	}
	return p.Spec.Exclusive(coordinator), coordinator.Close, nil
}

// lingering waits after the runner has freed the run's worker, so the wait costs no throughput.
func lingering(p *problem.Problem) run.Runner {
	runner := p.Local()
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		result, err := runner.Run(ctx, request)
		if err != nil {
			return result, err
		}
		return result, p.Spec.Linger(ctx, result)
	})
}
