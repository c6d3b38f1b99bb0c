package irots

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

// TestStepsFollowTheRule compares each step with a plain scan of all variables.
func TestStepsFollowTheRule(t *testing.T) {
	searchtest.Check(t, search.Ranks, func(t *rapid.T, s *search.State) {
		n := s.Variables()
		tenure, stale := rapid.IntRange(0, n-1).Draw(t, "tenure"), rapid.IntRange(2, 10).Draw(t, "stale")
		rots := tabuSearch{s: s, staleAfter: uint64(stale * n), bestPenalty: s.Penalty(), ages: newAgeList(s)}
		rots.begin(uint64(tenure))
		for best := s.Penalty(); s.Running(); best = min(best, s.Penalty()) {
			allowed := allowedMoves(s, uint64(tenure), uint64(stale*n), best)
			rots.step()
			if !slices.ContainsFunc(allowed, func(v search.Var) bool { return s.LastFlip(v) == s.Flips() }) {
				t.Fatalf("step %d flipped none of %v", s.Flips(), allowed)
			}
		}
	})
}

func allowedMoves(s *search.State, tenure, staleAfter uint64, best int64) []search.Var {
	var stale, top []search.Var
	for v := range search.Var(s.Variables()) {
		age := s.Flips() - s.LastFlip(v)
		switch tabu := s.LastFlip(v) > 0 && age < tenure; {
		case tabu && s.Penalty()-s.Score(v) < best:
			return []search.Var{v}
		case tabu:
		case age >= staleAfter:
			stale = append(stale, v)
		case top == nil || s.Score(v) > s.Score(top[0]):
			top = []search.Var{v}
		case s.Score(v) == s.Score(top[0]):
			top = append(top, v)
		}
	}
	if stale != nil {
		return stale
	}
	return top
}
