package weighting

import (
	"math"

	"racetune/solvers/internal/search"
)

// SATLikeRule holds h_inc, zeta and sp.
type SATLikeRule struct {
	HardStep, SoftCap int64
	Smoothing         float64
	HardFirst         bool // soft weights start at 0 until a round has been feasible
}

// SATLike is Weighting-PMS: hard weights rise freely, and soft ones up to a cap.
type SATLike struct {
	Smoothings int

	s          *search.State
	rule       SATLikeRule
	fromZero   bool // this round's soft weights started at 0
	hard, soft search.Raised
	capped     *search.Capped
}

// NewSATLike returns the scheme, and sets up capped.
func NewSATLike(s *search.State, rule SATLikeRule, capped *search.Capped) *SATLike {
	limits := search.Scratch[int64](s, s.Clauses())
	for c := range s.EachClause {
		limits[c] = rule.SoftCap
	}
	*capped = search.NewCapped(s, limits)
	return &SATLike{s: s, rule: rule, hard: search.NewRaised(s), soft: search.NewRaised(s), capped: capped}
}

// Reset gives hard clauses the weight 1, and soft ones their input weight.
func (w *SATLike) Reset(bool) {
	s := w.s
	w.hard.Clear()
	w.soft.Clear()
	w.capped.Reset()
	w.fromZero = w.rule.HardFirst && s.HardClauses() > 0 && s.BestCost() == math.MaxUint64
	for c := range s.EachClause {
		switch {
		case s.Hard(c):
			s.SetWeight(c, 1)
		case w.fromZero:
			s.SetWeight(c, 0)
		default:
			s.SetWeight(c, s.InputWeight(c))
		}
	}
}

// Update raises or smooths. As in the released program, smoothing lowers only
// weights that were raised: otherwise it would wear the input weights down to 1.
func (w *SATLike) Update(bool) {
	s := w.s
	if s.Chance(w.rule.Smoothing) {
		w.Smoothings++
		w.hard.Smooth(s, w.rule.HardStep, 1)
		w.soft.Smooth(s, 1, 1)
		return
	}
	w.hard.Raise(s, s.FalseHard(), w.rule.HardStep)
	if w.rule.SoftCap > 1 || w.fromZero {
		w.soft.Raise(s, w.capped.Below(s), 1)
	}
}
