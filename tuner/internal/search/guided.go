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
	inherited int     // the runs of Evidence
	trials    int     // asked for so far
	queued    []entry // to run before any other proposal
	baseline  entry   // zero without one
	lost      []entry // the finalists that have failed
	unproven  []entry // those with changes that the search has not shown to gain
	final     *final
	incumbent entry
	exact     exactIncumbent
	progress  progress

	spent     bool // the last trial has been asked for
	exhausted bool // a deterministic target has no run left to make
}

func newGuided(j *Job, b Class) *guided {
	g := &guided{history: newHistory(j), Class: b, rng: j.random(), caps: newCapper(j)}
	g.starts = b.startEntries()
	g.surrogate = newSurrogate(g.history, b.Baseline, g.rng)
	if g.hasBaseline() {
		g.baseline = entryOf(b.Baseline)
	}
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
	g.inherited = g.seen
	g.schedule.order.first = g.unseenFolders()
	g.untried = slices.DeleteFunc(slices.Clone(g.starts), func(e entry) bool { return g.runs(e) > 0 })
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
	if holds(g.schedule.variants, e) && g.runs(e) == 0 {
		return g.ask(e, b, 0), true // no run is like it, so none predicts its end
	}
	return g.propose(e, b, g.caps.proposalLimit(b.instance)), true
}

// reserve is the number of runs kept for the final race.
func (g *guided) reserve(left int) int {
	own := g.trials + left
	total := own + g.inherited
	if total < runsPerFinalist {
		return 0
	}
	most := min(int(maxFinalShare*float64(total)), (own+1)/2)
	least := minFinal
	if g.surrogate.erratic {
		least = erraticFinalists * disasterProof
	}
	runs := min(max(int(finalShare*float64(total)), least), most, maxFinal)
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
	if left <= reserve && g.surrogate.fitted > 0 && g.needsFinal(left) {
		g.surrogate.refit()
		g.follow()
		g.final = g.newFinal(left)
	}
	if g.final == nil {
		return entry{}, block{}, false
	}
	return g.final.next()
}

// needsFinal reports whether to start a race. One that is won early, or in which
// a finalist has failed, makes room for another against new challengers.
func (g *guided) needsFinal(left int) bool {
	if g.final == nil {
		return true
	}
	before := len(g.lost)
	for _, e := range g.final.field {
		if g.disqualified(e) {
			g.lost = appendNew(g.lost, e)
		}
	}
	return len(g.lost) > before && left >= minHorizon || g.final.over() && left >= runsPerFinalist && g.surrogate.fitted < g.seen
}

func (g *guided) Observe(r Run) {
	if !g.record(r) {
		return
	}
	if g.final != nil {
		g.final.settle()
		if standing := g.standing(); len(standing) > 0 {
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
		g.queued = []entry{g.surrogate.round(g.surrogate.optima[0])}
	}
}

func (g *guided) lead(e entry, evidence string) {
	g.noteProgress(e)
	if e.id != g.incumbent.id {
		g.incumbent = e
		g.Emit(Leader, g.Number, e.config, evidence)
	}
}

func (g *guided) Row() Row {
	var list []Candidate
	if g.final != nil {
		list = g.final.candidates(g.standing())
	}
	if len(list) > 0 && g.hasBaseline() && !g.mayWin(g.standing()[0]) { // the baseline had left the field
		list = slices.Insert(list, 0, Candidate{Config: g.Baseline, Runs: g.runs(g.baseline)})
	}
	if len(list) == 0 {
		list = g.surrogate.candidates(g.incumbent)
	}
	list = g.honest(g.exact.overrule(g.history, g.Instances, list), g.Baseline)
	row := Row{Class: g.Number, Instances: g.Instances, Best: list[0], RunnersUp: list[1:], Stalled: g.stalled(),
		Advice: g.surrogate.edges(entryOf(list[0].Config))}
	if g.final != nil {
		row.Ranges = g.surrogate.ranges(entryOf(row.Best.Config))
	}
	if g.exhausted {
		row.Advice = append(row.Advice, NothingLeft)
	}
	return row
}
