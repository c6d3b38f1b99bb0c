package search

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/internal/run"
)

// guided is the Model strategy. It runs many configurations once each, in
// blocks on one instance and seed, where a model of all runs suggests them.
// The last few runs go to a race among the model's favourites.
type guided struct {
	*history
	Class
	rng       *rand.Rand
	caps      *capper
	starts    []entry
	untried   []entry // the starts that the evidence does not cover
	surrogate *surrogate
	schedule  schedule
	trials    int     // asked for so far
	queued    []entry // to run before any other proposal
	final     *final
	incumbent entry
	exact     exactIncumbent

	spent     bool // the last trial has been asked for
	exhausted bool // a deterministic target has no run left to make
}

func newGuided(j *Job, b Class) *guided {
	g := &guided{history: newHistory(j), Class: b, rng: j.random(), caps: newCapper(j)}
	g.starts = b.startEntries()
	g.surrogate = newSurrogate(g.history, g.rng)
	g.schedule = schedule{order: newInstanceOrder(g.rng, b.Instances)}
	if g.incumbent = entryOf(j.fallback); len(g.starts) > 0 {
		g.incumbent = g.starts[0]
	}
	if len(b.Incumbents) > 0 {
		g.incumbent = entryOf(b.Incumbents[0])
	}
	for _, r := range b.ownEvidence() {
		g.record(r)
	}
	g.untried = slices.DeleteFunc(slices.Clone(g.starts), func(e entry) bool { return g.runs[e.id] > 0 })
	if g.seen > 0 {
		g.surrogate.catchUp()
		g.follow()
	}
	return g
}

func (g *guided) Next(left int) (run.Trial, bool) {
	e, b, racing := g.nextInFinal(left)
	if !racing {
		var ok bool
		if e, b, ok = g.nextInSearch(left); !ok {
			g.exhausted = true
			return run.Trial{}, false
		}
	}
	g.trials, g.spent = g.trials+1, left == 1
	if racing || g.trials <= len(g.untried) || e.id == g.incumbent.id && !holds(g.starts, e) {
		return g.ask(e, b, g.caps.limit(b.instance, raceSlack)), true
	}
	return g.ask(e, b, g.caps.proposalLimit(b.instance)), true
}

// reserve is the number of runs kept for the final race.
func (g *guided) reserve(left int) int {
	total := g.trials + left
	if total+g.seen < runsPerFinalist {
		return 0
	}
	most := int(maxFinalShare * float64(total))
	runs := min(max(int(finalShare*float64(total)), min(most, minFinal)), maxFinal)
	if g.Deterministic {
		return min(max(runs, min(2*len(g.Instances), most)), maxFinalists*len(g.Instances))
	}
	return runs
}

func (g *guided) nextInFinal(left int) (entry, block, bool) {
	reserve := g.reserve(left)
	if left > 2*reserve {
		g.final = nil // the budget has grown
	}
	// A race that is won early makes room for another, against new challengers.
	if left <= reserve && g.surrogate.fitted > 0 && (g.final == nil || g.final.over() && left >= runsPerFinalist && g.surrogate.fitted < g.seen) {
		g.surrogate.refit()
		g.follow()
		g.final = g.newFinal(left)
	}
	if g.final == nil {
		return entry{}, block{}, false
	}
	return g.final.next()
}

func (g *guided) Observe(r Run) {
	if !g.record(r) {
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
	} else if g.surrogate.keepUp() {
		g.follow()
	}
}

func (g *guided) record(r Run) bool {
	e := entryOf(r.Config)
	if !g.add(e, r) {
		return false
	}
	g.caps.observe(r)
	g.exact.consider(g.history, g.Instances, e)
	return true
}

// follow takes up a new model.
func (g *guided) follow() {
	if g.final == nil {
		if g.trials > 0 || len(g.Incumbents) == 0 { // old runs alone are no reason to give up an incumbent
			g.lead(g.surrogate.elites[0], fmt.Sprintf("best by a model of %d runs", g.surrogate.fitted))
		}
		g.queued = []entry{g.surrogate.simplify(g.surrogate.optima[0], 0)}
	}
}

func (g *guided) lead(e entry, evidence string) {
	if e.id != g.incumbent.id {
		g.incumbent = e
		g.Emit(Leader, g.Number, e.config, evidence)
	}
}

func (g *guided) Row() Row {
	var list []Candidate
	if g.final != nil {
		list = g.final.candidates(g.final.standing())
	}
	if len(list) == 0 {
		list = g.surrogate.candidates(g.incumbent)
	}
	list = g.exact.overrule(g.history, g.Instances, list)
	row := Row{Class: g.Number, Instances: g.Instances, Best: list[0], RunnersUp: list[1:],
		Advice: g.surrogate.edges(entryOf(list[0].Config))}
	switch {
	case g.exhausted:
		row.Advice = append(row.Advice, nothingLeft)
	case g.final != nil && g.final.converged:
		row.Advice = append(row.Advice, enoughBudget)
	}
	return row
}
