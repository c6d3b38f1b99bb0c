package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/tuner/internal/model"
)

// The check gets this share of the budget under limits, or for a front alone, and at most a third.
const (
	checkShare, frontShare, maxCheckShare = 0.2, 0.15, 1.0 / 3
	// With these shares of the check left, the models are fitted again, and then only two go on.
	refitAt, narrowAt = 0.65, 0.45
	// A winner gets about one part in so many of the check's runs.
	checkedField = 3
	// The candidates keep so many standard errors within the limits. It takes 1.7 to show that one is met.
	boldMargin, usualMargin, safeMargin = 1.5, 2.5, 4
)

// A check takes the place of the final race under limits, where the lowest cost need not win. It runs a few
// optima of the model on the same blocks, since only a configuration's own runs count as proof.
type check struct {
	field    []entry
	alive    []entry
	order    *instanceOrder
	blocks   []block
	runs     int // that it began with
	refitted int // the runs that were left at the last fit
}

func (l *limited) checkRuns() int {
	share, total := checkShare, float64(l.total+l.inherited)
	if len(l.Require) == 0 {
		share = frontShare
	}
	runs := min(max(int(share*total), minFinal), int(maxCheckShare*total), (l.total+1)/2, 2*maxFinal)
	if l.Deterministic {
		return min(runs, (frontField+1)*len(l.Instances))
	}
	return runs
}

func (l *limited) nextInCheck(left int) (entry, block, bool) {
	if left > 2*l.checkRuns() {
		l.check = nil // the budget has grown
	}
	if l.check == nil && left <= l.checkRuns() && l.plain != nil {
		l.beginCheck(left)
	}
	c := l.check
	for c != nil {
		if n := len(c.blocks); n > 0 {
			if i := slices.IndexFunc(c.alive, func(e entry) bool { return l.isNew(e, c.blocks[n-1]) }); i >= 0 {
				return c.alive[i], c.blocks[n-1], true
			}
		}
		if l.Deterministic && len(c.blocks) >= len(l.Instances) {
			break
		}
		if l.front == nil {
			l.review(left)
		}
		c.blocks = append(c.blocks, c.order.draw())
	}
	return entry{}, block{}, false
}

func (l *limited) beginCheck(left int) {
	l.surrogate.refit()
	l.update()
	c := &check{order: newInstanceOrder(l.rng, l.Instances), runs: left, refitted: left}
	fewestRuns := minHorizon
	if l.Deterministic {
		fewestRuns = min(fewestRuns, len(l.Instances))
	}
	if l.front != nil {
		c.field = l.frontCandidates(min(max(left/fewestRuns-1, 2), frontField))
	} else {
		c.field = appendNew([]entry{l.optimum(l.ceilings(safeMargin, math.Inf(1)))}, l.optimum(l.ceilings(boldMargin, math.Inf(1))))
	}
	for _, e := range entriesFor(l.Incumbents) {
		c.field = appendNew(c.field, e)
	}
	if l.hasBaseline() {
		c.field = appendNew(c.field, l.baseline)
	}
	c.alive, l.check = slices.Clone(c.field), c
	l.aim()
}

// review decides who runs on the next block. The check's first runs show where the regressions
// were off, so a new fit gives a better candidate. So it does later, if none looks like passing.
func (l *limited) review(left int) {
	c := l.check
	if float64(left) > refitAt*float64(c.runs) {
		return
	}
	ranked, margin := l.ranked(left/2), usualMargin
	lost := l.disqualified(ranked[0]) || !l.meets(ranked[0], left/2)
	if lost {
		margin = safeMargin
	}
	switch due := float64(c.refitted-left) >= (refitAt-narrowAt)*float64(c.runs); {
	case c.refitted == c.runs || due && lost && left >= runsPerFinalist:
		l.surrogate.refit()
		l.update()
		e := l.optimum(l.ceilings(margin, math.Inf(1)))
		c.field, c.alive, c.refitted = appendNew(c.field, e), appendNew(ranked[:min(len(ranked), 2)], e), left
	case due:
		c.alive = ranked[:min(len(ranked), 2)]
	}
}

