package tune

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"github.com/google/renameio/v2"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/ablation"
	"racetune/internal/objective"
	"racetune/internal/run/outage"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/internal/table"
)

// DefaultAblationRuns is the budget of an ablation that states none.
const DefaultAblationRuns = 2000

// Ablate explains each row of the table in dir in at most so many runs, and writes what it found beside the study.
// Of request it takes what only changes the speed.
func Ablate(ctx context.Context, dir string, request Request, budget int, console *term.Console) (_ *ablation.Ablation, err error) {
	j := &job{request: request, console: console, dir: dir}
	if err := j.loadTuned(ctx); err != nil {
		return nil, err
	}
	t, err := table.Open(j.tablePath())
	if err != nil {
		return nil, err
	}
	against, ok := j.baseline()
	if !ok {
		return nil, input.Errorf(dir, 0, "the study has no baseline to walk from; give the parameters defaults, or tune with --start")
	}
	tasks, err := j.ablationTasks(t, against.policy, cmp.Or(budget, DefaultAblationRuns))
	if err != nil {
		return nil, err
	}
	if j.study, err = study.Open(dir); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, j.study.Close()) }()
	found := &ablation.Ablation{Baseline: against.name}
	if err := j.walk(ctx, found, tasks); err != nil {
		return nil, err
	}
	minimal, err := found.Minimal(t).YAML()
	if err != nil {
		return found, err
	}
	return found, errors.Join(found.Sheet().Save(dir, found.CSV()), renameio.WriteFile(filepath.Join(dir, "minimal.yaml"), minimal, 0o666))
}

// loadTuned sets the job up as its study was tuned.
func (j *job) loadTuned(ctx context.Context) (err error) {
	if j.setup, err = session.ReadSetup(j.dir); err != nil {
		return err
	}
	if j.setup != nil && j.setup.Bench != nil {
		return input.Errorf(j.dir, 0, "this is the study of `racetune bench`; name one of `racetune tune`")
	}
	if j.setup == nil || !j.stage().Tuned {
		return input.Errorf(j.dir, 0, "the tuning has not finished; go on with `racetune resume %s`", quote(j.dir))
	}
	if j.request.Options, err = session.Recall(j.dir, j.setup, j.request.Options); err != nil {
		return err
	}
	if j.Problem, err = problem.Load(ctx, j.request.Options, j.console.Notef); err != nil {
		return err
	}
	if j.setup.Goal == objective.Mean && j.CostMayBeNoTime() {
		j.MinimiseCost()
	}
	return cmp.Or(j.request.Remote.Check(j.Problem), j.plan(j.setup))
}

// ablationTasks shares the budget equally among the rows that changed anything.
func (j *job) ablationTasks(t *table.Table, baseline evaluate.Policy, budget int) ([]ablation.Task, error) {
	winner, err := evaluate.Apply(j.Problem, t)
	if err != nil {
		return nil, err
	}
	train, test := evaluate.Members(j.Problem, t, j.train), evaluate.Members(j.Problem, t, j.test)
	tasks, changed := make([]ablation.Task, len(t.Rows)), 0
	for i, row := range t.Rows {
		if tasks[i] = (ablation.Task{Row: row, Baseline: baseline, Winner: winner, Train: train[i], Test: test[i]}); tasks[i].Changed() {
			changed++
		}
	}
	if least := changed * ablation.LeastBudget; budget < least {
		return nil, input.Usagef("the ablation of %s takes a --budget of at least %d", term.Count(changed, "row"), least)
	}
	for i := range tasks {
		tasks[i].Budget = budget / max(changed, 1)
	}
	j.console.Notef("Ablating %s in at most %d runs.", term.Count(changed, "row"), budget)
	return tasks, nil
}

// walk takes the runs of an earlier ablation from the study, and adds its own.
func (j *job) walk(ctx context.Context, found *ablation.Ablation, tasks []ablation.Task) (err error) {
	j.journal = session.NewJournal(j.study, j.Spec, j.digests)
	for r, err := range j.study.CurrentRuns(j.setup) {
		if err != nil {
			return err
		}
		if r.Phase == study.Ablation {
			j.journal.Add(r)
		}
	}
	var release func(finished bool)
	if j.runner, release, err = j.connect(ctx, min(tasks[0].Budget, evaluate.Queued)); err != nil {
		return err
	}
	defer func() { release(err == nil) }()
	if len(j.Spec.Programs) > 0 {
		j.runner = outage.New(j.runner, j.console.Notef)
	}
	for _, task := range tasks {
		task.Claims, task.Progress = j.setup.Claims, j.console.ShowRuns
		j.console.Begin("ablating "+term.Clean(task.Name), 0)
		row, err := ablation.Walk(ctx, j.Problem, j.recorded(study.Ablation), task)
		if j.console.End(); err != nil {
			return err
		}
		found.Rows, found.Runs = append(found.Rows, row), found.Runs+row.Runs
	}
	return j.study.SaveSetup(j.setup) // with the new claims
}
