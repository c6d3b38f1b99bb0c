package search_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func audit(t *rapid.T, s *search.State) {
	if err := searchtest.Audit(s); err != nil {
		t.Fatal(err)
	}
}

func TestAssemblyEqualsItsPlainTwin(t *testing.T) {
	trackings := []search.Tracking{search.Breaks, search.Scores, search.Makes | search.Gains | search.Changes, search.Gains | search.Weights,
		search.Changes, search.Ranks | search.Makes | search.Weights}
	property.Check(t, func(t *rapid.T) {
		problem, tracking := search.Prepare(searchtest.Formula(t, 20)), rapid.SampledFrom(trackings).Draw(t, "tracking")
		trace := func(plain bool) (steps []string) {
			search.Run(context.Background(), problem, search.Limits{}, func(s *search.State) {
				s.Track(tracking)
				s.Randomize()
				for range 40 {
					steps = append(steps, s.Trace(search.Var(s.Below(s.Variables())), plain))
				}
			})
			return steps
		}
		fast := trace(false)
		for i, plain := range trace(true) {
			if fast[i] != plain {
				t.Fatalf("step %d:\n%s\n%s", i, fast[i], plain)
			}
		}
	})
}

func TestScoresFollowTheWeights(t *testing.T) {
	searchtest.Check(t, search.Gains|search.Weights, func(t *rapid.T, s *search.State) {
		limits := make([]int64, s.Clauses())
		for c := range search.Clause(s.Clauses()) {
			s.SetWeight(c, 1)
			limits[c] = int64(s.Below(4))
		}
		s.Rescore()
		capped := search.NewCapped(s, limits)
		for s.Running() {
			switch s.Below(30) {
			case 0:
				s.AddWeight(search.Clause(s.Below(s.Clauses())), 3)
			case 1:
				s.ScaleSoft(2 / s.MeanSoftWeight())
				capped.Reset()
			case 2:
				audit(t, s)
			default:
				want := slices.DeleteFunc(slices.Sorted(slices.Values(s.FalseSoft())), func(c search.Clause) bool { return s.Weight(c) >= limits[c] })
				below := capped.Below(s)
				if got := slices.Sorted(slices.Values(below)); !slices.Equal(got, want) {
					t.Fatalf("below their limits: got %v, want %v", got, want)
				}
				s.Raise(below, 1)
			}
			s.Flip(s.RandomVar(s.RandomFalse()))
			capped.Note(s)
		}
	})
}

func TestTheBestAssignmentIsKept(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		formula := searchtest.Formula(t, 40)
		leastHard, least := math.MaxInt, uint64(0)
		// Long enough for the trail of flips to fill up several times.
		outcome := search.Run(context.Background(), search.Prepare(formula), search.Limits{Flips: 3000}, func(s *search.State) {
			s.Track(search.Breaks)
			for s.Randomize(); ; s.Flip(s.RandomVar(s.RandomFalse())) {
				if hard := len(s.FalseHard()); hard < leastHard || hard == leastHard && s.Cost() < least {
					leastHard, least = hard, s.Cost()
				}
				if !s.Running() {
					return
				}
			}
		})
		if cost, hard := formula.Cost(outcome.Assignment); leastHard != math.MaxInt && (cost != least || hard != leastHard) {
			t.Fatalf("kept cost %d with %d false hard clauses, but met %d with %d", cost, hard, least, leastHard)
		}
	})
}
