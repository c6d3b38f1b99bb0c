package tune

import (
	"cmp"
	"context"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario"
)

// meter measures how much of the budget is spent, over all stages.
type meter struct {
	budget scenario.Budget
	runs   int
	solved bool // some run has ended with a value
	// targetTime is the sum of the runs' own seconds, and earlier the wall time of earlier stages.
	targetTime, earlier time.Duration
	allowance           *allowance

	began   time.Time
	initial struct { // at began
		runs     int
		fraction float64
	}
	guess int // the runs that a budget of time will buy, until some are timed
	slots int
}

func (j *job) newMeter() *meter {
	m := &meter{budget: j.Options.Budget, began: time.Now(), slots: max(j.workers(), 1), allowance: newAllowance(j.Options.Budget.TargetTime)}
	for _, r := range j.prior {
		m.add(r.Result)
	}
	if m.runs > 0 {
		// Time that went into runs which no longer hold is given back.
		holding := float64(m.runs) / float64(m.runs+len(j.setup.Stale))
		for _, stage := range j.setup.Stages[:len(j.setup.Stages)-1] {
			m.earlier += seconds(stage.Seconds * holding)
		}
	}
	if spent := j.request.spent; spent != nil {
		m.add(*spent)
	}
	m.initial.runs, m.initial.fraction = m.runs, m.fraction()

	perRun := j.Options.Cutoff.Duration()
	if j.Options.Cutoff.Unit == run.Ticks {
		perRun = time.Duration(j.Options.Cutoff.Amount) // a tick is about a nanosecond
	}
	m.guess = DefaultRuns
	if perRun > 0 {
		available := cmp.Or(m.budget.Wall*time.Duration(m.slots), m.budget.TargetTime)
		m.guess = int(min(max(available/perRun, 100), scenario.MaxRuns))
	}
	return m
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (m *meter) add(result objective.Result) {
	m.runs++
	m.solved = m.solved || result.Status == objective.OK
	m.targetTime += seconds(result.Seconds)
	m.allowance.settle(seconds(result.Seconds))
}

func (m *meter) elapsed() time.Duration { return time.Since(m.began) }

// fraction is the share that is spent of the limit that is nearest.
func (m *meter) fraction() float64 {
	share := func(spent, limit float64) float64 {
		if limit == 0 {
			return 0
		}
		return spent / limit
	}
	usable := m.budget.TargetTime
	if usable > 0 && m.runs > 0 {
		usable = max(usable-m.allowance.slack(m.targetTime/time.Duration(m.runs)), 1)
	}
	return max(share(float64(m.runs), float64(m.budget.Runs)),
		share(float64(m.earlier+m.elapsed()), float64(m.budget.Wall)),
		share(float64(m.targetTime), float64(usable)))
}

// total is the number of runs that the budget buys. For a budget of time it follows the pace so far.
func (m *meter) total() int {
	limit := cmp.Or(m.budget.Runs, scenario.MaxRuns)
	made, spent := m.runs-m.initial.runs, m.fraction()-m.initial.fraction
	switch {
	case !m.budget.Timed():
		return limit
	case m.fraction() >= 1:
		return m.runs
	case made < 2*m.slots && spent < 0.1 || spent <= 0:
		return min(limit, m.runs+1+int(float64(m.guess)*(1-m.fraction())))
	}
	return int(min(float64(limit), float64(m.runs)+float64(made)*(1-m.fraction())/spent+0.5))
}

// deadline ends ctx when the wall time is up, since a slow run must not overrun it.
func (m *meter) deadline(ctx context.Context) (context.Context, context.CancelFunc) {
	if m.budget.Wall == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, m.began.Add(m.budget.Wall-m.earlier))
}
