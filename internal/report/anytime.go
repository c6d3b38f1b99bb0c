package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"

	"racetune/internal/objective"
	"racetune/racing"
)

// The curves cover the last three decades of a run, in so many steps.
const anytimeDecades, anytimeSteps = 3, 60

// A moment holds, for each test instance, how far each side was above the instance's best cost after some effort.
type moment struct {
	effort         float64
	ours, baseline []float64
}

// anytime draws the progress of the test runs.
func (e *evidence) anytime() section {
	s := section{ID: "anytime", Title: "During a run"}
	var pairs []objective.Pair
	for _, r := range e.tested() {
		if slices.ContainsFunc(slices.Concat(r.Ours, r.Baseline), func(r objective.Result) bool { return r.Progress != "" }) {
			pairs = append(pairs, r.Pair())
		}
	}
	horizon, unit := e.horizon(pairs)
	if len(pairs) == 0 || horizon == 0 {
		return s
	}
	moments := momentsOf(pairs, horizon)
	var ours, baseline []plotter.XY
	for _, m := range moments {
		ours, baseline = append(ours, xy(m.effort, 100*stat.Mean(m.ours, nil))), append(baseline, xy(m.effort, 100*stat.Mean(m.baseline, nil)))
	}
	// The first moments are far off, and would flatten the rest.
	top := 1.1 * max(ours[anytimeSteps/2].Y, baseline[anytimeSteps/2].Y)
	c := newChart(spanning("effort ("+unit+")", true, moments[0].effort, horizon), spanning("above the best cost (%)", false, 0, cmp.Or(top, 1)))
	c.line("baseline", grey, 1.3, baseline...)
	c.line("table", blue, 2, ours...)
	s.Lead = crossings(moments, unit) + " A solver that plans by its cutoff would search otherwise under a shorter one."
	s.Parts = []part{{Figures: []figure{{"anytime", "Best cost so far, as a mean over the test runs; no solution counts as 100%", c}}}}
	return s
}

// horizon is the effort of a whole test run, and its unit.
func (e *evidence) horizon(pairs []objective.Pair) (longest float64, unit string) {
	unit = "s"
	for _, program := range e.setup.Programs {
		if program.CountsEffort() {
			unit = "steps"
		}
	}
	if cutoff := cmp.Or(e.setup.TestCutoff, e.setup.Cutoff); len(e.setup.Programs) < len(e.setup.Space.Families()) || len(e.setup.Programs) == 0 {
		return cutoff.Amount, string(cutoff.Unit) // the work of a built-in family is in ticks, whatever the cutoff
	}
	for _, p := range pairs {
		for _, r := range slices.Concat(p.Ours, p.Baseline) {
			longest = max(longest, r.Work)
		}
	}
	return longest, unit
}

func momentsOf(pairs []objective.Pair, horizon float64) []moment {
	moments := make([]moment, anytimeSteps+1)
	for i := range moments {
		moments[i].effort = horizon * math.Pow(10, anytimeDecades*(float64(i)/anytimeSteps-1))
	}
	for _, p := range pairs {
		best, runs := math.Inf(1), [][]objective.Point{}
		for _, r := range slices.Concat(p.Ours, p.Baseline) {
			points := r.Progress.Points()
			if runs = append(runs, points); len(points) > 0 {
				best = min(best, points[len(points)-1].Value)
			}
		}
		for i := range moments {
			m, gaps := &moments[i], make([]float64, len(runs))
			for k, points := range runs {
				gaps[k] = gapAt(points, m.effort, best)
			}
			m.ours, m.baseline = append(m.ours, stat.Mean(gaps[:len(p.Ours)], nil)), append(m.baseline, stat.Mean(gaps[len(p.Ours):], nil))
		}
	}
	return moments
}

func gapAt(points []objective.Point, effort, best float64) float64 {
	for _, p := range slices.Backward(points) {
		if p.Effort <= effort {
			return objective.Objective{}.Losses([]objective.Result{{Value: p.Value}, {Value: best}}, math.NaN())[0]
		}
	}
	return 1
}

// crossings says who is ahead when. Only a lead of two standard errors counts, or noise would cross the curves many times.
func crossings(moments []moment, unit string) string {
	const clearLead = 2
	var stretches []string
	leader, since, before := "", 0.0, 0.0
	for _, m := range moments {
		lead := stat.Mean(m.baseline, nil) - stat.Mean(m.ours, nil)
		if lead*before <= 0 {
			since = m.effort
		}
		now := "the table"
		if before = lead; lead < 0 {
			now = "the baseline"
		}
		switch {
		case now == leader || len(m.ours) < 2 || !(math.Abs(racing.PairedT(m.ours, m.baseline).Statistic) >= clearLead):
		case leader == "":
			leader, stretches = now, []string{now + " is ahead first"}
		default:
			leader, stretches = now, append(stretches, fmt.Sprintf("%s from about %s %s on", now, roughly(since), unit))
		}
	}
	switch len(stretches) {
	case 0:
		return "Neither curve is clearly ahead at any point."
	case 1:
		return "The curves do not clearly cross: wherever they differ, " + leader + " is ahead."
	}
	return "The curves cross: " + strings.Join(stretches, ", and ") + "."
}

// roughly keeps two digits.
func roughly(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64) // cannot fail on its own output
	return strconv.FormatFloat(x, 'g', -1, 64)
}
