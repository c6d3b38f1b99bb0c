package ccls

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestBestDecreasingEqualsAScan(t *testing.T) {
	searchtest.Check(t, search.Changes|search.Makes|search.Ranks, func(t *rapid.T, s *search.State) {
		decreasing, scores := NewDecreasing(s), make([]int64, s.Variables())
		for s.Running() {
			for v := range scores {
				scores[v] = s.Score(search.Var(v))
			}
			top, got := slices.Max(scores), decreasing.Best(s)
			if (got == search.None) != (top <= 0) || got != search.None && scores[got] != top {
				t.Fatalf("got %d, with the scores %v", got, scores)
			}
			v := s.RandomVar(s.RandomFalse())
			s.Flip(v)
			decreasing.Note(s, v)
		}
	})
}
