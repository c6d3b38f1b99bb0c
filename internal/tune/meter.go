package tune

import (
	"cmp"
	"context"
	"math"
	"time"

	"racetune/internal/objective"
	"racetune/internal/scenario"
)

// meter measures how much of the budget is spent, over all stages.
type meter struct {
	job    *job
	budget scenario.Budget
	runs   int
	solved bool // some run has ended with a value
	// targetTime is the sum of the runs' own seconds, and earlier the wall time of earlier stages.
	targetTime, earlier time.Duration
	ticks               float64
	allowance           *allowance
	// The work of all runs, and the work and number of those that were not stopped early.
	work, wholeWork, wholeRuns float64

	began   time.Time
	initial struct { // at began
		runs     int
		fraction float64
	}
	guess int // the runs that a budget of time will buy, until some are timed
	slots int

	reserve time.Duration // the part of a deadline that is kept for the test
	alarm   *time.Timer   // ends the tuning when its wall time is up; nil without a limit
}

func (j *job) newMeter() *meter {
	m := &meter{job: j, budget: j.Options.Budget, began: time.Now(), slots: max(j.workers(), 1), allowance: newAllowance(j.Options.Budget.TargetTime)}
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
	m.reserve = j.testReserve(0)
	m.initial.runs, m.initial.fraction = m.runs, m.fraction()
	m.guess = DefaultRuns
	if runs := j.affordable(m.budget, j.nominalPace()); !math.IsInf(runs, 1) {
		m.guess = int(min(max(runs, 100), scenario.MaxRuns))
	}
	return m
}

// centuries is a number of seconds of which a few still fit in a Duration.
const centuries = 2e9

func seconds(s float64) time.Duration { return time.Duration(min(s, centuries) * float64(time.Second)) }

func (m *meter) add(result objective.Result) {
	m.runs++
	m.solved = m.solved || result.Status == objective.OK
	m.targetTime += seconds(result.Seconds)
	m.allowance.settle(seconds(result.Seconds))
	m.ticks, m.work = m.ticks+m.job.ticksOf(result), m.work+result.Work
	if !m.job.Objective(m.job.Options.Cutoff).StoppedEarly(result) {
		m.wholeWork, m.wholeRuns = m.wholeWork+result.Work, m.wholeRuns+1
	}
	if m.alarm != nil && m.budget.Deadline > 0 && m.runs-m.initial.runs >= m.slots {
		m.reserve = m.job.testReserve(m.interval())
		m.alarm.Reset(m.wallLeft())
	}
}

// wholeShare is the mean work of a run as a share of a whole one's.
func (m *meter) wholeShare() float64 {
	if m.wholeWork == 0 {
		return 1
	}
	return min(m.work/float64(m.runs)/(m.wholeWork/m.wholeRuns), 1)
}

// interval is the wall time that each whole run has added so far.
func (m *meter) interval() time.Duration {
	return seconds(m.elapsed().Seconds() / float64(max(m.runs-m.initial.runs, 1)) / m.wholeShare())
}

// left is what the earlier stages have left of the budget. A limit that they have used up stays just above 0.
func (m *meter) left() scenario.Budget {
	b := m.budget
	return scenario.Budget{Runs: less(b.Runs, m.runs), Wall: less(b.Wall, m.earlier), Ticks: less(b.Ticks, m.ticks),
		TargetTime: less(b.TargetTime, m.targetTime), Deadline: b.Deadline}
}

func less[N int | float64 | time.Duration](limit, spent N) N { return min(max(limit-spent, 1), limit) }

// untilTest is the wall time that a deadline gives this stage's tuning, or 0 without one.
func (m *meter) untilTest() time.Duration {
	return less(m.budget.Deadline, m.reserve+m.began.Sub(m.job.began))
}

// wallLeft is the time until the nearer limit of wall time.
func (m *meter) wallLeft() time.Duration {
	wall, deadline := less(m.budget.Wall, m.earlier), m.untilTest()
	return min(cmp.Or(wall, deadline), cmp.Or(deadline, wall)) - m.elapsed()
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
		share(float64(m.elapsed()), float64(m.untilTest())),
		share(m.ticks, m.budget.Ticks),
		share(float64(m.targetTime), float64(usable)))
}

// total is the number of runs that the budget buys. For a budget of time it follows the pace so far.
// Those to come count as whole runs, since the final race needs whole ones.
func (m *meter) total() int {
	limit := cmp.Or(m.budget.Runs, scenario.MaxRuns)
	made, spent := m.runs-m.initial.runs, m.fraction()-m.initial.fraction
	switch {
	case !m.budget.Timed() && m.budget.Ticks > 0: // the tuner keeps this budget exactly
		return m.runs + int(min(float64(limit-m.runs), m.job.affordable(m.left(), m.job.nominalPace())))
	case !m.budget.Timed():
		return limit
	case m.fraction() >= 1:
		return m.runs
	case made < 2*m.slots && spent < 0.1 || spent <= 0:
		return min(limit, m.runs+1+int(float64(m.guess)*(1-m.fraction())))
	}
	return int(min(float64(limit), float64(m.runs)+m.wholeShare()*float64(made)*(1-m.fraction())/spent+0.5))
}

// deadline ends ctx when the wall time is up, since a slow run must not overrun it.
func (m *meter) deadline(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	if m.budget.Wall > 0 || m.budget.Deadline > 0 {
		m.alarm = time.AfterFunc(m.wallLeft(), stop)
	}
	return ctx, stop
}
