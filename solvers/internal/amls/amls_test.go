package amls

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestPenaltyIsEquation8(t *testing.T) {
	// Variable 1 satisfies the first two clauses and falsifies the third. Variable 2 can take over the second.
	searchtest.At(t, "1 1 0  1 1 2 0  1 -1 3 0  1 4 0", search.Criticals, func(s *search.State) {
		m := newMemory(s)
		after := func(want float64, flips ...search.Var) {
			for _, v := range flips {
				s.Flip(v)
				m.note(s, v)
			}
			if got := m.penalty(s, 0); got != want {
				t.Errorf("after %d flips the penalty is %v, want %v", s.Flips(), got, want)
			}
		}
		after(0)
		after((2+2)/4.0+2/2.0, 0, 0)
		after((4+4)/4.0+4/2.0, 0, 0)
		after(4/2.0+4/2.0, 1, 1)
		after((8+2)/4.0+8/2.0, 0, 0)
	})
}

func TestSurveyAndShortlistAgreeWithSorting(t *testing.T) {
	searchtest.Check(t, search.Criticals, func(t *rapid.T, s *search.State) {
		a := solver{State: s, tr: 5, tabuUntil: make([]uint64, s.Variables()), memory: newMemory(s)}
		a.randomTies = rapid.Bool().Draw(t, "random ties")
		p := perturbation{shortlist: make([]search.Var, 3)}
		scoresOf := func(variables ...search.Var) (scores []int64) {
			for _, v := range variables {
				if v != search.None {
					scores = append(scores, s.Score(v))
				}
			}
			slices.Sort(scores)
			return scores
		}
		agree := func(got, all []int64, top int) {
			if want := all[max(len(all)-top, 0):]; !slices.Equal(got, want) {
				t.Fatalf("the best %d scores are %v, want %v", top, got, want)
			}
		}
		for s.Running() {
			free := scoresOf(slices.DeleteFunc(slices.Clone(s.Critical()), a.isTabu)...)
			tabu := scoresOf(slices.DeleteFunc(slices.Clone(s.Critical()), func(v search.Var) bool { return !a.isTabu(v) })...)
			m := a.survey()
			agree(scoresOf(m.best.v, m.second.v), free, 2)
			agree(scoresOf(m.tabu.v), tabu, 1)
			agree(scoresOf(p.bestMoves(&a)...), free, 3)
			a.flip(a.pick(), a.tenure())
		}
	})
}

func TestTenureCountsTheFlipsOwnStep(t *testing.T) {
	searchtest.At(t, "1 1 2 3 4 0", search.Criticals, func(s *search.State) {
		a := solver{State: s, tp: 0.25, tr: 3}
		searchtest.Shares(t, []float64{1.0 / 3, 1.0 / 3, 1.0 / 3}, func() int { return int(a.tenure()) })
	})
}
