package swcc

import (
	"math"
	"math/bits"

	"racetune/solvers/internal/search"
	"racetune/space"
)

// unitBits bounds a clause's unit, which leaves the weights room to grow.
const unitBits = 16

// weights are the dynamic clause weights. The paper has no input weights. Here
// each clause counts in units of its own, so that on plain CNF nothing differs.
type weights struct {
	shift      int
	total      int64 // in units
	limit      int64 // the least total whose whole-number mean is above gamma
	rho        float64
	smoothings int
}

func newWeights(s *search.State, config space.Config) weights {
	w := weights{total: int64(s.Clauses()), limit: math.MaxInt64, rho: config.Float("rho")}
	if config.Bool("smoothing") {
		w.limit = (int64(config.Int("gamma")) + 1) * int64(s.Clauses())
	}
	var heaviest int64
	for c := range s.EachClause {
		heaviest = max(heaviest, s.InputWeight(c))
	}
	if w.shift = max(bits.Len64(uint64(heaviest))-unitBits, 0); w.shift > 0 {
		for c := range s.EachClause {
			s.SetWeight(c, w.unit(s, c))
		}
	}
	return w
}

func (w *weights) unit(s *search.State, c search.Clause) int64 {
	return max(s.InputWeight(c)>>w.shift, 1)
}

func (w *weights) raiseFalse(s *search.State) {
	if !s.Weighted() {
		s.Raise(s.FalseSoft(), 1)
	} else {
		for _, c := range s.FalseSoft() {
			s.AddWeight(c, w.unit(s, c))
		}
	}
	if hard := s.FalseHard(); len(hard) > 0 {
		s.Raise(hard, w.unit(s, hard[0]))
	}
	if w.total += int64(s.FalseCount()); w.total >= w.limit {
		w.smooth(s)
	}
}

// smooth pulls every weight towards the mean.
func (w *weights) smooth(s *search.State) {
	shared := int64((1 - w.rho) * float64(w.total/int64(s.Clauses())))
	w.total = 0
	w.smoothings++
	for c := range s.EachClause {
		unit := w.unit(s, c)
		units := max(int64(w.rho*float64(s.Weight(c)/unit))+shared, 1)
		s.SetWeight(c, units*unit)
		w.total += units
	}
	s.Spend(3 * s.Clauses())
	s.Rescore()
}
