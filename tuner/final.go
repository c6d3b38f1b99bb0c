package tuner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"racetune/racing"
	"racetune/space"
	"racetune/tuner/internal/model"
)

const (
	maxFinalists  = 5
	disasterProof = 30  // blocks before the first test, where runs can be disasters
	misfit        = 0.1 // the error in a finalist's loss that the model cannot see
)

// A final is the race among the model's favourites. A few dozen runs cannot
// match all that the model has seen, so its opinion counts as a prior; but
// whoever the race drops has lost, whatever the model says.
type final struct {
	*contest
	expected  []float64 // each finalist's loss by the model
	variance  []float64
	converged bool
}

func (g *guided) newFinal(left int) *final {
	field := g.finalists(min(max(left/12, 2), maxFinalists))
	options := racing.Options{Horizon: max(left/2, 5)}
	if g.hasDisasters() {
		// In a short race a finalist may well escape its rare disasters, and a t test would crown it.
		options.First, options.Horizon = disasterProof, max(options.Horizon, disasterProof)
	}
	f := &final{contest: newContest(g.ledger, g.brief, g.rng, field, options)}
	f.converged = g.belief.converged()
	m := g.belief.model
	for _, e := range field {
		f.expected = append(f.expected, m.Mean().At(e.point))
		doubt := m.Doubt(e.point, field[0].point)
		f.variance = append(f.variance, doubt*doubt+misfit*misfit)
	}
	return f
}

// finalists picks the model's favourite, the winner of an earlier final, the
// best start, and then the rivals with the best chance of beating the favourite.
func (g *guided) finalists(most int) []entry {
	b := g.belief
	allowance := b.allowance()
	field := []entry{b.tidy(b.peaks[0], allowance)}
	if g.final != nil {
		field = appendNew(field, g.leader)
	}
	if start, ok := b.hopefulStart(g.starts, field[0]); ok {
		field = appendNew(field, b.asRival(start, allowance))
	}
	rivals := slices.Concat(g.starts, b.elites)
	for _, x := range b.peaks[1:] {
		rivals = append(rivals, b.at(x))
	}
	for range 2 * most {
		rivals = append(rivals, b.at(b.climb(b.model.Draw(g.rng, 0.5))))
	}
	for len(field) < most && len(rivals) > 0 {
		promise := make([]float64, len(rivals))
		for i, e := range rivals {
			promise[i] = b.promise(e, field)
		}
		i := slices.Index(promise, slices.Max(promise))
		field, rivals = appendNew(field, b.asRival(rivals[i], allowance)), slices.Delete(rivals, i, i+1)
	}
	return field
}

// asRival tidies all but the user's own starts. Otherwise luck could crown a
// copy of the favourite with an idle parameter changed.
func (b *belief) asRival(e entry, allowance float64) entry {
	if slices.ContainsFunc(b.Start, func(c space.Config) bool { return entryOf(c).id == e.id }) {
		return e
	}
	return b.tidy(e.point, 3*allowance)
}

// hopefulStart returns the best start, unless it is clearly worse than the favourite.
func (b *belief) hopefulStart(starts []entry, favourite entry) (entry, bool) {
	if len(starts) == 0 {
		return entry{}, false
	}
	mean := b.model.Mean()
	start := slices.MinFunc(starts, func(x, y entry) int { return cmp.Compare(mean.At(x.point), mean.At(y.point)) })
	return start, mean.At(start.point)-mean.At(favourite.point) < 3*b.model.Doubt(start.point, favourite.point)
}

// promise is an optimistic view of how much better e is than the field. A
// near copy of a finalist has none.
func (b *belief) promise(e entry, field []entry) float64 {
	doubt := math.Inf(1)
	for _, other := range field {
		doubt = min(doubt, b.model.Doubt(e.point, other.point))
	}
	if doubt == 0 {
		return math.Inf(-1)
	}
	return 2.5*doubt - b.model.Mean().At(e.point)
}

// standing orders the finalists that have run: the survivors first, and each
// group by the loss that best explains both the prior and the race's results.
func (f *final) standing() []int {
	var heats []*heat
	var entrants []int
	for _, r := range f.rounds {
		known, results := f.outcome(r.block, r.entrants)
		heats, entrants = append(heats, &heat{instance: r.instance, results: results}), append(entrants, known...)
	}
	pairs := f.compare(heats)
	for i, p := range pairs {
		pairs[i].Winner, pairs[i].Loser = int32(entrants[p.Winner]), int32(entrants[p.Loser])
		// Among finalists noise dominates, and one disaster is luck more often than not.
		pairs[i].Weight = 0.4 * min(p.Weight, 0.8)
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
			f.emit(Dropped, f.class, f.field[i].config,
				fmt.Sprintf("estimated to be behind the winner when the budget ended, after %d runs each; no test separates them", f.settled))
		}
	}
}
