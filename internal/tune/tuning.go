package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/tuner"
)

const (
	// baselineShare of the budget finds the published default that the table must beat. The tuner learns from those runs too.
	baselineShare = 1.0 / 16
	// saveEvery bounds the age of the table that a kill leaves behind. Runs are stored as they end.
	saveEvery = 10 * time.Second
)

// tuning is the search in progress.
type tuning struct {
	*job
	tuner    *tuner.Tuner
	meter    *meter
	events   []study.Event
	saved    time.Time // zero before the first table
	revised  bool      // the forecast has been held against the first runs
	first    int       // the runs that were made before the present tuner began
	evidence []witness // all that it was told, if outside programs take part
}

// tune spends the budget, and returns the table even if it was interrupted.
func (j *job) tune(ctx context.Context) (*table.Table, error) {
	t := &tuning{job: j, meter: j.newMeter()}
	watch := j.newWatch(j.probing(j.recorded(study.Tuning)))
	timed, stop := t.meter.deadline(ctx)
	defer stop()
	runner := j.told(j.seeded(watch))
	if j.Options.Budget.TargetTime > 0 {
		runner = t.meter.allowance.guard(runner, stop)
	}
	j.console.Begin("tuning", t.meter.fraction())
	err := t.search(ctx, timed, runner)
	j.console.End()
	if ctx.Err() == nil && errors.Is(err, timed.Err()) {
		err = nil
	}
	if cause, ok := errors.AsType[costIsNoTime](err); ok {
		return nil, j.abandonForCost(cause)
	}
	if err == nil {
		err = watch.conclude()
	}
	if errors.Is(err, errFailing) {
		j.stage().Abandoned = true
		return nil, errors.Join(err, j.study.SaveSetup(j.setup))
	}
	if t.tuner == nil {
		return nil, err
	}
	j.stage().Tuned = err == nil
	if err == nil && !t.meter.solved {
		j.console.Notef("warning: no run finished with a solution, so the table says little; give a longer --cutoff or a larger --budget")
	}
	result, saveErr := t.checkpoint()
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return result, cmp.Or(saveErr, err)
}

// search tunes until the budget is spent. timed ends with a budget of time.
func (t *tuning) search(ctx, timed context.Context, runner run.Runner) error {
	warm, err := t.warmRuns(ctx)
	if err != nil {
		return err
	}
	opening, stopped := t.open(timed, runner)
	if stopped != nil && timed.Err() == nil {
		return stopped
	}
	stage := len(t.setup.Stages) - 1
	if t.events, err = t.study.Events(); err != nil {
		return err
	}
	t.events = slices.DeleteFunc(t.events, func(e study.Event) bool { return e.Stage == stage || len(t.prior) == 0 })
	return t.learn(ctx, timed, runner, slices.Concat(warm, t.prior, opening))
}

// window is the most runs in flight. The runner queues them for its workers, in an order that suits its memory.
func (t *tuning) window() int { return cmp.Or(t.Options.Window, t.tuner.Window()) }

// drive runs the present tuner's trials. stop, which may be nil, can end that after any result.
func (t *tuning) drive(ctx context.Context, workers int, trials tuner.Func, stop func() error) error {
	return tuner.Drive(ctx, t.tuner, trials, workers, func(r tuner.Run) error {
		t.meter.add(r.Result)
		t.revisePlan()
		if t.Options.Budget.Timed() {
			t.tuner.SetBudget(t.meter.total() - t.first)
		}
		t.console.Show(t.meter.fraction(), t.describe)
		if t.saveIsDue() {
			if _, err := t.checkpoint(); err != nil {
				return err
			}
		}
		if stop == nil {
			return nil
		}
		return stop()
	})
}

// open chooses the baseline, unless an earlier stage has, and returns the runs that this took.
func (t *tuning) open(ctx context.Context, runner run.Runner) ([]tuner.Run, error) {
	if stages := t.setup.Stages; len(t.prior) > 0 && stages[len(stages)-2].Baseline != "" {
		t.stage().Baseline = stages[len(stages)-2].Baseline
		return nil, nil
	}
	if len(t.baselines) == 0 {
		return nil, nil
	}
	var (
		mu   sync.Mutex
		runs []tuner.Run
	)
	m := t.newMatcher()
	counted := run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		result, err := runner.Run(ctx, request)
		if err != nil {
			return result, err
		}
		mu.Lock()
		defer mu.Unlock()
		t.meter.add(result)
		t.revisePlan()
		t.console.Show(t.meter.fraction(), t.describe)
		if t.saveIsDue() && len(t.prior) == 0 {
			err = t.saveStart()
		}
		if config, ok := m.inSpace(request.Config.Settings()); ok {
			place, _ := slices.BinarySearch(t.train, request.Instance)
			runs = append(runs, tuner.Run{Trial: tuner.Trial{ID: request.ID, Config: config, Instance: place, Seed: request.Seed}, Result: result})
		}
		return result, err
	})
	var err error
	t.stage().Baseline, err = t.chooseBaseline(ctx, counted, t.meter.runs, int(baselineShare*float64(t.meter.total()-t.meter.runs)))
	slices.SortFunc(runs, func(a, b tuner.Run) int { return cmp.Compare(a.ID, b.ID) })
	return runs, err
}

