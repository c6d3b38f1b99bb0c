package vnswalksat

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestLevelsAreThoseOfThePapersExample(t *testing.T) {
	if levels := countLevels(100, 0.1); levels != 3 {
		t.Errorf("100 variables give %d levels", levels)
	}
}

func TestClustersFlipAsUnits(t *testing.T) {
	searchtest.Check(t, search.Breaks, func(t *rapid.T, s *search.State) {
		k := newClusters(s, rapid.IntRange(0, 3).Draw(t, "level"))
		s.Assign(k.randomValues())
		for s.Running() {
			cluster := k.pick(s.RandomFalse(), 0.3)
			foretold := k.breakOf(cluster, math.MaxInt64)
			wasTrue := make([]bool, s.Clauses())
			for c := range s.EachClause {
				wasTrue[c] = s.TrueCount(c) > 0
			}
			k.flip(cluster)
			var broken int64
			for c := range s.EachClause {
				if wasTrue[c] && s.TrueCount(c) == 0 {
					broken += s.Weight(c)
				}
			}
			if broken != foretold {
				t.Fatalf("the flip broke %d, not %d", broken, foretold)
			}
			for v := range search.Var(s.Variables()) {
				if s.Value(v) != s.Value(k.members(k.of(v))[0]) {
					t.Fatalf("variable %d differs from its cluster", v)
				}
			}
			if s.Flips()%50 == 0 {
				k.level = max(k.level-1, 0)
			}
		}
	})
}
