package search_test

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances/generate"
	"racetune/internal/dev/testenv/property"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
)

func TestLevelsAreInOrder(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		score := rapid.Int64Range(-1<<62, 1<<62).Draw(t, "score") >> rapid.IntRange(0, 60).Draw(t, "shift")
		level, highest := search.LevelOf(score)
		same, _ := search.LevelOf(highest)
		next, _ := search.LevelOf(highest + 1)
		below, _ := search.LevelOf(score - 1)
		if level <= 0 || level >= search.LevelCount || highest < score || same != level || next <= level ||
			below > level || search.IsExact(level) && (below == level || highest != score) {
			t.Fatalf("%d is on level %d, up to %d; its neighbours are on %d and %d", score, level, highest, below, next)
		}
	})
}

// bestOnes returns the eligible variables with the highest score, by a scan.
func bestOnes(s *search.State, barred map[search.Var]bool) map[search.Var]bool {
	best, top := map[search.Var]bool{}, int64(math.MinInt64)
	for v := range search.Var(s.Variables()) {
		if barred[v] || !s.Changed(v) || s.Tracks(search.Makes) && !s.IsCritical(v) || s.Score(v) < top {
			continue
		}
		if s.Score(v) > top {
			top = s.Score(v)
			clear(best)
		}
		best[v] = true
	}
	return best
}

func TestBestEqualsAScan(t *testing.T) {
	for _, tracking := range []search.Tracking{search.Ranks, search.Ranks | search.Changes | search.Makes, search.Ranks | search.Makes | search.Weights} {
		searchtest.Check(t, tracking, func(t *rapid.T, s *search.State) {
			barred := map[search.Var]bool{}
			for s.Running() {
				want, got := bestOnes(s, barred), s.Best()
				if !want[got] && (got != search.None || len(want) > 0) {
					t.Fatalf("got %d, want one of %v", got, want)
				}
				oldest := s.OldestBest()
				for v := range want {
					if !want[oldest] || s.LastFlip(v) < s.LastFlip(oldest) {
						t.Fatalf("%d is not the oldest of %v", oldest, want)
					}
				}
				if s.Tracks(search.Weights) {
					s.Raise(s.FalseSoft(), 1)
					c := s.RandomFalse()
					s.AddWeight(c, -s.Weight(c)/2)
				}
				if got == search.None || s.Chance(0.3) {
					got = s.RandomVar(s.RandomFalse())
				}
				s.Flip(got)
				v := search.Var(s.Below(s.Variables()))
				barred[v] = s.Chance(0.2)
				s.Bar(v, barred[v])
			}
		})
	}
}

// The first draw after a flip is the one that meets stale entries, so each state gives one.
func TestBestBreaksTiesUniformly(t *testing.T) {
	for _, weight := range []uint64{1, 1e6} { // a level of one score, and of mixed ones
		formula, err := generate.KSAT{Variables: 100, Clauses: 800, K: 3}.Generate(1)
		if err != nil {
			t.Fatal(err)
		}
		var observed, expected, variance [2]float64 // of drawing the lowest tied variable, and the newest
		search.Run(context.Background(), search.Prepare(scaled{formula, weight}), search.Limits{Flips: 20_000}, func(s *search.State) {
			s.Track(search.Ranks | search.Changes | search.Makes)
			for s.Randomize(); s.Running(); s.Flip(s.RandomVar(s.RandomFalse())) {
				tied, got := bestOnes(s, nil), s.Best()
				lowest, newest := got, got
				for v := range tied {
					lowest = min(lowest, v)
					if s.LastFlip(v) > s.LastFlip(newest) || s.LastFlip(v) == s.LastFlip(newest) && v > newest {
						newest = v
					}
				}
				p := 1 / float64(max(len(tied), 1))
				for i, special := range []search.Var{lowest, newest} {
					observed[i] += float64(search.Count(got == special))
					expected[i] += p
					variance[i] += p * (1 - p)
				}
			}
		})
		for i := range observed {
			if variance[i] < 500 || math.Abs(observed[i]-expected[i]) > 4*math.Sqrt(variance[i]) {
				t.Errorf("weight %d: drawn %g times, expected %g with variance %g", weight, observed[i], expected[i], variance[i])
			}
		}
	}
}

// scaled gives every clause of a formula one weight.
type scaled struct {
	search.Formula
	weight uint64
}

func (f scaled) Weight(int) uint64 { return f.weight }
