package composed

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
	"racetune/space"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var mixes = must(space.New(params))

func mix(parts string) space.Config { return must(mixes.Parse(precedent{parts: parts}.choices())) }

func TestAPrecedentMakesTheRunOfItsFamily(t *testing.T) {
	variants := map[string]space.Setting{"CCLS+Dec": family.Choice("variant", "dec"), "SPB-MaxSAT": family.Choice("weighting", "spb")}
	for _, generator := range []generate.KSAT{
		{Variables: 300, Clauses: 2000, K: 3},
		{Variables: 200, Clauses: 1500, K: 2, Hard: 100, MaxWeight: 100, Planted: true},
	} {
		formula := must(generator.Generate(1))
		problem, features := search.Prepare(formula), formula.Features()
		runOf := func(d family.Definition, settings []space.Setting) search.Outcome {
			config := must(must(space.New(d.Params)).Parse(settings))
			outcome := search.Run(context.Background(), problem, search.Limits{Seed: 1, Flips: 3000}, func(s *search.State) { d.Search(s, config) })
			outcome.Used, outcome.BestUsed = 0, 0
			return outcome
		}
		for _, p := range precedents {
			// No part draws a clause by its weight.
			if p.numbers == nil || p.name == "WalkSAT" && family.IsWeighted(features) {
				continue
			}
			var own []space.Setting
			if p.numbers.Published != nil {
				own = p.numbers.Published(features)
			}
			if variant, ok := variants[p.name]; ok {
				own = append(own, variant)
			}
			if got, want := runOf(Family, p.settings(features)), runOf(*p.numbers, own); !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %+v: %d ticks with the best at flip %d, want %d and %d", p.name, generator, got.Ticks, got.BestFlips, want.Ticks, want.BestFlips)
			}
		}
	}
}

// criticalVariables are those of the false clauses.
func criticalVariables(s *search.State) map[search.Var]bool {
	critical := map[search.Var]bool{}
	for _, c := range slices.Concat(s.FalseHard(), s.FalseSoft()) {
		for _, l := range s.Literals(c) {
			critical[l.Var()] = true
		}
	}
	return critical
}

func TestGreedyStepsEqualAScan(t *testing.T) {
	for _, parts := range []string{
		"candidates=make forbid=tabu tt=3 ties=age aspiration=gain", "candidates=make forbid=cc aspiration=gain",
		"candidates=score forbid=tabu tt=3 aspiration=gain", "candidates=score forbid=cc ties=age aspiration=gain",
		"greedy=sample candidates=score forbid=tabu tt=3 t=2", "greedy=sample candidates=make forbid=cc",
	} {
		config := mix(parts)
		searchtest.Check(t, tracking(config), func(t *rapid.T, s *search.State) {
			m := solver{State: s, greedy: newGreedy(s, config)}
			for tenure := m.greedy.tenure; s.Running(); m.move(s.RandomVar(s.RandomFalse())) {
				allowed, top, topOfAll := map[search.Var]bool{}, int64(math.MinInt64), int64(0)
				for v := range criticalVariables(s) {
					free := s.Changed(v) && (s.LastFlip(v) == 0 || s.LastFlip(v)+tenure <= s.Flips())
					if free && (s.Score(v) > 0 || config.Text("candidates") == "make") {
						allowed[v], top = true, max(top, s.Score(v))
					}
					topOfAll = max(topOfAll, s.Score(v))
				}
				switch v := m.greedy.pick(s); {
				case v == search.None && (len(allowed) == 0 || m.greedy.kind == sampleByMake):
				case !allowed[v] || config.Text("greedy") == "best" && s.Score(v) != top:
					t.Fatalf("%s: got %d of %v, whose best score is %d", parts, v, allowed, top)
				}
				if !m.greedy.aspiresByGain {
					continue
				}
				if v := m.greedy.bestDecreasing(s); (v == search.None) != (topOfAll == 0) || v != search.None && s.Score(v) != topOfAll {
					t.Fatalf("%s: aspiration takes %d, and the best score is %d", parts, v, topOfAll)
				}
			}
		})
	}
}

func TestAPromisingStepGainsAndNeverUndoesTheLastFlip(t *testing.T) {
	config := mix("greedy=promising")
	searchtest.Check(t, tracking(config), func(t *rapid.T, s *search.State) {
		g := newGreedy(s, config)
		for last := search.None; s.Running(); s.Flip(last) {
			v := g.pick(s)
			if v != search.None && (v == last || s.Score(v) <= 0) || v == search.None && s.Flips() == 0 && len(s.Improving()) > 0 {
				t.Fatalf("took %d after %d, of %v", v, last, s.Improving())
			}
			last = s.RandomVar(s.RandomFalse())
		}
	})
}

