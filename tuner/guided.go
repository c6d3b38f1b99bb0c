package tuner

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/tuner/internal/model"
)

const (
	finalShare = 0.05 // of the budget
	maxFinal   = 1000
)

// guided is the Model strategy. It runs many configurations once each, in
// blocks on one instance and seed, where a model of all runs suggests them.
// The last few runs go to a race among the model's favourites.
type guided struct {
	*ledger
	brief
	rng     *rand.Rand
	caps    *capper
	starts  []entry
	untried []entry // the starts that the evidence does not cover
	belief  *belief
	rota    rota
	trials  int     // asked for so far
	probes  []entry // to run before any other proposal
	final   *final
	leader  entry
	exact   champion

	spent     bool // the last trial has been asked for
	exhausted bool // a deterministic target has no run left to make
}

func newGuided(j *job, b brief) *guided {
	g := &guided{ledger: newLedger(j), brief: b, rng: j.random(), caps: newCapper(j)}
	for _, c := range b.start {
		g.starts = appendNew(g.starts, entryOf(c))
	}
	g.belief = newBelief(g.ledger, g.rng)
	g.rota = rota{deck: newDeck(g.rng, b.instances)}
	if g.leader = entryOf(j.home); len(g.starts) > 0 {
		g.leader = g.starts[0]
	}
	for _, run := range b.ownEvidence() {
		g.record(run)
	}
	g.untried = slices.DeleteFunc(slices.Clone(g.starts), func(e entry) bool { return g.runs[e.id] > 0 })
	if g.seen > 0 {
		g.belief.catchUp()
		g.follow()
	}
	return g
}

func (g *guided) next(left int) (Trial, bool) {
	e, b, racing := g.nextInFinal(left)
	if !racing {
		var ok bool
		if e, b, ok = g.nextInSearch(left); !ok {
			g.exhausted = true
			return Trial{}, false
		}
	}
	g.trials, g.spent = g.trials+1, left == 1
	if racing || g.trials <= len(g.untried) || e.id == g.leader.id && !holds(g.starts, e) {
		return g.ask(e, b, g.caps.limit(b.instance, raceSlack)), true
	}
	return g.ask(e, b, g.caps.gamble(b.instance)), true
}

// reserve is the number of runs kept for the final race.
func (g *guided) reserve(left int) int {
	total := g.trials + left
	if !model.Final.Used() || total+g.seen < 12 {
		return 0
	}
	runs := min(max(int(finalShare*float64(total)), min(total/4, 24)), maxFinal)
	if g.Deterministic {
		return min(max(runs, min(2*len(g.instances), total/4)), maxFinalists*len(g.instances))
	}
	return runs
}

func (g *guided) nextInFinal(left int) (entry, block, bool) {
	reserve := g.reserve(left)
	if left > 2*reserve {
		g.final = nil // the budget has grown
	}
	// A race that is won early makes room for another, against new rivals.
	if left <= reserve && g.belief.fitted > 0 && (g.final == nil || g.final.over() && left >= 12 && g.belief.fitted < g.seen) {
		g.belief.refit()
		g.follow()
		g.final = g.newFinal(left)
	}
	if g.final == nil {
		return entry{}, block{}, false
	}
	return g.final.next()
}

func (g *guided) observe(run Run) {
	if !g.record(run) {
		return
	}
	if g.final != nil {
		g.final.settle()
		if standing := g.final.standing(); len(standing) > 0 {
			g.lead(g.final.field[standing[0]], fmt.Sprintf("leads the final race after %d runs each", g.final.settled))
			if g.spent && len(g.results) == len(g.asked) {
				g.final.close(standing)
			}
		}
	} else if g.belief.keepUp() {
		g.follow()
	}
}

func (g *guided) record(run Run) bool {
	e := entryOf(run.Config)
	if !g.add(e, run) {
		return false
	}
	g.caps.observe(run)
	g.exact.consider(g.ledger, g.instances, e)
	return true
}

// follow takes up a new model.
func (g *guided) follow() {
	if g.final == nil {
		g.lead(g.belief.elites[0], fmt.Sprintf("best by a model of %d runs", g.belief.fitted))
		g.probes = []entry{g.belief.tidy(g.belief.peaks[0], 0)}
	}
}

func (g *guided) lead(e entry, evidence string) {
	if e.id != g.leader.id {
		g.leader = e
		g.emit(Leader, g.class, e.config, evidence)
	}
}

func (g *guided) row() Row {
	var list []Candidate
	if g.final != nil {
		list = g.final.candidates(g.final.standing())
	}
	if len(list) == 0 {
		list = g.belief.candidates(g.leader)
	}
	list = g.exact.overrule(g.ledger, g.instances, list)
	row := Row{Class: g.class, Instances: g.instances, Best: list[0], RunnersUp: list[1:],
		Advice: g.belief.edges(entryOf(list[0].Config))}
	switch {
	case g.exhausted:
		row.Advice = append(row.Advice, nothingLeft)
	case g.final != nil && g.final.converged:
		row.Advice = append(row.Advice, enoughBudget)
	}
	return row
}
