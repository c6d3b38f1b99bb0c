// Package amls is Adaptive Memory-based Local Search (Lü and Hao, Applied Soft Computing, 2012).
//
// The paper minimises its score. Here, as in all families, a higher score is better.
package amls

import (
	"cmp"
	"slices"

	"racetune/solvers/internal/search"
	"racetune/space"
)

type solver struct {
	*search.State
	randomTies bool
	tl, tr     int
	tp, wpMax  float64

	tabuUntil   []uint64 // by variable: the first value of Flips at which it is free
	memory      memory
	noise       search.AdaptiveNoise // p; wp follows the same rule, so it is always wpMax times p
	bestPenalty int64

	aspired, walked, seconds uint64
}

// unboundedRound is the paper's Maxsteps in a run with no cutoff to divide.
const unboundedRound = 100_000

// run is the paper's Algorithm 1.
func run(s *search.State, config space.Config) {
	s.Track(search.Criticals)
	s.Randomize()
	a := solver{
		State:      s,
		randomTies: config.Text("variant") == "amls2",
		tl:         config.Int("tl"), tr: max(config.Int("tr"), 1),
		tp: config.Float("tp"), wpMax: config.Float("wp_max"),
		tabuUntil:   search.Scratch[uint64](s, s.Variables()),
		memory:      newMemory(s),
		bestPenalty: s.Penalty(),
	}
	theta, phi, maxpert := config.Float("theta"), config.Float("phi"), max(config.Int("maxpert"), 1)
	perturbation := newPerturbation(s, config)

	for round := 1; s.Running(); round++ {
		a.noise = search.NewAdaptiveNoise(s, theta, phi)
		start, end := s.Flips(), float64(round)/float64(maxpert)
		for s.Running() {
			a.flip(a.pick(), a.tenure())
			a.noise.Adapt(s)
			if maxpert > 1 && s.Progress(unboundedRound*uint64(maxpert)) >= end {
				break
			}
		}
		perturbation.apply(&a, s.Flips()-start)
	}
	s.Report("aspiration_share", s.PerFlip(a.aspired), "share of the steps that flipped a tabu variable for a new best")
	s.Report("walk_share", s.PerFlip(a.walked), "share of the steps that were a random walk")
	s.Report("second_share", s.PerFlip(a.seconds), "share of the steps in which the penalty chose the second best")
}

// pick is the paper's Algorithm 2.
func (a *solver) pick() search.Var {
	m := a.survey()
	switch {
	case m.best.v == search.None: // all are tabu, which the paper leaves open
		return a.oldestCritical()
	case m.tabu.score > m.best.score && a.Penalty()-m.tabu.score < a.bestPenalty:
		a.aspired++
		return m.tabu.v
	case m.best.score > 0:
		return m.best.v
	case a.Chance(a.wpMax * a.noise.Level):
		a.walked++
		return a.randomFree()
	// Line 17 of the algorithm says "least recently flipped"; the text, and Novelty, mean the most.
	case m.second.v != search.None && a.LastFlip(m.best.v) == m.latest && a.Chance(a.noise.Level) &&
		a.memory.penalty(a.State, m.second.v) < a.memory.penalty(a.State, m.best.v):
		a.seconds++
		return m.second.v
	}
	return m.best.v
}

// tenure is equation 6 or 7, as the number of coming steps. Of tl and tp, the inactive one is 0.
// The paper's Table 5 fits best if rand(15) starts at 0, and the flip's own step counts as the first.
func (a *solver) tenure() uint64 {
	return uint64(max(a.tl+int(a.tp*float64(len(a.Critical())))+a.Below(a.tr)-1, 0))
}

func (a *solver) flip(v search.Var, tenure uint64) {
	a.Flip(v)
	a.tabuUntil[v] = a.Flips() + tenure
	a.memory.note(a.State, v)
	a.bestPenalty = min(a.bestPenalty, a.Penalty())
}

func (a *solver) isTabu(v search.Var) bool { return a.Flips() < a.tabuUntil[v] }

// randomFree returns a variable of a false clause that is not tabu. There must be one.
func (a *solver) randomFree() search.Var {
	for {
		a.Spend(1)
		if v := a.RandomOf(a.Critical()); !a.isTabu(v) {
			return v
		}
	}
}

func (a *solver) oldestCritical() search.Var {
	a.Spend(len(a.Critical()))
	return slices.MinFunc(a.Critical(), func(u, v search.Var) int { return cmp.Compare(a.LastFlip(u), a.LastFlip(v)) })
}
