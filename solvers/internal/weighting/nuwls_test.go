package weighting

import (
	"testing"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

// With every variable false, the hard clause 0 is true and the soft clauses 1 and 2 are false.
const formula = "h -1 -2 -3 0\n1 1 0\n3 2 0\n"

func wantWeights(t *testing.T, s *search.State, when string, want ...float64) {
	t.Helper()
	for c, weight := range want {
		if got := float64(s.Weight(search.Clause(c))) / one; got != weight {
			t.Errorf("%s: clause %d weighs %g, want %g", when, c, got, weight)
		}
	}
}

func TestSoftWeightsRiseToTheirBasePlusDelta(t *testing.T) {
	searchtest.At(t, formula, search.Gains|search.Weights, func(s *search.State) {
		d := NewNuWLS(s, 1, 0, SoftRule{Step: 10, Mean: 100, Delta: 20}, new(search.Capped))
		d.Reset(false)
		wantWeights(t, s, "before a feasible round", 1, 1, 1)
		d.Reset(true)
		wantWeights(t, s, "after one", 1, 50, 150)
		s.Rescore()
		for range 5 {
			d.Update(true)
		}
		wantWeights(t, s, "at the limit", 1, 70, 170)
	})
}

func TestSPBScalesAllSoftWeightsTogether(t *testing.T) {
	searchtest.At(t, formula, search.Gains|search.Weights, func(s *search.State) {
		w := NewSPB(s, 1, 1, nil)
		w.Reset(false)
		wantWeights(t, s, "at the start", 1, 0, 0)
		s.Rescore()
		w.Update(true)
		w.Update(true)
		wantWeights(t, s, "after two updates", 1, 3, 9) // 2(2(0+u)+u), where u is 0.5 and 1.5
		if err := searchtest.Audit(s); err != nil {
			t.Error(err)
		}
	})
}

func TestUnifiedWeightsRaiseHardOrSoftButNotBoth(t *testing.T) {
	searchtest.At(t, formula, search.Gains|search.Weights, func(s *search.State) {
		w := NewUnified(s, 2)
		w.Reset(true)
		s.Rescore()
		w.Update(true)
		w.Update(true)
		wantWeights(t, s, "while feasible", 1, 1, 3)
		s.Assign([]bool{true, true, true})
		w.Update(true)
		wantWeights(t, s, "with the hard clause false", 3, 1, 3)
	})
}