// newTuner starts a tuner on what is left of the budget. The first goes on from the stage's table, and a later one from incumbent.
func (t *tuning) newTuner(evidence []tuner.Run, incumbent []tuner.Row) (err error) {
	stage, first, again := len(t.setup.Stages)-1, t.meter.runs, t.tuner != nil
	left := t.meter.total() - first
	options := tuner.Options{
		Space: t.Space, Instances: len(t.train), Budget: max(left, 1), Window: t.lag(left), Seed: t.Options.Seed.Value,
		Strategy: t.strategy(), Objective: t.Objective(t.Options.Cutoff), Deterministic: t.Scenario.Deterministic,
		Capping: t.capping() && t.Goal == objective.Runtime || t.stopsEarly(), Unordered: t.unordered(),
		Start: t.starts(), Baseline: t.trainingBaseline(), Prior: evidence, Classes: t.classes.of, Features: t.classes.features, MaxRows: t.Options.MaxRows,
		OnEvent: func(e tuner.Event) {
			event := study.Event{Stage: stage, Kind: e.Kind, Run: first + e.Run, Class: e.Class, Evidence: e.Evidence}
			if !e.Config.IsZero() {
				event.Config = e.Config.Settings()
			}
			t.events = append(t.events, event)
		},
	}
	if len(t.prior) > 0 || t.warm != nil || again {
		// The same seed would ask for the earlier runs again.
		options.Seed = run.Seed("stage", t.Options.Seed.String(), fmt.Sprint(len(evidence)))
	}
	if options.Incumbent = incumbent; !again {
		if options.Incumbent, err = t.incumbent(); err != nil {
			return err
		}
	}
	for _, instance := range t.train {
		options.BestKnown = append(options.BestKnown, t.BestKnown(instance))
	}
	t.setup.Start = nil
	for _, config := range options.Start {
		t.setup.Start = append(t.setup.Start, config.Settings())
	}
	t.limit(&options)
	t.spend(&options)
	if t.tuner, err = tuner.New(options); err != nil {
		return err
	}
	if t.first = first; left < 1 {
		t.tuner.SetBudget(0)
	}
	if window := t.window(); t.workers() > window && !again {
		t.console.Notef("note: only %d of the %d workers can be busy, as that is the window; --window %d would use them all", window, t.workers(), t.workers())
	}
	return nil
}

func (j *job) unordered() bool { return !j.Repeats() || j.Options.Budget.Timed() }

// lag is how far the tuner may ask ahead of the results it has used, or 0 for its default. Results
// are used in order, so without some slack a slow run would leave much of --window idle.
func (j *job) lag(budget int) int {
	window := j.Options.Window
	if j.unordered() {
		return window
	}
	return max(window, min(2*window-1, budget/5))
}

func (j *job) strategy() (s tuner.Strategy) {
	_ = s.UnmarshalText([]byte(cmp.Or(j.Options.Strategy, "model"))) // the flag has checked the name
	return s
}

func (j *job) capping() bool {
	if j.Scenario.Limited() || j.Spec.IsFunction() {
		return false
	}
	if j.Options.Capping != "" {
		return j.Options.Capping == "on"
	}
	return j.Scenario.Capping || j.Scenario.Goal != objective.Runtime && j.Goal == objective.Runtime
}

func (t *tuning) describe() (count, leader string) {
	count = fmt.Sprintf("%d runs", t.meter.runs)
	if t.Options.Budget == (scenario.Budget{Runs: t.Options.Budget.Runs}) {
		count = fmt.Sprintf("%d/%d runs", t.meter.runs, t.Options.Budget.Runs)
	}
	if t.tuner == nil {
		return count, "trying the published values"
	}
	rows := t.tuner.Rows()
	largest := slices.MaxFunc(rows, func(a, b tuner.Row) int { return cmp.Compare(len(a.Instances), len(b.Instances)) })
	leader = "leader: "
	if len(rows) > 1 {
		leader = fmt.Sprintf("leader in the largest of %d classes: ", len(rows))
	}
	return count, leader + table.ConfigOf(t.Space, largest.Best.Config).String()
}
