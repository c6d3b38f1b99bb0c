package search_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestGainAfterForetellsTheFlip(t *testing.T) {
	searchtest.Check(t, search.Promises, func(t *rapid.T, s *search.State) {
		before := make([]int64, s.Variables())
		for s.Running() {
			x := s.RandomVar(s.RandomFalse())
			s.Improving()
			got := s.Score(x) + s.GainAfter(x)
			audit(t, s)
			for v := range before {
				before[v] = s.Score(search.Var(v))
			}
			s.Flip(x)
			var next int64
			for v, score := range before {
				if search.Var(v) != x && score <= 0 {
					next = max(next, s.Score(search.Var(v)))
				}
			}
			if got != before[x]+next {
				t.Fatalf("foretold %d, but the flip gave %d and then %d", got, before[x], next)
			}
		}
	})
}

func TestPromisingFollowsItsDefinition(t *testing.T) {
	searchtest.Check(t, search.Promises, func(t *rapid.T, s *search.State) {
		before, promising, flipped := make([]int64, s.Variables()), make([]bool, s.Variables()), search.None
		for s.Running() {
			want := search.None
			for v := range search.Var(s.Variables()) {
				promising[v] = s.Score(v) > 0 && v != flipped && (promising[v] || before[v] <= 0)
				before[v] = s.Score(v)
				if promising[v] && (want == search.None || s.LastFlip(v) < s.LastFlip(want)) {
					want = v
				}
			}
			if got := s.BestImproving(search.Choice{ByAge: true}); got != want {
				t.Fatalf("the oldest promising variable is %d, not %d", want, got)
			}
			flipped = s.RandomVar(s.RandomFalse())
			s.Flip(flipped)
		}
	})
}

func TestBestImprovingAvoidsUnchangedAndTabuVariables(t *testing.T) {
	searchtest.Check(t, search.Gains|search.Changes, func(t *rapid.T, s *search.State) {
		tenure, unchanged := rapid.Uint64Range(0, 5).Draw(t, "tenure"), make([]bool, s.Variables())
		for s.Running() {
			want := search.None
			for v := range search.Var(s.Variables()) {
				if s.Changed(v) == unchanged[v] {
					t.Fatalf("Changed(%d) is %t", v, s.Changed(v))
				}
				tabu := s.LastFlip(v) > 0 && s.Flips()-s.LastFlip(v) < tenure
				if s.Score(v) > 0 && !unchanged[v] && !tabu && (want == search.None || s.Better(v, want)) {
					want = v
				}
			}
			if got := s.BestImproving(search.Choice{Tenure: tenure}); got != want {
				t.Fatalf("got %d, want %d", got, want)
			}
			v := s.RandomVar(s.RandomFalse())
			s.Flip(v)
			for _, c := range slices.Concat(s.Occurrences(search.Positive(v)), s.Occurrences(search.Positive(v).Not())) {
				for _, l := range s.Literals(c) {
					unchanged[l.Var()] = l.Var() == v
				}
			}
		}
	})
}

func TestPickImprovingFindsOneWheneverThereIsOne(t *testing.T) {
	searchtest.Check(t, search.Gains, func(t *rapid.T, s *search.State) {
		samples := rapid.SampledFrom([]int{1, 2, 5, 1000}).Draw(t, "samples")
		for s.Running() {
			best := search.Var(0)
			for v := range search.Var(s.Variables()) {
				if s.Better(v, best) {
					best = v
				}
			}
			got := s.PickImproving(0, samples)
			if (got == search.None) != (s.Score(best) <= 0) || got != search.None && (s.Score(got) <= 0 || samples == 1000 && got != best) {
				t.Fatalf("got %d, where the best is %d with %d", got, best, s.Score(best))
			}
			s.Flip(s.RandomVar(s.RandomFalse()))
		}
	})
}

func TestAVariableRestsUntilANeighbourFlips(t *testing.T) {
	searchtest.At(t, "p wcnf 3 3\n5 -1 0\n1 1 2 3 0\n1 -2 0\n", search.Rests, func(s *search.State) {
		if s.Flip(0); s.Score(0) <= 0 || slices.Contains(s.Improving(), 0) {
			t.Errorf("just after its flip, the score is %d and %v are improving", s.Score(0), s.Improving())
		}
		if s.Flip(1); !slices.Contains(s.Improving(), 0) {
			t.Errorf("after a neighbour's flip, only %v are improving", s.Improving())
		}
	})
}
