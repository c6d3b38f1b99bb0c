package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"racetune/racing"
	"racetune/space"
	"racetune/tuner/internal/model"
)

// A final is the race among the model's favourites. A few dozen runs cannot
// match all that the model has seen, so its opinion counts as a prior; but
// whoever the race drops has lost, whatever the model says.
type final struct {
	*race
	expected  []float64 // each finalist's loss by the model
	variance  []float64
	converged bool
}

func (g *guided) newFinal(left int) *final {
	field := g.finalists(min(max(left/runsPerFinalist, 2), maxFinalists))
	options := racing.Options{Horizon: max(left/2, minHorizon)}
	if g.hasDisasters() {
		options.First, options.Horizon = disasterProof, max(options.Horizon, disasterProof)
	}
	f := &final{race: newRace(g.history, g.Class, g.rng, field, options)}
	f.converged = g.surrogate.converged()
	m := g.surrogate.model
	for _, e := range field {
		f.expected = append(f.expected, m.Mean().At(e.point))
		stderr := m.StdErr(e.point, field[0].point)
		f.variance = append(f.variance, stderr*stderr+misfit*misfit)
	}
	return f
}

// finalists picks the model's favourite, the earlier winners, the
// best start, and then the challengers with the best chance of beating the favourite.
func (g *guided) finalists(most int) []entry {
	b := g.surrogate
	allowance := b.allowance()
	field := []entry{b.simplify(b.optima[0], allowance)}
	if g.final != nil {
		field = appendNew(field, g.incumbent)
	}
	for _, e := range entriesFor(g.Incumbents) {
		if len(field) < most && g.final == nil {
			field = appendNew(field, e)
		}
	}
	if start, ok := b.hopefulStart(g.starts, field[0]); ok {
		field = appendNew(field, b.asChallenger(start, allowance))
	}
	challengers := slices.Concat(g.starts, b.elites)
	for _, x := range b.optima[1:] {
		challengers = append(challengers, b.at(x))
	}
	for range 2 * most {
		challengers = append(challengers, b.at(b.climb(b.model.Draw(g.rng, challengerSpread))))
	}
	for len(field) < most && len(challengers) > 0 {
		promise := make([]float64, len(challengers))
		for i, e := range challengers {
			promise[i] = b.promise(e, field)
		}
		i := slices.Index(promise, slices.Max(promise))
		field, challengers = appendNew(field, b.asChallenger(challengers[i], allowance)), slices.Delete(challengers, i, i+1)
	}
	return field
}

// asChallenger simplifies all but the user's own starts.
func (b *surrogate) asChallenger(e entry, allowance float64) entry {
	if slices.ContainsFunc(b.Start, func(c space.Config) bool { return entryOf(c).id == e.id }) {
		return e
	}
	return b.simplify(e.point, challengerAllowance*allowance)
}

// hopefulStart returns the best start, unless it is clearly worse than the favourite.
func (b *surrogate) hopefulStart(starts []entry, favourite entry) (entry, bool) {
	if len(starts) == 0 {
		return entry{}, false
	}
	mean := b.model.Mean()
	start := slices.MinFunc(starts, func(x, y entry) int { return cmp.Compare(mean.At(x.point), mean.At(y.point)) })
	return start, mean.At(start.point)-mean.At(favourite.point) < hopeless*b.model.StdErr(start.point, favourite.point)
}

// promise is an optimistic view of how much better e is than the field. A
// near copy of a finalist has none.
func (b *surrogate) promise(e entry, field []entry) float64 {
	stderr := math.Inf(1)
	for _, other := range field {
		stderr = min(stderr, b.model.StdErr(e.point, other.point))
	}
	if stderr == 0 {
		return math.Inf(-1)
	}
	return optimism*stderr - b.model.Mean().At(e.point)
}

// standing orders the finalists that have run: the survivors first, and each
// group by the loss that best explains both the prior and the race's results.
func (f *final) standing() []int {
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
	losses := model.Revise(f.expected, f.variance, pairs)
	var order []int
	for i, e := range f.field {
		if f.runs[e.id] > 0 {
			order = append(order, i)
		} else if i == 0 {
			return nil
		}
	}
	dropped := func(i int) int {
		if slices.Contains(f.alive, i) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(dropped(a)-dropped(b), cmp.Compare(losses[a], losses[b])) })
	return order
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