// ranked orders the candidates that have run, supposing that each gets so many more runs. First come the sound
// ones that meet the limits, by their loss, and then the others by how far they are from that.
func (l *limited) ranked(more int) []entry {
	var field []entry
	if l.check != nil {
		field = slices.DeleteFunc(slices.Clone(l.check.field), func(e entry) bool { return l.runs(e) == 0 })
	}
	if l.proven.known {
		field = appendNew(field, l.proven.entry)
	}
	if len(field) == 0 || l.plain == nil {
		return append(field, l.incumbent)[:1]
	}
	losses, shortfalls := l.revised(field), map[fingerprint]float64{}
	for _, e := range field {
		shortfalls[e.id] = l.shortfall(e, more)
	}
	slices.SortStableFunc(field, func(a, b entry) int {
		return cmp.Or(cmp.Compare(shortfalls[a.id], shortfalls[b.id]), cmp.Compare(losses[a.id], losses[b.id]))
	})
	if at := slices.IndexFunc(field, func(e entry) bool { return e.id == l.baseline.id }); at > 0 && shortfalls[l.baseline.id] == 0 && !l.beatsBaseline(field[0]) {
		field = slices.Insert(slices.Delete(field, at, at+1), 0, l.baseline)
	}
	return field
}

// shortfall is 0 for a configuration that may win. It is up to 1 for one that keeps the limits
// without proof, more for one that breaks them, and infinite for one that fails.
func (l *limited) shortfall(e entry, more int) (worst float64) {
	switch {
	case l.disqualified(e):
		return math.Inf(1)
	case l.meets(e, more):
		return 0
	}
	for _, limit := range l.Require {
		estimate := l.estimate(e, limit.Measure)
		worst = max(worst, 1-limit.Confidence(estimate))
		if over := limit.Excess(estimate.Mean); over > 0 || estimate.N == 0 {
			worst = max(worst, 1+math.Abs(over)/cmp.Or(math.Abs(limit.Bound), 1))
		}
	}
	return worst
}

// revised gives each candidate's loss by the model and by the check's blocks together.
func (l *limited) revised(field []entry) map[fingerprint]float64 {
	var groups []*group
	var entrants []int32
	for i := 0; l.check != nil && i < len(l.check.blocks); i++ {
		g := &group{instance: l.check.blocks[i].instance}
		for k, e := range field {
			if r, ok := l.results[l.cell(e, l.check.blocks[i])]; ok {
				g.results, entrants = append(g.results, r), append(entrants, int32(k))
			}
		}
		groups = append(groups, g)
	}
	pairs := l.compare(groups)
	for i, p := range pairs {
		pairs[i] = model.Pair{Winner: entrants[p.Winner], Loser: entrants[p.Loser], Tie: p.Tie, Weight: finalWeight * min(p.Weight, maxFinalWeight)}
	}
	var expected, variances []float64
	for _, e := range field {
		stderr := l.plain.StdErr(e.point, field[0].point)
		expected, variances = append(expected, l.plain.Mean().At(e.point)), append(variances, stderr*stderr+misfit*misfit)
	}
	losses := map[fingerprint]float64{}
	for k, loss := range model.Revise(expected, variances, pairs) {
		losses[field[k].id] = loss
	}
	return losses
}

func (l *limited) beatsBaseline(e entry) bool {
	mean, savings := l.plain.Mean(), l.savings(e, l.baseline)
	prior := (mean.At(l.baseline.point) - mean.At(e.point)) / math.Hypot(l.plain.StdErr(e.point, l.baseline.point), misfit)
	return floats.Sum(savings) >= 0 && TScore(savings)+priorWeight*max(prior, 0) >= enoughEvidence
}
