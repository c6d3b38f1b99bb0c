package irots

import (
	"racetune/solvers/internal/search"
	"racetune/space"
)

// tabuSearch makes the steps of Robust Tabu Search.
type tabuSearch struct {
	s          *search.State
	spread     float64
	staleAfter uint64

	meanTenure, tenure uint64
	nextDraw           uint64 // the step at which the tenure is drawn again
	bestPenalty        int64  // of the run
	ages               ageList

	aspired, forced uint64
}

func newTabuSearch(s *search.State, config space.Config) tabuSearch {
	return tabuSearch{
		s:           s,
		spread:      min(config.Float("spread"), 1),
		staleAfter:  steps(config.Float("stale") * float64(s.Variables())),
		bestPenalty: s.Penalty(),
		ages:        newAgeList(s),
	}
}

// begin starts a phase, with nothing tabu.
func (t *tabuSearch) begin(meanTenure uint64) {
	t.meanTenure, t.nextDraw = min(meanTenure, 1<<31), 0
	t.ages.release(t.s, 0)
}

func (t *tabuSearch) step() {
	s := t.s
	if s.Flips() >= t.nextDraw {
		stray := steps(t.spread * float64(t.meanTenure))
		t.tenure = t.meanTenure - stray + uint64(s.Below(int(max(2*stray, 1))))
		t.nextDraw = s.Flips() + uint64(s.Variables())
	}
	t.ages.release(s, t.tenure)
	v := t.pick()
	s.Flip(v)
	t.ages.forbid(s, v)
	t.bestPenalty = min(t.bestPenalty, s.Penalty())
}

func (t *tabuSearch) pick() search.Var {
	s := t.s
	if v := t.aspirant(); v != search.None {
		t.aspired++
		return v
	}
	oldest, flipped := t.ages.oldest()
	if s.Flips()-flipped >= t.staleAfter {
		t.forced++
		return oldest
	}
	if v := s.Best(); v != search.None {
		return v
	}
	return oldest // all are tabu
}

// aspirant returns the first tabu variable whose flip would beat the best of the run, or None.
func (t *tabuSearch) aspirant() search.Var {
	gap := t.s.Penalty() - t.bestPenalty
	first := search.None
	for _, v := range t.ages.tabu() {
		if t.s.Score(v) > gap && uint32(v) < uint32(first) {
			first = v
		}
	}
	t.s.Spend(5 + 2*len(t.ages.tabu())/5)
	return first
}
