package tune

import (
	"cmp"
	"context"
	"runtime"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/cluster"
	"racetune/internal/study"
	"racetune/tuner"
)

// Remote says how workers on other machines are reached.
type Remote struct {
	cluster.Reach
	// Local keeps a resumed study from going back to its cluster.
	Local bool

	recalled bool // Reach is from the study and not from the command line
}

func (r Remote) wanted() bool { return r.Reach != cluster.Reach{} }

// recall takes up the cluster of a study that was stopped midway, whose workers may still be waiting.
func (r *Remote) recall(dir string, setup *study.Setup) {
	if r.wanted() || r.Local || len(setup.Stages) > 0 && setup.Stages[len(setup.Stages)-1].Tested {
		return
	}
	r.Reach = cluster.Unfinished(dir)
	r.recalled = r.wanted()
}

// workers is the number of runs at once on this machine. With Slurm that is a login node, so none.
func (j *job) workers() int {
	switch {
	case j.request.Remote.Slurm != "" && j.Foreign():
		return j.request.Workers.Value // the scenario's number is for a job without a cluster
	case j.Options.Workers.Given:
		return j.Options.Workers.Value
	case j.request.Remote.Slurm != "":
		return 0
	}
	return runtime.GOMAXPROCS(0)
}

// connect returns what runs the job's requests, and a function that releases it,
// which is told whether the study is finished.
func (j *job) connect(ctx context.Context) (run.Runner, func(finished bool), error) {
	remote := j.request.Remote
	if !remote.wanted() {
		return j.lingering(j.Local()), func(bool) {}, nil
	}
	if remote.recalled {
		j.console.Notef("Going on with %v, as before; --local would use this machine alone.", remote.Reach)
	}
	o := j.Options
	coordinator, err := cluster.Start(ctx, cluster.Options{
		Reach: remote.Reach, Dir: j.dir, WorkDir: o.Dir, Spec: j.Spec, Local: j.Local(), LocalWorkers: j.workers(), Window: j.expectedWindow(),
		Timed: !j.Repeats() || o.Cutoff.Unit == run.Seconds || o.TestCutoff.Unit == run.Seconds, Notef: j.console.Notef,
	})
	if err != nil {
		return nil, nil, err
	}
	return j.Spec.Exclusive(coordinator), coordinator.Close, nil
}

// lingering waits after the runner has freed the run's worker, so the wait costs no throughput.
func (j *job) lingering(runner run.Runner) run.Runner {
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		result, err := runner.Run(ctx, request)
		if err != nil {
			return result, err
		}
		return result, j.Spec.Linger(ctx, result)
	})
}

// expectedWindow is about the window that the tuner will choose. Workers are needed before it exists.
func (j *job) expectedWindow() int {
	m := j.newMeter()
	return cmp.Or(j.Options.Window, tuner.DefaultWindow(m.total()-m.runs))
}
