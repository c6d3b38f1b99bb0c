package search_test

import (
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestTopTwo(t *testing.T) {
	searchtest.Check(t, search.Scores, func(t *rapid.T, s *search.State) {
		for s.Running() {
			c := s.RandomFalse()
			best, second, bestIsNewest := s.TopTwo(c)
			if best == second || (second == search.None) != (len(s.Literals(c)) == 1) {
				t.Fatalf("%d and %d of %v", best, second, s.Literals(c))
			}
			newest := s.LastFlip(best) > 0
			for _, l := range s.Literals(c) {
				if v := l.Var(); v != best && (s.Better(v, best) || s.Better(v, second)) {
					t.Fatalf("%d beats %d or %d", v, best, second)
				}
				newest = newest && s.LastFlip(l.Var()) <= s.LastFlip(best)
			}
			if newest != bestIsNewest {
				t.Fatalf("the best is the newest: %t, want %t", bestIsNewest, newest)
			}
			s.Flip(s.RandomVar(c))
		}
	})
}
