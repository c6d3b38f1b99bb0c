package search_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances/generate"
	"racetune/internal/dev/testenv/property"
	"racetune/solvers/internal/search"
)

func TestFlipsByRowsEqualTheOthers(t *testing.T) {
	probe, _ := generate.KSAT{Variables: 3, Clauses: 1, K: 3}.Generate(1)
	if _, hasRows := search.Prepare(probe).WithoutRows(); !hasRows {
		t.Log("this build or processor has no flip by rows, so both sides are the same")
	}
	trackings := []search.Tracking{search.Scores, search.Ranks | search.Changes | search.Makes, search.Criticals,
		search.Gains | search.Changes | search.Weights, search.Rests | search.Weights, search.Promises}
	property.Check(t, func(t *rapid.T) {
		variables := rapid.SampledFrom([]int{3, 5, 17, 80, 128}).Draw(t, "variables")
		formula, err := generate.KSAT{
			Variables: variables, Clauses: min(variables*rapid.IntRange(1, 16).Draw(t, "ratio"), variables*variables-2), K: 3,
			MaxWeight: rapid.SampledFrom([]uint64{1, 10, 1e12}).Draw(t, "weight"),
		}.Generate(rapid.Uint64().Draw(t, "seed"))
		if err != nil {
			t.Fatal(err)
		}
		tracking := rapid.SampledFrom(trackings).Draw(t, "tracking")
		trace := func(problem *search.Problem) (steps []string) {
			search.Run(context.Background(), problem, search.Limits{Flips: 60}, func(s *search.State) {
				s.Track(tracking)
				for s.Randomize(); s.Running(); steps = append(steps, s.Visible()) {
					stir(s)
				}
				audit(t, s)
			})
			return steps
		}
		problem := search.Prepare(formula)
		plain, _ := problem.WithoutRows()
		got := trace(problem)
		for i, want := range trace(plain) {
			if got[i] != want {
				t.Fatalf("step %d:\n%s\n%s", i, got[i], want)
			}
		}
	})
}

// stir makes a random flip, after some of the other things that a family may do.
func stir(s *search.State) {
	switch {
	case s.Tracks(search.Ranks):
		s.Best()
	case s.Tracks(search.Promises):
		s.Improving()
		s.GainAfter(search.Var(s.Below(s.Variables())))
	case s.Tracks(search.Weights):
		s.AddWeight(search.Clause(s.Below(s.Clauses())), 3)
		s.Improving()
	}
	switch s.Below(30) {
	case 0:
		s.Randomize()
	case 1:
		s.Rescore()
	}
	s.Flip(search.Var(s.Below(s.Variables())))
}
