// Package tune is the main job from end to end: split the instances, tune, make
// the table, test it, and keep all of it in a study that can be resumed.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/internal/table"
	"racetune/tuner"
)

// DefaultRuns is the budget of a job that states none.
const DefaultRuns = 2000

// Request is a call of tune or resume.
type Request struct {
	scenario.Options
	Remote session.Remote
	// NoReport leaves report.html out, for a study that is thrown away.
	NoReport bool

	spent *objective.Result // a run that an abandoned attempt took from the budget
}

// Outcome is what a job leaves behind.
type Outcome struct {
	Table *table.Table
	Dir   string
	// Interrupted says that the table is the best so far, and untested.
	Interrupted bool
	Work        Work
}

// job is one process's work on a study.
type job struct {
	*problem.Problem
	request  Request
	console  *term.Console
	began    time.Time
	expected time.Duration // by the forecast; 0 if unknown

	train, test []int // indexes of Instances
	// trainedBefore holds the instances that chose the start, or an earlier table of the study.
	trainedBefore table.Digests
	classes       classes
	baselines     []baseline
	warm          *earlier // the study that --start names, or nil

	dir     string
	study   *study.Study
	setup   *study.Setup
	digests map[string]string // of the outside programs
	journal *session.Journal
	runner  run.Runner
	// prior holds the tuning runs of earlier stages that still hold.
	prior []tuner.Run
	kept  int // counts those, and the present stage's
}

// Tune does the job, or goes on with it if the folder holds a study of the same command.
func Tune(ctx context.Context, request Request, console *term.Console) (*Outcome, error) {
	return carryOut(ctx, request, console, false)
}

// prepare reads and checks all that a job needs, and returns the setup that its folder holds, if any.
// The folder is only looked at, so that bad input leaves nothing behind.
func prepare(ctx context.Context, request Request, console *term.Console, resuming bool) (j *job, previous *study.Setup, err error) {
	j = &job{request: request, console: console, began: time.Now()}
	if j.Problem, err = problem.Load(ctx, request.Options, console.Notef); err != nil {
		return nil, nil, err
	}
	if err := cmp.Or(request.Remote.Check(j.Problem), j.checkTicks()); err != nil {
		return nil, nil, err
	}
	if j.Options.Budget == (scenario.Budget{}) {
		j.Options.Budget.Runs = DefaultRuns
	}
	if previous, err = j.findFolder(resuming); err != nil {
		return nil, nil, err
	}
	if previous != nil && previous.Goal == objective.Mean && j.CostMayBeNoTime() {
		j.MinimiseCost()
	}
	j.reclassify(previous)
	return j, previous, j.plan(previous)
}

func attempt(ctx context.Context, request Request, console *term.Console, resuming bool) (_ *Outcome, err error) {
	j, _, err := prepare(ctx, request, console, resuming)
	if err != nil {
		return nil, err
	}
	if j.study, err = session.Open(j.dir); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, j.study.Close()) }()
	if err := j.enterStage(); err != nil {
		return nil, err
	}
	j.announce()
	if err := j.announcePlan(ctx); err != nil {
		return nil, err
	}
	outcome, err := j.work(ctx)
	if outcome != nil && err == nil {
		outcome.Work, err = j.workDone()
	}
	return outcome, err
}

// plan settles all that follows from the problem alone.
func (j *job) plan(previous *study.Setup) (err error) {
	if j.digests, err = j.Spec.Digests(); err != nil {
		return err
	}
	if j.warm, err = readEarlier(j.Options.PathOrName(j.Options.Start)); err != nil {
		return err
	}
	if previous != nil {
		j.admitInstances(previous)
	} else if err := j.CheckOwnFeatures(); err != nil {
		return err
	}
	if err := cmp.Or(j.checkLimits(), j.holdOutSeeds()); err != nil {
		return err
	}
	if err := j.split(previous); err != nil {
		return err
	}
	if j.classes, err = j.chooseClasses(); err != nil {
		return err
	}
	if j.baselines, err = j.findBaselines(); err != nil {
		return err
	}
	return j.testSize().Check()
}

func (j *job) work(ctx context.Context) (outcome *Outcome, _ error) {
	runner, closeRunner, err := j.connect(ctx, j.expectedWindow())
	if err != nil {
		return nil, err
	}
	defer func() { closeRunner(outcome != nil && !outcome.Interrupted) }()
	j.runner = runner
	if err := j.takeUp(ctx); err != nil {
		return nil, err
	}

	var t *table.Table
	if j.stage().Tuned {
		t, err = j.storedTable()
	} else {
		t, err = j.tune(ctx)
	}
	if err == nil {
		err = j.judge(ctx, t)
	}
	if t != nil && ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		if j.Spec.IsFunction() {
			return &Outcome{Table: t, Dir: j.dir, Interrupted: true}, nil
		}
		j.console.Notef("Interrupted. The best table so far is in %s; go on with: racetune resume %s", j.tablePath(), quote(j.dir))
		return &Outcome{Table: t, Dir: j.dir, Interrupted: true}, nil
	}
	if err != nil {
		return nil, err
	}
	return &Outcome{Table: t, Dir: j.dir}, j.conclude()
}

func (j *job) workers() int { return j.request.Remote.Workers(j.Problem, j.request.Workers) }

func (j *job) connect(ctx context.Context, window int) (run.Runner, func(finished bool), error) {
	return j.request.Remote.Connect(ctx, j.Problem, j.request.Workers, j.dir, window, j.console.Notef)
}

// expectedWindow is about the window that the tuner will choose. Workers are needed before it exists.
func (j *job) expectedWindow() int {
	m := j.newMeter()
	return cmp.Or(j.Options.Window, tuner.DefaultWindow(m.total()-m.runs))
}

// announce prints the settings in force, the defaults included.
func (j *job) announce() {
	o := j.Options
	parts := []string{"objective " + o.Objective}
	if o.Families[0] != "" {
		parts = append([]string{"families " + strings.Join(o.Families, ",")}, parts...)
	}
	if len(j.Builtin()) > 0 {
		parts = append(parts, "kind "+o.Kind)
	}
	if !o.Cutoff.IsZero() {
		parts = append(parts, "cutoff "+o.Cutoff.String())
	}
	if o.TestCutoff != o.Cutoff {
		parts = append(parts, "test cutoff "+o.TestCutoff.String())
	}
	parts = append(parts, "budget "+o.Budget.String(), j.testSize().String(), "classes "+o.Classes, "strategy "+j.strategy().String(),
		"seed "+o.Seed.String(), fmt.Sprintf("workers %d", j.workers()), "out "+j.dir)
	if parameters := term.Count(len(j.Space.Params()), "parameter"); j.Scenario.NoInstances {
		j.console.Notef("Tuning %s, with %s for the test.", parameters, term.Count(len(j.test), j.testUnit()))
	} else {
		j.console.Notef("Tuning %s on %s, with %d more held out for the test.", parameters, term.Count(len(j.train), "instance"), len(j.test))
	}
	j.console.Notef("%s", strings.Join(term.Wrap(strings.Join(parts, "; "), term.Width), "\n"))
}
