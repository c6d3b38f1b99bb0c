package weighting

import (
	"math"
	"math/bits"

	"racetune/solvers/internal/search"
)

// unitBits bounds a clause's unit, which leaves the weights room to grow.
const unitBits = 16

// SWcc raises all false clauses, and smooths when the mean weight is high. The paper has no input
// weights. Here each clause counts in units of its own, so that on plain CNF nothing differs.
type SWcc struct {
	Smoothings int

	s     *search.State
	shift int
	total int64 // in units
	limit int64 // the least total whose whole-number mean is above gamma
	rho   float64
}

// NewSWcc returns the scheme. With a gamma of 0 it never smooths.
func NewSWcc(s *search.State, gamma int, rho float64) *SWcc {
	w := &SWcc{s: s, limit: math.MaxInt64, rho: rho}
	if gamma > 0 {
		w.limit = (int64(gamma) + 1) * int64(s.Clauses())
	}
	var heaviest int64
	for c := range s.EachClause {
		heaviest = max(heaviest, s.InputWeight(c))
	}
	w.shift = max(bits.Len64(uint64(heaviest))-unitBits, 0)
	return w
}

// Reset gives each clause one unit.
func (w *SWcc) Reset(bool) {
	w.total = int64(w.s.Clauses())
	for c := range w.s.EachClause {
		w.s.SetWeight(c, w.unit(c))
	}
}

func (w *SWcc) unit(c search.Clause) int64 {
	return max(w.s.InputWeight(c)>>w.shift, 1)
}

// Update adds a unit to each false clause.
func (w *SWcc) Update(bool) {
	s := w.s
	if !s.Weighted() {
		s.Raise(s.FalseSoft(), 1)
	} else {
		for _, c := range s.FalseSoft() {
			s.AddWeight(c, w.unit(c))
		}
	}
	if hard := s.FalseHard(); len(hard) > 0 {
		s.Raise(hard, w.unit(hard[0]))
	}
	if w.total += int64(s.FalseCount()); w.total >= w.limit {
		w.smooth()
	}
}

// smooth pulls every weight towards the mean.
func (w *SWcc) smooth() {
	s := w.s
	shared := int64((1 - w.rho) * float64(w.total/int64(s.Clauses())))
	w.total = 0
	w.Smoothings++
	for c := range s.EachClause {
		unit := w.unit(c)
		units := max(int64(w.rho*float64(s.Weight(c)/unit))+shared, 1)
		s.SetWeight(c, units*unit)
		w.total += units
	}
	s.Spend(3 * s.Clauses())
	s.Rescore()
}
