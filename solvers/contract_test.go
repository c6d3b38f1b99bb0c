package solvers

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/internal/dev/testenv/property"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/searchtest"
	"racetune/space"
)

// What every family must do, on any formula and with any legal parameters.

func forEachFamily(t *testing.T, test func(*testing.T, *Family)) {
	for _, f := range all {
		t.Run(f.Name, func(t *testing.T) { test(t, f) })
	}
}

func checkEachFamily(t *testing.T, holds func(*rapid.T, *Family)) {
	forEachFamily(t, func(t *testing.T, f *Family) {
		property.Check(t, func(t *rapid.T) {
			// The mixes of parts are many more than the variants of another family.
			for range 1 + len(f.Space().Params())/15 {
				holds(t, f)
			}
		})
	})
}

type fataler interface {
	Helper()
	Fatal(...any)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(t fataler, p *Problem, f *Family, config space.Config, o Options) Solution {
	t.Helper()
	solution, err := Solve(context.Background(), p, f, config, o)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func drawUsualConfig(t *rapid.T, f *Family) (space.Config, *rand.Rand) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "config seed"), 0))
	return must(f.Space().Sample(rng)), rng
}

// drawConfig draws from the family's space, and often moves numbers to their legal limits.
func drawConfig(t *rapid.T, f *Family) space.Config {
	config, rng := drawUsualConfig(t, f)
	config = must(f.Limits().Parse(config.Settings()))
	extremeShare := rapid.SampledFrom([]float64{0, 0.3, 1}).Draw(t, "share at the limits")
	for _, p := range f.Limits().Params() {
		if p.Numeric() && config.Active(p.Name) && rng.Float64() < extremeShare {
			limit := []float64{p.Low, p.High}[rng.IntN(2)]
			config = must(config.With(p.Name, strconv.FormatFloat(limit, 'f', -1, 64)))
		}
	}
	t.Logf("config: %v", config)
	return config
}

func TestCachesEqualARecount(t *testing.T) {
	checkEachFamily(t, func(t *rapid.T, f *Family) {
		formula, config := searchtest.Formula(t, 150), drawConfig(t, f)
		limits := search.Limits{Seed: rapid.Uint64().Draw(t, "seed"), Flips: rapid.Uint64Range(1, 1500).Draw(t, "flips")}
		var bestCost uint64 = math.MaxUint64
		outcome := search.Run(context.Background(), search.Prepare(formula), limits, func(s *search.State) {
			f.definition.Search(s, config)
			if err := searchtest.Audit(s); err != nil {
				t.Fatal(err)
			}
			values := make([]bool, s.Variables())
			s.CopyValues(values)
			if cost, _ := formula.Cost(values); cost != s.Cost() {
				t.Fatalf("cached cost %d, counted %d", s.Cost(), cost)
			}
			bestCost = s.BestCost()
		})
		if cost, falseHard := formula.Cost(outcome.Assignment); falseHard == 0 && cost != bestCost {
			t.Fatalf("the best cost was %d, but the assignment kept for it costs %d", bestCost, cost)
		}
	})
}

func bruteForce(formula *instances.Formula) (best uint64, feasible bool) {
	values := make([]bool, formula.Variables())
	for pattern := range 1 << len(values) {
		for v := range values {
			values[v] = pattern>>v&1 == 1
		}
		if cost, falseHard := formula.Cost(values); falseHard == 0 && (!feasible || cost < best) {
			best, feasible = cost, true
		}
	}
	return best, feasible
}

// Some legal settings, such as no noise, can cycle, so a family may have several starts.
func TestTinyFormulasReachTheOptimum(t *testing.T) {
	checkEachFamily(t, func(t *rapid.T, f *Family) {
		formula := searchtest.Formula(t, 9)
		config, _ := drawUsualConfig(t, f)
		optimum, feasible := bruteForce(formula)
		problem := Prepare(formula)
		for seed := range uint64(1000) {
			got := solve(t, problem, f, config, Options{Seed: seed, Flips: 100 + 10*seed, Target: optimum})
			if got.Feasible && (!feasible || got.Cost < optimum) {
				t.Fatalf("cost %d beats brute force", got.Cost)
			}
			if !feasible || got.Feasible && got.Cost == optimum {
				return
			}
		}
		t.Fatalf("no run with %v reached the optimum %d", config, optimum)
	})
}

