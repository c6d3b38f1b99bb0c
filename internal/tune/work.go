package tune

import (
	"cmp"
	"context"
	"math"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/space"
	"racetune/tuner"
)

// Work is what the tuning runs of a study took.
type Work struct {
	Tuning float64 `json:"tuning"`
	// Unit is "ticks", or "seconds" of CPU time where an outside program runs or that is the budget.
	Unit    string `json:"unit"`
	Stopped int    `json:"stopped"` // the runs that were stopped early or capped
}

func (j *job) workDone() (Work, error) {
	w := Work{Unit: "ticks"}
	if len(j.Spec.Programs) > 0 || j.Options.Budget.TargetTime > 0 && j.Options.Budget.Ticks == 0 {
		w.Unit = "seconds"
	}
	for r, err := range j.study.CurrentRuns(j.setup) {
		switch {
		case err != nil:
			return w, err
		case r.Phase != study.Tuning:
			continue
		case w.Unit == "ticks":
			w.Tuning += j.ticksOf(r.Result)
		default:
			w.Tuning += r.Seconds
		}
		if r.Status == objective.Capped {
			w.Stopped++
		}
	}
	w.Tuning = math.Round(1000*w.Tuning) / 1000
	return w, nil
}

// ticksOf is the work of a built-in family's run. A study of version 1 did not record it.
func (j *job) ticksOf(r objective.Result) float64 {
	if r.Work == 0 {
		return j.nominalPace().ticks
	}
	return r.Work
}

// checkTicks refuses a budget in ticks that nothing can count, or that buys no run.
func (j *job) checkTicks() error {
	switch o := j.Options; {
	case o.Budget.Ticks == 0:
	case len(j.Spec.Programs) > 0:
		return input.Usagef("an outside program cannot count ticks; give --cpu-budget, such as --cpu-budget 2h")
	case o.Cutoff.Unit == run.Ticks && o.Budget.Ticks < o.Cutoff.Amount:
		return input.Usagef("the budget is less than one run of %s; give a larger --budget or a shorter --cutoff", o.Cutoff)
	}
	return nil
}

// spend tells the tuner how to count work, and to spread it.
func (t *tuning) spend(options *tuner.Options) {
	if len(t.Builtin()) > 0 {
		options.Horizon = t.Options.Cutoff.Amount
	}
	if t.Options.Budget.Ticks > 0 {
		options.Work, options.RunWork = max(t.Options.Budget.Ticks-t.meter.ticks, 1), t.nominalPace().ticks
		if !t.Options.Budget.Timed() {
			options.Budget = max(cmp.Or(t.Options.Budget.Runs, scenario.MaxRuns)-t.meter.runs, 1)
		}
	}
	// With more runs than this, the search comes to every instance anyway.
	const runsPerInstance = 20
	if of, folders := t.folders(); folders > 1 && t.meter.total() < runsPerInstance*len(t.train) {
		options.Folders = of
	}
}

// repeatable hides from the tuner how long a program took that ended by itself, well before any cutoff.
// Its results repeat and its times do not, so stopping it by time would make the table depend on the machine.
func (j *job) repeatable(r objective.Result, config space.Config) objective.Result {
	family, _ := config.Split()
	if p := j.Spec.Programs[family]; p != nil && !p.CountsEffort() && !j.unordered() {
		if cutoff := j.Options.Cutoff.Amount; cutoff == 0 || r.Seconds < cutoff/2 {
			r.Work = 0
		}
	}
	return r
}

// told is a runner whose results are as the tuner may know them.
func (j *job) told(runner run.Runner) run.Runner {
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		result, err := runner.Run(ctx, request)
		return j.repeatable(result, request.Config), err
	})
}
