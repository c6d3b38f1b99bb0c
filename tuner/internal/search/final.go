package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"racetune/racing"
	"racetune/tuner/internal/model"
)

// A final is the race that picks the answer. A few dozen runs cannot match all that the model has
// seen, so its opinion counts as a prior. But what is measured overrules it: whoever the race drops
// has lost, and so has whoever fails or is behind the baseline.
type final struct {
	*race
	expected []float64 // each finalist's loss by the model
	variance []float64
	prior    []float64 // the z score of each one's lead over the baseline, by the model
	suspects []int     // the instances on which a winner must have worked
}

func (g *guided) newFinal(left int) *final {
	suspects := g.suspects(g.lost)
	b := g.surrogate
	if len(suspects) > 0 {
		b = b.withoutFailures()
	}
	options := racing.Options{Horizon: max(left/2, minHorizon)}
	if b.erratic {
		options.First, options.Horizon = disasterProof, max(options.Horizon, disasterProof)
	}
	field := g.finalists(b, min(max(left/max(runsPerFinalist, options.First), 2), maxFinalists), suspects)
	f := &final{race: newRace(g.history, g.Class, g.rng, field, options)}
	f.cover = min(len(g.Instances), coveredInstances)
	f.order.first = suspects[:min(len(suspects), coveredInstances/2)]
	f.suspects = suspects[:min(len(suspects), len(g.lost), maxSuspects)]
	m := b.model
	for _, e := range field {
		stderr := m.StdErr(e.point, field[0].point)
		f.expected, f.variance = append(f.expected, m.Mean().At(e.point)), append(f.variance, stderr*stderr+misfit*misfit)
		if g.hasBaseline() {
			f.prior = append(f.prior, (m.Mean().At(g.baseline.point)-m.Mean().At(e.point))/math.Hypot(m.StdErr(e.point, g.baseline.point), misfit))
		}
	}
	return f
}

func (g *guided) hasBaseline() bool { return !g.Baseline.IsZero() }

// disqualified reports whether a configuration fails more often than the baseline's own failures explain.
func (g *guided) disqualified(e entry) bool {
	return g.failures.refuted[e.id] || g.failureRate(e) > failureSlack*g.failureRate(g.baseline)
}

// standing orders the finalists that have run: the winner, then the survivors, and each
// group by the loss that best explains both the prior and the race's results.
func (g *guided) standing() []int {
	f := g.final
	losses := f.revised()
	var order []int
	for i, e := range f.field {
		if f.runs(e) > 0 {
			order = append(order, i)
		} else if i == 0 {
			return nil
		}
	}
	last := func(behind bool) int {
		if behind {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(last(!g.mayWin(a))-last(!g.mayWin(b)), cmp.Compare(g.failureRate(f.field[a]), g.failureRate(f.field[b])),
			last(!slices.Contains(f.alive, a))-last(!slices.Contains(f.alive, b)), last(g.behindInMean(a))-last(g.behindInMean(b)), cmp.Compare(losses[a], losses[b]))
	})
	return order
}

// behindInMean reports whether disasters have put a finalist behind a survivor. The model would forgive them.
func (g *guided) behindInMean(i int) bool {
	f := g.final
	return g.surrogate.erratic && slices.ContainsFunc(f.alive, func(other int) bool {
		return TScore(g.savings(f.field[other], f.field[i])) > enoughEvidence
	})
}

// mayWin reports whether a finalist is sound, and has the evidence to take the baseline's place.
func (g *guided) mayWin(i int) bool {
	f, e := g.final, g.final.field[i]
	switch {
	case e.id == g.baseline.id:
		return true
	case g.disqualified(e) || slices.ContainsFunc(f.suspects, func(instance int) bool { return !g.ranOn(e, instance) }):
		return false
	case holds(g.unproven, e) && i > 0 && TScore(g.savings(e, f.field[0])) < jointEvidence:
		return false
	case !g.hasBaseline():
		return true
	}
	savings := g.savings(e, g.baseline)
	switch {
	case g.Deterministic && len(savings) == len(g.Instances):
		return floats.Sum(savings) > 0
	case priorWeight*f.prior[i] < enoughEvidence:
	case len(savings) < minHorizon && floats.Sum(savings) >= 0, g.surrogate.erratic && len(savings) < disasterProof:
		return true // the runs are too few to speak against the model
	}
	if len(savings) < 2 || floats.Sum(savings) <= 0 {
		return false
	}
	// A t score from a few runs means less, so it counts as the z score of the same p-value.
	z := -distuv.UnitNormal.Quantile(distuv.StudentsT{Sigma: 1, Nu: float64(len(savings) - 1)}.Survival(min(TScore(savings), math.MaxFloat32)))
	return z+priorWeight*max(f.prior[i], 0) >= enoughEvidence
}

// TScore is Student's statistic for a mean above zero.
func TScore(savings []float64) float64 {
	return racing.PairedT(savings, make([]float64, len(savings))).Statistic
}

// revised gives each finalist's loss after the race so far.
func (f *final) revised() []float64 {
	var groups []*group
	var entrants []int
	for _, r := range f.steps {
		known, results := f.outcome(r.block, r.entrants)
		groups, entrants = append(groups, &group{instance: r.instance, results: results}), append(entrants, known...)
	}
	pairs := f.compare(groups)
	for i, p := range pairs {
		pairs[i].Winner, pairs[i].Loser = int32(entrants[p.Winner]), int32(entrants[p.Loser])
		pairs[i].Weight = finalWeight * min(p.Weight, maxFinalWeight)
	}
	return model.Revise(f.expected, f.variance, pairs)
}

// close reports the survivors that did not win.
func (f *final) close(standing []int) {
	for _, i := range standing[1:] {
		if slices.Contains(f.alive, i) {
			f.Emit(Dropped, f.class, f.field[i].config,
				fmt.Sprintf("estimated to be behind the winner when the budget ended, after %d runs each; no test separates them", f.settled))
		}
	}
}
