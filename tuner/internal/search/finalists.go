package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/objective"
	"racetune/space"
)

// finalists picks the model's favourite, the baseline, the earlier winners, the best start,
// and then the challengers with the best chance of beating the favourite.
func (g *guided) finalists(b *surrogate, most int, suspects []int) []entry {
	var field []entry
	add := func(e entry) {
		if len(field) < most && !g.disqualified(e) {
			field = appendNew(field, e)
		}
	}
	if len(g.lost) == 0 {
		add(g.surrogate.simplify(g.surrogate.optima[0]))
	}
	if g.final != nil && g.incumbent.id != g.baseline.id {
		add(g.incumbent)
	}
	// A smooth model cannot see the edge of a region that fails. So the best that has worked where
	// others failed gets a place of its own, and once a finalist has failed, only such may follow.
	var challengers []entry
	if len(suspects) > 0 {
		challengers = b.soundOn(suspects[0])
		challengers = challengers[:min(len(challengers), 2*most)]
	}
	if len(challengers) > 0 {
		most = max(most, min(len(field)+2, maxFinalists))
		if e := b.asChallenger(challengers[0]); g.disqualified(e) {
			add(challengers[0])
		} else {
			add(e)
		}
	}
	if len(field) == 0 {
		field = append(field, g.incumbent)
	}
	if g.hasBaseline() && TScore(g.savings(field[0], g.baseline)) < settledScore {
		field = appendNew(field[:min(len(field), most-1)], g.baseline)
	}
	for _, e := range entriesFor(g.Incumbents) {
		if g.final == nil {
			add(e)
		}
	}
	if start, ok := g.provenStart(); ok && g.final == nil {
		add(start)
	} else if start, ok := b.hopefulStart(g.starts, field[0]); ok && start.id != g.baseline.id {
		add(b.asChallenger(start))
	}
	// Changes that no test shows singly may gain together. The surest few then get the rest of the race.
	few, mean := b.simplifyTo(b.optima[0], fewChanges), b.model.Mean()
	if len(suspects) == 0 && len(field) < most && !holds(field, few) && mean.At(field[0].point)-mean.At(few.point) > worthARace {
		g.unproven = appendNew(g.unproven, few)
		return append(field, few)
	}
	if len(g.lost) == 0 {
		challengers = slices.Concat(challengers, g.starts, b.elites, b.otherOptima(2*most))
	}
	for len(field) < most && len(challengers) > 0 {
		promise := make([]float64, len(challengers))
		for i, e := range challengers {
			promise[i] = b.promise(e, field)
		}
		i := floats.MaxIdx(promise)
		add(b.asChallenger(challengers[i]))
		challengers = slices.Delete(challengers, i, i+1)
	}
	// Where the model shows no change to be worth making, the race still measures the likeliest.
	for _, e := range slices.Concat([]entry{b.at(b.optima[0])}, b.elites) {
		if len(field) == 1 && len(g.lost) == 0 {
			add(b.simplifyTo(e.point, 1))
		}
	}
	return field
}

// otherOptima lists the mean's lesser optima, and those of so many narrow draws.
func (b *surrogate) otherOptima(draws int) []entry {
	var optima []entry
	for _, x := range b.optima[1:] {
		optima = append(optima, b.at(x))
	}
	for range draws {
		optima = append(optima, b.at(b.climb(b.model.Draw(b.rng, challengerSpread))))
	}
	return optima
}

// asChallenger simplifies all but the user's own starts.
func (b *surrogate) asChallenger(e entry) entry {
	if slices.ContainsFunc(b.presets, func(c space.Config) bool { return entryOf(c).id == e.id }) {
		return e
	}
	return b.simplify(e.point)
}

// provenStart returns a start that hardly any run on its instances has beaten. The
// model may rate it low, if its values are good only together.
func (g *guided) provenStart() (best entry, ok bool) {
	least := seldomBeaten
	for _, e := range g.starts {
		var beaten, compared float64
		for _, on := range g.blocks[e.id] {
			for _, h := range g.groups {
				for k := 0; h.instance == on.instance && k < len(h.results); k++ {
					if h.entries[k].id != e.id {
						compared++
						beaten += float64(1+cmp.Compare(objective.Compare(g.results[cell{e.id, on}], h.results[k]), 0)) / 2
					}
				}
			}
		}
		if e.id != g.baseline.id && beaten < least*compared {
			best, least, ok = e, beaten/compared, true
		}
	}
	return best, ok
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
