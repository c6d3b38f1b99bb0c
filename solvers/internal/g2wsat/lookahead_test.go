package g2wsat

import (
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestLookaheadForetellsTheFlip(t *testing.T) {
	searchtest.Check(t, search.Scores, func(t *rapid.T, s *search.State) {
		ahead, before := newLookahead(s), make([]int64, s.Variables())
		for s.Running() {
			x := s.RandomVar(s.RandomFalse())
			got := ahead.score(s, x)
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
