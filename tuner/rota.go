package tuner

import (
	"cmp"
	"math"
)

const (
	maxBlock     = 16
	openingShare = 0.05 // of the budget, spent before the model proposes
	maxOpening   = 500
)

// A rota is the state of the search's walk through the instances.
type rota struct {
	deck     *deck
	current  block
	filled   int     // trials on the current block
	opened   int     // blocks so far
	upcoming []block // dealt early, so that a scout's time is known when they open
}

// blockSize trades comparisons within an instance against the number of instances seen.
func (g *guided) blockSize(left int) int {
	return min(max((g.trials+left)/40, 5), maxBlock, cmp.Or(g.blockLimit, math.MaxInt))
}

// nextInSearch returns the next run of the search proper.
func (g *guided) nextInSearch(left int) (entry, block, bool) {
	if e, b, ok := g.scout(left); ok {
		return e, b, true
	}
	if g.rota.opened == 0 || g.rota.filled >= g.blockSize(left) && g.startToRun(left) < 0 {
		g.openBlock()
	}
	e, ok := g.proposal(left)
	if !ok && g.rota.filled > 0 {
		g.openBlock()
		e, ok = g.proposal(left)
	}
	if !ok {
		return g.anyNewRun()
	}
	g.rota.filled++
	return e, g.rota.current, true
}

// scout runs the leader on an instance some time before its block opens, so
// that the block's runs can be capped from the first. It waits for a leader
// that the model has chosen.
func (g *guided) scout(left int) (entry, block, bool) {
	ahead := min(g.Window/g.blockSize(left)+2, left/g.blockSize(left), g.seen/g.blockSize(left))
	for g.caps.enabled() && len(g.rota.upcoming) < ahead {
		b := g.dealBlock()
		g.rota.upcoming = append(g.rota.upcoming, b)
		if g.isNew(g.leader, b) {
			return g.leader, b, true
		}
	}
	return entry{}, block{}, false
}

// dealBlock mostly passes over instances on which all runs tie or fail.
func (g *guided) dealBlock() block {
	b := g.rota.deck.deal()
	for g.mute(b.instance) && g.rng.IntN(5) > 0 {
		b = g.rota.deck.deal()
	}
	return b
}

func (g *guided) openBlock() {
	r := &g.rota
	if len(r.upcoming) == 0 {
		r.upcoming = append(r.upcoming, g.dealBlock())
	}
	r.current, r.upcoming, r.filled = r.upcoming[0], r.upcoming[1:], 0
	r.opened++
}

func (g *guided) isNew(e entry, b block) bool { return !g.asked[g.cell(e, b)] }

// startToRun finds a start that the current block still lacks, or returns -1.
// The starts are in the first block, and in up to three more if that is cheap.
func (g *guided) startToRun(left int) int {
	for i, e := range g.untried {
		if g.rota.opened <= min(max((g.trials+left)/(12*len(g.untried)), 1), 4) && g.isNew(e, g.rota.current) {
			return i
		}
	}
	return -1
}

// proposal returns a configuration that is new to the current block. It fails
// if the model insists on those that are there already.
func (g *guided) proposal(left int) (entry, bool) {
	if i := g.startToRun(left); i >= 0 {
		return g.untried[i], true
	}
	for len(g.probes) > 0 {
		e := g.probes[0]
		if g.probes = g.probes[1:]; g.isNew(e, g.rota.current) {
			return e, true
		}
	}
	known := max(g.trials, g.seen)
	progress := float64(known) / float64(known+left)
	tries := 3
	if g.rota.filled < 2 || g.Deterministic {
		tries = 10 // a block of one teaches nothing
	}
	for try := range tries {
		var e entry
		if progress < openingShare && known < maxOpening || g.belief.fitted == 0 {
			e = g.belief.explore()
		} else {
			e = g.belief.propose(progress, try)
		}
		if g.isNew(e, g.rota.current) {
			return e, true
		}
	}
	return entry{}, false
}

// anyNewRun draws until it finds a run that has not been made. It draws often
// enough that failure means a deterministic target has nothing left to show.
func (g *guided) anyNewRun() (entry, block, bool) {
	for range 200 + 20*len(g.runs) {
		e := g.sample(g.rng)
		for range g.instances {
			if g.isNew(e, g.rota.current) {
				g.rota.filled++
				return e, g.rota.current, true
			}
			g.openBlock()
		}
	}
	return entry{}, block{}, false
}
