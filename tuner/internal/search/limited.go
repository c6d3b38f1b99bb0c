package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/tuner/internal/model"
)

// The constants of a search under limits. A level's unit is a fifth of the spread of all runs.
const (
	// The penalty grows by a factor until the optimum is within a tolerance of the limits.
	softest, stiffest, stiffening = 1, 1 << 14, 4
	roughly, exactly              = 0.2, 0.02
	mostShifts                    = 12
	// Proposals keep so many standard errors within a limit, which is where the answer will lie.
	proposalMargin = 2
	// leastError stands for the regression's misfit where runs have no noise.
	leastError = 0.03
	// The noise at a limit is that of this share of the runs.
	nearShare = 0.3
)

// limited is the guided search under limits, with a trade-off, or both. A regression predicts each
// measure, and the surrogate gets a penalty for going beyond a level of it. A trade-off is
// one more limit, whose level changes from block to block: the ε-constraint method.
type limited struct {
	*guided
	plain    *model.Model  // the surrogate's, without a penalty
	required []*regression // one for each limit
	// margins holds each limit's level, and the standard error with which the final runs will know it.
	margins []margin
	front   *front // nil without a trade-off
	level   float64
	aimed   int // the block for which the level was drawn
	total   int // of the trials, as last known
	check   *check
	proven  exactIncumbent // among those that meet the limits
}

type margin struct{ level, stderr float64 }

// A ceiling is the highest level that a regression may predict.
type ceiling struct {
	*regression
	level float64
}

func newLimited(j *Job, c Class) *limited {
	l := &limited{guided: newGuided(j, c), level: math.Inf(1)}
	for _, limit := range j.Require {
		l.required = append(l.required, &regression{Limit: limit})
	}
	if j.TradeOff != "" {
		l.front = newFront(j.TradeOff)
	}
	for _, e := range entriesOf(l.groups) {
		l.prove(e)
	}
	if l.surrogate.fitted > 0 {
		l.update()
	}
	return l
}

func (l *limited) Next(left int) (run.Trial, bool) {
	l.total = l.trials + left
	e, b, ok := l.nextInCheck(left)
	if !ok {
		if l.front != nil && l.plain != nil && l.aimed != l.schedule.opened {
			l.aimed, l.level = l.schedule.opened, l.front.levelAt((1+2*endShare)*l.rng.Float64()-endShare)
			l.aim()
		}
		if e, b, ok = l.nextInSearch(left); !ok {
			l.exhausted = true
			return run.Trial{}, false
		}
	}
	l.trials++
	return l.ask(e, b, 0), true // a capped run would not show its measures
}

func (l *limited) Observe(r Run) {
	if !l.record(r) {
		return
	}
	l.prove(entryOf(r.Config))
	if l.check == nil && l.surrogate.keepUp() {
		l.update()
	}
}

func (l *limited) prove(e entry) {
	if l.Deterministic && l.meets(e, 0) {
		l.proven.consider(l.history, l.Instances, e)
	}
}

// update follows a new fit of the surrogate.
func (l *limited) update() {
	b := l.surrogate
	l.plain, l.margins = b.model, nil
	for _, r := range l.required {
		r.fit(b)
		level, spread := r.boundary()
		l.margins = append(l.margins, margin{level, max(l.expectedError(spread), leastError)})
	}
	ceilings := l.ceilings(proposalMargin, math.Inf(1))
	if l.front != nil {
		l.front.fit(b, func(point int) bool { return excessAt(ceilings, point) == 0 })
	}
	best := b.last.entries[l.bestPoint(ceilings)]
	if l.aim(); l.trials > 0 || len(l.Incumbents) == 0 {
		l.lead(best, fmt.Sprintf("best within the limits by a model of %d runs", b.fitted))
	}
}

// ceilings keeps so many standard errors within each limit, and to a level of the trade-off.
func (l *limited) ceilings(stderrs, level float64) []ceiling {
	var ceilings []ceiling
	for i, m := range l.margins {
		ceilings = append(ceilings, ceiling{l.required[i], m.level - stderrs*m.stderr})
	}
	if !math.IsInf(level, 1) {
		ceilings = append(ceilings, ceiling{l.front.measure, level})
	}
	return ceilings
}

// excess is the sum of the squared distances by which x lies above the ceilings.
func excess(ceilings []ceiling, x model.Point) (sum float64) {
	for _, c := range ceilings {
		over := max(c.at(x)-c.level, 0)
		sum += over * over
	}
	return sum
}

// excessAt is excess at a point of the surrogate's fit.
func excessAt(ceilings []ceiling, point int) (sum float64) {
	for _, c := range ceilings {
		over := max(c.atPoints[point]-c.level, 0)
		sum += over * over
	}
	return sum
}

// bestPoint finds the best that has run below the ceilings, or else the nearest to them.
func (l *limited) bestPoint(ceilings []ceiling) (best int) {
	losses := l.plain.Losses()
	for i := range losses {
		if cmp.Or(cmp.Compare(excessAt(ceilings, i), excessAt(ceilings, best)), cmp.Compare(losses[i], losses[best])) < 0 {
			best = i
		}
	}
	return best
}

// aim points the proposals at the present level.
func (l *limited) aim() {
	b, ceilings := l.surrogate, l.ceilings(proposalMargin, l.level)
	l.constrain(ceilings)
	l.queued = []entry{b.round(b.optima[0])}
}

