package tuner_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

// The mean cost falls and the mean memory rises with x. The best y is 0.7 everywhere.
func meanCost(c space.Config) float64   { return 2 - c.Float("x") + 2*math.Pow(c.Float("y")-0.7, 2) }
func meanMemory(c space.Config) float64 { return 100 + 900*math.Pow(c.Float("x"), 2) }

func hungry(noise float64) func(tuner.Trial) tuner.Result {
	return func(trial tuner.Trial) tuner.Result {
		rng := luck(trial)
		return tuner.Result{Value: meanCost(trial.Config) + noise*rng.NormFloat64(), Measures: tuner.NewMeasures(map[string]float64{
			"memory": meanMemory(trial.Config) * (1 + noise*rng.NormFloat64()), "free": -meanMemory(trial.Config)})}
	}
}

func limitedOptions(t *testing.T, seed uint64, limits ...tuner.Limit) tuner.Options {
	return tuner.Options{Space: plane(t), Instances: 60, Budget: 300, Seed: seed, Objective: tuner.Objective{Goal: tuner.Mean}, Require: limits}
}

func TestWinnerLiesJustWithinALimit(t *testing.T) {
	for seed, limit := range []tuner.Limit{{Measure: "memory", Bound: 325}, {Measure: "memory", Bound: 325}, {Measure: "free", AtLeast: true, Bound: -325}} {
		row, _ := play(t, limitedOptions(t, uint64(seed), limit), hungry(0.1))
		if best := row.Best.Config; meanMemory(best) > 325 || meanCost(best) > 1.6 || limit.Confidence(row.Estimates[0]) < 0.95 { // at best 1.5
			t.Errorf("under %v, %v wins with %+v", limit, best, row.Estimates)
		}
	}
}

func TestLimitThatNothingMeetsIsNotConfirmed(t *testing.T) {
	limit := tuner.Limit{Measure: "memory", Bound: 50}
	row, _ := play(t, limitedOptions(t, 1, limit), hungry(0.1))
	if limit.Confidence(row.Estimates[0]) > 0.05 || meanMemory(row.Best.Config) > 115 {
		t.Errorf("%v wins with %+v", row.Best.Config, row.Estimates)
	}
}

func TestBaselineStaysWhereALimitLeavesNoGain(t *testing.T) {
	options := limitedOptions(t, 1, tuner.Limit{Measure: "memory", Bound: 1000})
	row, _ := play(t, options, func(trial tuner.Trial) tuner.Result {
		r := hungry(0.1)(trial)
		r.Value = r.Value - meanCost(trial.Config) + 1
		return r
	})
	if start, _ := options.Space.Default(); row.Best.Config.Key() != start.Key() {
		t.Errorf("%v wins by luck", row.Best.Config)
	}
}

func TestDeterministicWinnerIsTheBestRunWithinALimit(t *testing.T) {
	options := limitedOptions(t, 1, tuner.Limit{Measure: "memory", Bound: 325})
	options.Instances, options.Budget, options.Deterministic = 1, 100, true
	row, runs := play(t, options, hungry(0))
	for _, r := range runs {
		if meanMemory(r.Config) <= 325 && r.Value < meanCost(row.Best.Config) || meanMemory(row.Best.Config) > 325 {
			t.Fatalf("%v wins, but %v has run", row.Best.Config, r.Config)
		}
	}
}

func TestFrontIsMeasuredAndSpread(t *testing.T) {
	options := limitedOptions(t, 1, tuner.Limit{Measure: "memory", Bound: 800})
	options.TradeOff, options.Budget = "memory", 400
	row, _ := play(t, options, hungry(0.05))
	xs := []float64{0, 0.85}
	for _, c := range row.Front {
		if xs = append(xs, c.Config.Float("x")); meanMemory(c.Config) > 800 || c.Runs < 5 || math.Abs(c.Cost-meanCost(c.Config)) > 0.1 ||
			math.Abs(c.Config.Float("y")-0.7) > 0.2 {
			t.Errorf("the front has %+v", c)
		}
	}
	slices.Sort(xs)
	for i := range xs[1:] {
		if xs[i+1]-xs[i] > 0.25 {
			t.Errorf("the front has a gap: %v", xs)
		}
	}
}