// Random starts alone could pass the test above, but not this one: a single run must hit 1 of 2^16 assignments.
func TestOnePublishedRunReachesTheOptimum(t *testing.T) {
	generators := map[Kind]generate.KSAT{
		SAT:             {Variables: 16, Clauses: 120, K: 3, Planted: true},
		MaxSAT:          {Variables: 16, Clauses: 90, K: 3},
		Weighted:        {Variables: 16, Clauses: 90, K: 3, MaxWeight: 10},
		Partial:         {Variables: 16, Clauses: 90, K: 3, Hard: 20, Planted: true},
		WeightedPartial: {Variables: 16, Clauses: 90, K: 3, Hard: 20, MaxWeight: 10, Planted: true},
	}
	for kind, generator := range generators {
		formula := must(generator.Generate(1))
		optimum, _ := bruteForce(formula)
		for _, f := range all {
			if !f.Suits(kind) {
				continue
			}
			got := solve(t, Prepare(formula), f, f.Published(formula.Features()), Options{Seed: 1, Flips: 5000, Target: optimum})
			if !got.Feasible || got.Cost != optimum {
				t.Errorf("%s on %v: cost %d with %d false hard clauses, want %d", f.Name, kind, got.Cost, got.FalseHard, optimum)
			}
		}
	}
}

func withoutTimes(s Solution) Solution {
	s.Seconds, s.BestSeconds, s.Stats = 0, 0, nil
	s.Trace = slices.Clone(s.Trace)
	for i := range s.Trace {
		s.Trace[i].Seconds = 0
	}
	return s
}

func TestOneSeedGivesOneRun(t *testing.T) {
	checkEachFamily(t, func(t *rapid.T, f *Family) {
		problem, config := Prepare(searchtest.Formula(t, 100)), drawConfig(t, f)
		options := Options{Seed: rapid.Uint64().Draw(t, "seed"), Ticks: 50_000}
		first := solve(t, problem, f, config, options)
		// Another run in between leaves its traces in the memory that runs share.
		solve(t, problem, f, config, Options{Seed: options.Seed + 1, Flips: 50})
		options.Stats = true
		if second := solve(t, problem, f, config, options); !reflect.DeepEqual(withoutTimes(first), withoutTimes(second)) {
			t.Fatalf("first %+v\nsecond %+v", first, second)
		}
	})
}

// endless returns a problem that no run can finish.
func endless(variables int) *Problem {
	return Prepare(must(generate.KSAT{Variables: variables, Clauses: 10 * variables, K: 3, MaxWeight: 5}.Generate(1)))
}

func TestCutoffsHold(t *testing.T) {
	problem := endless(100)
	checkEachFamily(t, func(t *rapid.T, f *Family) {
		config, seed := drawConfig(t, f), rapid.Uint64().Draw(t, "seed")
		flips := rapid.Uint64Range(1, 500).Draw(t, "flips")
		var told []uint64
		got := solve(t, problem, f, config, Options{Seed: seed, Flips: flips, Improved: func(cost uint64) { told = append(told, cost) }})
		if got.Flips != flips || got.BestFlips > flips || got.BestTicks > got.Ticks || got.BestSeconds > got.Seconds {
			t.Fatalf("a cutoff of %d flips gave %+v", flips, got)
		}
		if slices.Reverse(told); len(told) == 0 || told[0] != got.Cost || !slices.IsSorted(told) {
			t.Fatalf("told of the costs %v, last first, for a best of %d", told, got.Cost)
		}
		// The longest step is a restart, which is a few passes over the formula.
		const ticks, longestStep = 200_000, 100_000
		if got := solve(t, problem, f, config, Options{Seed: seed, Ticks: ticks}); got.Ticks < ticks || got.Ticks > ticks+longestStep {
			t.Fatalf("a cutoff of %d ticks gave %d", ticks, got.Ticks)
		}
	})
}

func TestACapOnlyStopsARun(t *testing.T) {
	problem := endless(100)
	checkEachFamily(t, func(t *rapid.T, f *Family) {
		config := drawConfig(t, f)
		options := rapid.SampledFrom([]Options{{Flips: 1000}, {Ticks: 300_000}}).Draw(t, "cutoff")
		options.Seed, options.Trace = rapid.Uint64().Draw(t, "seed"), true
		whole := solve(t, problem, f, config, options)
		reached := rapid.SampledFrom(whole.Trace).Draw(t, "improvement")
		options.Cap = rapid.SampledFrom([]Cap{{Flips: reached.Flips + 1}, {Ticks: reached.Ticks + 1}}).Draw(t, "cap")
		capped := solve(t, problem, f, config, options)
		if capped.Flips > reached.Flips+1 || capped.Cost > reached.Cost {
			t.Fatalf("the cap %+v gave cost %d after %d flips, but the whole run had %+v", options.Cap, capped.Cost, capped.Flips, reached)
		}
		if got, want := withoutTimes(capped).Trace, withoutTimes(whole).Trace; !slices.Equal(got, want[:min(len(got), len(want))]) {
			t.Fatalf("capped %v\nwhole %v", got, want)
		}
	})
}