// constrain gives the surrogate the softest penalty that roughly holds its optimum, and returns the stiffness.
// A stiffer one would keep local searches from sliding along the limit.
func (l *limited) constrain(ceilings []ceiling) float64 {
	b := l.surrogate
	for x, stiffness := b.last.points[l.bestPoint(ceilings)], float64(softest); ; stiffness *= stiffening {
		l.penalise(ceilings, stiffness)
		if x = b.polish(b.model.Mean(), x); excess(ceilings, x) <= roughly*roughly || stiffness >= stiffest {
			b.findOptima()
			return stiffness
		}
	}
}

// optimum is the plainest best configuration below the ceilings, by the method of multipliers.
func (l *limited) optimum(ceilings []ceiling) entry {
	b, stiffness := l.surrogate, l.constrain(ceilings)
	x, shifted := b.optima[0], slices.Clone(ceilings)
	for try := 0; try < mostShifts && excess(ceilings, x) > exactly*exactly; try++ {
		for i, c := range ceilings {
			shifted[i].level -= max(c.at(x)-c.level, 0)
		}
		l.penalise(shifted, stiffness)
		x = b.polish(b.model.Mean(), x)
	}
	// Many changes that each lack evidence can add up, and no race among variants would mend that here.
	if e, mean := b.simplify(x), b.model.Mean(); mean.At(e.point) < mean.At(x)+misfit && excess(ceilings, e.point) <= exactly*exactly {
		return e
	}
	return b.round(x)
}

func (l *limited) penalise(ceilings []ceiling, stiffness float64) {
	p := model.Penalty{At: func(x model.Point) float64 { return stiffness * excess(ceilings, x) }}
	for i := range l.plain.Losses() {
		p.AtPoints = append(p.AtPoints, stiffness*excessAt(ceilings, i))
	}
	// A fit may run beside the search, so it gets regressions that stay as they are.
	required, steps := l.ceilings(proposalMargin, math.Inf(1)), l.front.snapshot()
	for i, c := range required {
		required[i].regression = new(*c.regression)
	}
	p.Focus = func(x model.Point) float64 { return softest*excess(required, x) - steps.bestLoss(x) }
	l.surrogate.model = l.plain.Penalised(p)
}

func (l *limited) Row() Row {
	ranked := l.ranked(0)
	list := make([]Candidate, len(ranked))
	for i, e := range ranked {
		list[i] = Candidate{Config: e.config, Runs: l.runs(e), Behind: l.gap(e, ranked[0])}
	}
	// What may break a limit is no runner-up, and a front has its own list.
	others := slices.DeleteFunc(list[1:], func(c Candidate) bool { return l.front != nil || !l.meets(entryOf(c.Config), 0) })
	list = list[:1+len(others)]
	list = l.honest(l.proven.overrule(l.history, l.Instances, list), l.Baseline)
	best := entryOf(list[0].Config)
	row := Row{Class: l.Number, Instances: l.Instances, Best: list[0], RunnersUp: list[1:], Stalled: l.stalled()}
	for _, limit := range l.Require {
		row.Estimates = append(row.Estimates, l.estimate(best, limit.Measure))
	}
	if l.front != nil && l.check != nil {
		row.Front = l.measuredFront(best)
	}
	if l.exhausted {
		row.Advice = append(row.Advice, NothingLeft)
	}
	return row
}

// gap is how much worse a is than b on their common blocks, as a share of the objective.
func (l *limited) gap(a, b entry) float64 {
	sum, n := 0.0, 0.0
	for _, on := range l.blocks[a.id] {
		if theirs, ok := l.results[cell{b.id, on}]; ok {
			sum, n = sum+l.behind(on.instance, l.results[cell{a.id, on}], theirs), n+1
		}
	}
	return sum / max(n, 1)
}

// estimate describes what a configuration's own runs show of a measure.
func (l *limited) estimate(e entry, measure string) objective.Estimate {
	var units [][]objective.Result
	unitOf := map[int]int{}
	for _, on := range l.blocks[e.id] {
		if _, known := unitOf[on.instance]; !known || !l.byInstance() {
			unitOf[on.instance], units = len(units), append(units, nil)
		}
		units[unitOf[on.instance]] = append(units[unitOf[on.instance]], l.results[cell{e.id, on}])
	}
	estimate := l.Objective.Estimate(measure, units)
	estimate.Exact = l.Deterministic && !l.byInstance() && estimate.N == len(l.Instances)
	return estimate
}

func (l *limited) byInstance() bool { return len(l.Instances) >= objective.FewestSampled }

// meets reports whether a configuration's runs show that it keeps all limits, or would if so many more were like them.
func (l *limited) meets(e entry, more int) bool {
	return !slices.ContainsFunc(l.Require, func(limit objective.Limit) bool {
		estimate := l.estimate(e, limit.Measure)
		if estimate.N > 1 {
			estimate.N = l.units(estimate.N + more)
		}
		return limit.Confidence(estimate) < objective.Sure
	})
}

// units is the amount of evidence in so many runs.
func (l *limited) units(runs int) int {
	if l.byInstance() {
		return min(runs, len(l.Instances))
	}
	return runs
}

// expectedError is the standard error of a winner's mean, for runs of some spread.
func (l *limited) expectedError(spread float64) float64 {
	if l.Deterministic && !l.byInstance() {
		return 0
	}
	field := checkedField
	if l.front != nil {
		field = frontField
	}
	return spread / math.Sqrt(float64(l.units(max(l.checkRuns()/field, minHorizon))))
}