func TestLookingAheadEqualsFlipping(t *testing.T) {
	searchtest.Check(t, search.Scores, func(t *rapid.T, s *search.State) {
		a, before := newLookahead(s, 1), make([]int64, s.Variables())
		for s.Running() {
			v := s.RandomVar(s.RandomFalse())
			next, gain := a.bestAfter(s, v)
			for u := range before {
				before[u] = s.Score(search.Var(u))
			}
			s.Flip(v)
			var want int64
			for u, old := range before {
				if score := s.Score(search.Var(u)); score != old && search.Var(u) != v {
					want = max(want, score)
				}
			}
			if gain != want || (next == search.None) != (want == 0) || want > 0 && s.Score(next) != want {
				t.Fatalf("foresaw a gain of %d by %d, and the best is %d", gain, next, want)
			}
		}
	})
}

func TestMetropolisTakesALossWithItsProbability(t *testing.T) {
	// The flips would lose 2 and 0.
	searchtest.At(t, "2 -1 0\n1 2 0\n1 -2 0\n", search.Scores, func(s *search.State) {
		searchtest.Shares(t, []float64{math.Exp(-2.0 / 4), 1 - math.Exp(-2.0/4)}, func() int { return int(new(metropolis).pick(s, 4)) })
	})
}

func TestTemperatureIsInStandardDeviationsOfAScore(t *testing.T) {
	for _, generator := range []generate.Generator{generate.KSAT{Variables: 2000, Clauses: 12_000, K: 3}, generate.KSAT{Variables: 1000, Clauses: 30_000, K: 2}} {
		search.Run(context.Background(), search.Prepare(must(generator.Generate(1))), search.Limits{Flips: 1}, func(s *search.State) {
			s.Track(search.Scores)
			s.Randomize()
			var squares float64
			for v := range search.Var(s.Variables()) {
				squares += float64(s.Score(v) * s.Score(v))
			}
			if got, want := newMetropolis(s).unit, math.Sqrt(squares/float64(s.Variables())); math.Abs(got/want-1) > 0.1 {
				t.Errorf("%+v: the unit is %.2f, and scores spread by %.2f", generator, got, want)
			}
		})
	}
}

func TestFallingNoiseFollowsTheCutoff(t *testing.T) {
	problem := search.Prepare(must(generate.KSAT{Variables: 20, Clauses: 300, K: 3}.Generate(1)))
	search.Run(context.Background(), problem, search.Limits{Flips: 10 * fallEvery, Cap: search.Bounds{Flips: 5 * fallEvery}}, func(s *search.State) {
		s.Track(search.Breaks)
		s.Randomize()
		n := newNoise(s, mix("schedule=falling noise=0.5 final=0.2"))
		first := n.level
		for ; s.Running(); n.update(s) {
			s.Flip(0)
		}
		if math.Abs(first-0.5)+math.Abs(n.level-(0.5-0.4*3/7)) > 1e-9 {
			t.Errorf("the noise fell from %g to %g in half of the cutoff", first, n.level)
		}
	})
	for progress, want := range map[float64]float64{0: 0, 1.0 / 64: 0, 1.0 / 32: 1.0 / 7, 1.0 / 8: 0, 0.9375: 6.5 / 7, 1: 0, 4.5: 0.5, 8: 0} {
		if got := fallen(progress); got != want {
			t.Errorf("at %g of the cutoff, %g of a fall is done, want %g", progress, got, want)
		}
	}
}

func TestExplanation(t *testing.T) {
	const want = `start from a random assignment
p = 0.3
at each step, flip the first that applies:
  with probability p, a random variable of a false clause
  the best variable in a false clause not flipped in the last 7 steps, ties at random
  a random variable of a false clause
after 5000 steps without improvement, start again
nearest published: CCLS, but for forbid, restart`
	if got := strings.Join(explain(mix("noise=0.3 forbid=tabu tt=7 restart=fresh patience=5000")), "\n"); got != want {
		t.Errorf("got\n%s", got)
	}
	for _, p := range precedents {
		if name, differences := nearest(must(mixes.Parse(p.settings(instances.Features{})))); name != p.name || differences != nil {
			t.Errorf("%s is taken for %s, but for %v", p.name, name, differences)
		}
	}
}

func TestEveryChoiceShowsInTheExplanation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 50 {
		config := must(mixes.Sample(rng))
		code := func(c space.Config) []string { lines := explain(c); return lines[:len(lines)-1] }
		for _, p := range params {
			idle := p.Name == "schedule" && config.Text("greedy") == "none" && config.Text("escape") == "walk"
			for _, value := range p.Values {
				if config.Active(p.Name) && value != config.Text(p.Name) && !idle && slices.Equal(code(config), code(must(config.With(p.Name, value)))) {
					t.Fatalf("%s=%s changes nothing in %q", p.Name, value, code(config))
				}
			}
		}
	}
}
