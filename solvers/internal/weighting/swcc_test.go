package weighting

import (
	"testing"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestSmoothingFollowsThePaper(t *testing.T) {
	searchtest.At(t, "p cnf 2 2\n1 0\n-2 0\n", search.Gains|search.Weights, func(s *search.State) {
		w := NewSWcc(s, 300, 0.3)
		w.Reset(false)
		for range 599 {
			w.Update(false)
		}
		if s.Weight(0) != 600 || s.Weight(1) != 1 {
			t.Fatalf("at a mean of 300 the weights are %d and %d", s.Weight(0), s.Weight(1))
		}
		// At a mean of 301 each keeps 0.3 of its weight and gets 0.7 of the mean, both rounded down.
		if w.Update(false); s.Weight(0) != 180+210 || s.Weight(1) != 210 || s.Score(0) != 390 {
			t.Errorf("smoothed to %d and %d, with the score %d", s.Weight(0), s.Weight(1), s.Score(0))
		}
	})
}