func TestTheTraceHoldsEveryImprovement(t *testing.T) {
	problem := endless(100)
	forEachFamily(t, func(t *testing.T, f *Family) {
		config := f.Published(problem.formula.Features())
		whole := solve(t, problem, f, config, Options{Flips: 2000, Trace: true})
		target, seconds := uint64(math.MaxUint64), 0.0
		for _, step := range whole.Trace {
			got := solve(t, problem, f, config, Options{Flips: 2000, Target: target})
			if got.Cost != step.Cost || got.BestFlips != step.Flips || got.BestTicks != step.Ticks || step.Seconds < seconds {
				t.Fatalf("traced %+v, but the target %d is met with cost %d at flip %d", step, target, got.Cost, got.BestFlips)
			}
			target, seconds = step.Cost-1, step.Seconds
		}
		if target != whole.Cost-1 || seconds != whole.BestSeconds {
			t.Errorf("the trace %v does not end at cost %d after %g s", whole.Trace, whole.Cost, whole.BestSeconds)
		}
	})
}

func TestCPUCutoffAndTargetHold(t *testing.T) {
	problem := endless(200)
	forEachFamily(t, func(t *testing.T, f *Family) {
		config := f.Published(problem.formula.Features())
		timed := solve(t, problem, f, config, Options{CPU: 10 * time.Millisecond})
		if timed.Seconds < 0.010 || timed.Seconds > 0.2 {
			t.Errorf("a cutoff of 10 ms took %g CPU seconds", timed.Seconds)
		}
		full := solve(t, problem, f, config, Options{Flips: 2000})
		if got := solve(t, problem, f, config, Options{Flips: 2000, Target: full.Cost}); got.Flips != full.BestFlips || got.Cost != full.Cost {
			t.Errorf("a target met at flip %d ended the run at flip %d", full.BestFlips, got.Flips)
		}
	})
}

func TestCancellingEndsARun(t *testing.T) {
	small, large := endless(100), endless(10_000)
	forEachFamily(t, func(t *testing.T, f *Family) {
		config := f.Published(small.formula.Features())
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		got := must(Solve(ctx, small, f, config, Options{Improved: func(uint64) { cancel() }}))
		if got.Ticks > 1e6 || len(got.Assignment) != 100 {
			t.Errorf("a cancelled run went on for %d ticks", got.Ticks)
		}
		var told uint64
		got = must(Solve(ctx, large, f, config, Options{Improved: func(cost uint64) { told = cost }}))
		if cost, _ := large.formula.Cost(got.Assignment); got.Flips > 0 || got.Cost != cost || told != cost {
			t.Errorf("a run cancelled in its set-up made %d flips and reports cost %d for %d", got.Flips, got.Cost, cost)
		}
	})
}

func TestRunsEndWhenNothingCanBeGained(t *testing.T) {
	cases := map[string]struct {
		build    func(*instances.Builder)
		feasible bool
		cost     uint64
	}{
		"no clauses":           {func(*instances.Builder) {}, true, 0},
		"tautology":            {func(b *instances.Builder) { b.AddHard(1, -1) }, true, 0},
		"empty hard clause":    {func(b *instances.Builder) { b.AddHard(); b.AddHard(1, 2) }, false, 0},
		"opposed hard units":   {func(b *instances.Builder) { b.AddHard(1); b.AddHard(-1) }, false, 0},
		"empty soft clause":    {func(b *instances.Builder) { b.AddSoft(7); b.AddSoft(1, 1, 2) }, true, 7},
		"opposed soft units":   {func(b *instances.Builder) { b.AddSoft(1<<63, 1); b.AddSoft(1<<63-1, -1) }, true, 1<<63 - 1},
		"soft against hard":    {func(b *instances.Builder) { b.AddSoft(math.MaxUint64, 1); b.AddHard(-1) }, true, math.MaxUint64},
		"only weightless ones": {func(b *instances.Builder) { b.AddSoft(0, 1); b.AddSoft(0, -1) }, true, 0},
	}
	for name, c := range cases {
		var b instances.Builder
		c.build(&b)
		formula := must(b.Formula())
		for _, f := range all {
			for seed := range uint64(4) {
				got := solve(t, Prepare(formula), f, f.Published(formula.Features()), Options{Seed: seed, Flips: 1000})
				if got.Feasible != c.feasible || got.Cost != c.cost || got.Flips > 10 {
					t.Errorf("%s, %s: %+v", f.Name, name, got)
				}
			}
		}
	}
}

func TestStartingARunAllocatesAlmostNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties sync.Pool at random")
	}
	problem := endless(500)
	forEachFamily(t, func(t *testing.T, f *Family) {
		config := f.Published(problem.formula.Features())
		if allocations := testing.AllocsPerRun(10, func() { solve(t, problem, f, config, Options{Flips: 3000}) }); allocations > 10 {
			t.Errorf("%g allocations in a run", allocations)
		}
	})
}