func TestEachGivenClassKeepsTheLimit(t *testing.T) {
	options := limitedOptions(t, 1, tuner.Limit{Measure: "memory", Bound: 650})
	options.Budget, options.Classes = 500, slices.Repeat([]int{0, 1}, 30)
	core := start(t, options)
	finish(t, core, func(trial tuner.Trial) tuner.Result {
		r := hungry(0.05)(trial)
		r.Measures = tuner.NewMeasures(map[string]float64{"memory": r.Measures.Values()["memory"] * float64(1+trial.Instance%2)})
		return r
	})
	for class, row := range core.Rows() {
		if memory := meanMemory(row.Best.Config) * float64(1+class); memory > 650 || memory < 550 {
			t.Errorf("class %d takes %v", class, memory)
		}
	}
}

func TestStopsAtATargetOnlyOnceItIsMet(t *testing.T) {
	for _, c := range []struct {
		target, noise float64
		instances     int
		early         bool
	}{{1.15, 0.2, 60, true}, {1.15, 0.2, 1, true}, {1.02, 0, 1, true}, {0.9, 0.2, 60, false}} {
		options := limitedOptions(t, 1)
		options.StopAt, options.Instances, options.Deterministic, options.Budget = &c.target, c.instances, c.noise == 0, 500
		row, runs := play(t, options, hungry(c.noise))
		said := strings.Contains(strings.Join(row.Advice, ""), "target value was met")
		if said != c.early || len(runs) < 300 != c.early || c.early && meanCost(row.Best.Config) > c.target {
			t.Errorf("%+v: %v after %d runs; %q", c, row.Best.Config, len(runs), row.Advice)
		}
	}
}

func TestStoppingIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	options := limitedOptions(t, 1, tuner.Limit{Measure: "memory", Bound: 325})
	options.StopAt, options.Stall = new(1.7), 200
	want, runs := play(t, options, hungry(0.1))
	core, told := start(t, options), 0
	target := tuner.Func(func(_ context.Context, trial tuner.Trial) (tuner.Result, error) { return hungry(0.1)(trial), nil })
	if err := tuner.Drive(t.Context(), core, target, 8, func(tuner.Run) error { told++; return nil }); err != nil {
		t.Fatal(err)
	}
	if got := core.Single().Config; got.Key() != want.Best.Config.Key() || told != len(runs) || told == options.Budget || meanMemory(got) > 325 {
		t.Errorf("%v after %d runs, and alone %v after %d", got, told, want.Best.Config, len(runs))
	}
}

func TestStopsOnAStall(t *testing.T) {
	options := limitedOptions(t, 1)
	options.Stall, options.Budget = 150, 3000
	row, runs := play(t, options, hungry(0.1))
	if len(runs) < 150 || len(runs) > 1000 || meanCost(row.Best.Config) > 1.05 || row.Best.Runs < 10 || !strings.Contains(strings.Join(row.Advice, ""), "no clear gain") {
		t.Errorf("%+v after %d runs; %q", row.Best, len(runs), row.Advice)
	}
}

func TestClassesAreLearnedUnderLimits(t *testing.T) {
	sizes, limit := make([]float64, 56), tuner.Limit{Measure: "memory", Bound: 325}
	for i := range sizes {
		sizes[i] = float64(i)
	}
	for _, tradeOff := range []bool{false, true} {
		found := meanOver(t, 2, func(seed uint64) float64 {
			options := limitedOptions(t, seed, limit)
			options.Space = spaceOf(t, []space.Param{unitReal("x", "0.9"), unitReal("y", "0.45")})
			options.Instances, options.Budget, options.Features = len(sizes), 700, []tuner.Feature{{Name: "size", Numbers: sizes}}
			if tradeOff {
				options.Require, options.TradeOff = nil, "memory"
			}
			core := start(t, options)
			finish(t, core, func(trial tuner.Trial) tuner.Result {
				r, y := hungry(0.05)(trial), trial.Config.Float("y")
				if trial.Instance < len(sizes)/2 {
					r.Value += 2 * ((y-0.2)*(y-0.2) - (y-0.7)*(y-0.7))
				}
				return r
			})
			for _, row := range core.Rows() {
				if tradeOff && len(row.Front) < 3 || !tradeOff && meanMemory(row.Best.Config) > limit.Bound {
					t.Errorf("a row has %v and the front %v", row.Best.Config, row.Front)
				}
			}
			return float64(min(len(core.Rows())-1, 1))
		})
		if found < 1 {
			t.Errorf("trade-off %v: a share of %v of the jobs found classes", tradeOff, found)
		}
	}
}
