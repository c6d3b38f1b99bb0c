package verdict

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/objective"
)

func cost(x float64) objective.Result { return objective.Result{Value: x} }

// repeated makes n instances, each with the one pair of results.
func repeated(n int, ours, baseline objective.Result) []objective.Pair {
	return slices.Repeat([]objective.Pair{{Ours: []objective.Result{ours}, Baseline: []objective.Result{baseline}, BestKnown: math.NaN()}}, n)
}

func TestVerdicts(t *testing.T) {
	infeasible, crashed := objective.Result{Status: objective.Infeasible, Value: 1}, objective.Result{Status: objective.Crashed}
	timeout := objective.Result{Status: objective.Timeout, Value: 10}
	quality, mean, score := objective.Objective{}, objective.Objective{Goal: objective.Mean}, objective.Objective{Goal: objective.Score}
	par10 := objective.Objective{Goal: objective.Runtime, Cutoff: 10}
	const huge = 1 << 62
	sooner, later := objective.Result{Value: 7, Effort: 10}, objective.Result{Value: 7, Effort: 40}
	straySeed := func(ours, baseline float64) objective.Pair {
		return objective.Pair{Ours: []objective.Result{sooner, sooner, cost(ours)}, Baseline: []objective.Result{later, later, cost(baseline)}}
	}
	for _, test := range []struct {
		name      string
		objective objective.Objective
		instances []objective.Pair
		want      Outcome
		basis     objective.Basis
		gain      float64
	}{
		{"no instances", quality, nil, NotTested, "", 0},
		{"one instance", quality, repeated(1, cost(1), cost(2)), Inconclusive, objective.ByCost, 0.5},
		{"lower costs", quality, repeated(8, cost(90), cost(100)), Better, objective.ByCost, 0.1},
		{"higher costs", quality, repeated(8, cost(100), cost(90)), Worse, objective.ByCost, -0.1},
		{"negative costs", quality, repeated(8, cost(-100), cost(-90)), Better, objective.ByCost, 0.1},
		{"zero against one", quality, repeated(8, cost(0), cost(1)), Better, objective.ByCost, 1},
		{"zero against zero", quality, repeated(400, cost(0), cost(0)), Same, objective.ByCost, 0},
		{"six ties can miss a loss on one instance in five", quality, repeated(6, cost(7), cost(7)), Inconclusive, objective.ByCost, 0},
		{"so can six near ties", quality, slices.Concat(repeated(3, cost(9999), cost(1e4)), repeated(3, cost(1e4), cost(9999))), Inconclusive, objective.ByCost, 0},
		{"twenty near ties", quality, slices.Concat(repeated(10, cost(9999), cost(1e4)), repeated(10, cost(1e4), cost(9999))), Same, objective.ByCost, 0},
		{"six small wins", quality, repeated(6, cost(999), cost(1000)), Better, objective.ByCost, 0.001},
		{"five may be luck", quality, repeated(5, cost(999), cost(1000)), Inconclusive, objective.ByCost, 0.001},
		{"crashes on both sides", quality, repeated(400, crashed, crashed), Inconclusive, objective.ByCost, 0},
		{"one crash on both sides", quality, slices.Concat(repeated(400, sooner, sooner), repeated(1, crashed, crashed)), Inconclusive, objective.ByCost, 0},
		{"no gain outweighs a crash", quality, slices.Concat(repeated(99, cost(1), cost(2)), repeated(1, crashed, cost(2))), Inconclusive, objective.ByCost, 0.485},
		{"no run finishes", par10, repeated(400, timeout, timeout), Inconclusive, objective.ByTime, 0},
		{"sooner on most, dearer on a few", quality,
			slices.Concat(repeated(60, sooner, later), repeated(5, cost(1000), cost(987))), Inconclusive, objective.ByCost, -0.001},
		{"later on most, dearer on a few", quality,
			slices.Concat(repeated(60, later, sooner), repeated(5, cost(1000), cost(987))), Inconclusive, objective.ByCost, -0.001},
		{"sooner, but dearer on one seed", quality, append(repeated(9, sooner, later), straySeed(8, 7)), Inconclusive, objective.ByCost, -1.0 / 220},
		{"sooner, and cheaper on one seed", quality, append(repeated(9, sooner, later), straySeed(7, 8)), Better, objective.ByEffort, 0.675 + 0.25/3},
		{"any cost beats no solution", quality, repeated(8, cost(1e9), infeasible), Better, objective.ByCost, 1},
		{"three outright wins may be luck", quality, repeated(3, cost(1), infeasible), Inconclusive, objective.ByCost, 1},
		{"a crash loses to no solution", quality, repeated(8, crashed, infeasible), Worse, objective.ByCost, -1},
		{"a crash is not a cost of zero", mean, repeated(8, crashed, cost(5)), Worse, objective.ByCost, -1000.0 / 1001},
		{"costs that floats cannot tell apart", quality,
			repeated(8, objective.Result{Value: huge, Exact: huge}, objective.Result{Value: huge, Exact: huge + 1}), Better, objective.ByCost, 0},
		{"tied costs reached sooner", quality,
			repeated(8, objective.Result{Value: 7, Effort: 10}, objective.Result{Value: 7, Effort: 40}), Better, objective.ByEffort, 0.75},
		{"sooner does not excuse a higher cost", quality,
			repeated(8, objective.Result{Value: 1001, Effort: 1}, objective.Result{Value: 1000, Effort: 40}), Worse, objective.ByCost, -1.0 / 1001},
		{"anytime score", score, repeated(8, cost(3), cost(4)), Better, objective.ByScore, 0.2},
		{"no solution scores nothing", score, repeated(8, infeasible, cost(4)), Worse, objective.ByScore, -1},
		{"PAR10 is a mean, not a count of wins", par10,
			slices.Concat(repeated(60, cost(1), cost(2)), repeated(20, timeout, cost(2))), Worse, objective.ByTime, -23.75 / 25.75},
	} {
		v := Judge(test.objective, test.instances)
		if v.Verdict != test.want || v.Basis != test.basis || math.Abs(v.Gain-test.gain) > 1e-9 {
			t.Errorf("%s: got %v (gain %v), want %s in %s with gain %v", test.name, v, v.Gain, test.want, test.basis, test.gain)
		}
		if said := strings.Contains(v.String(), "sooner"); said != (test.basis == objective.ByEffort) {
			t.Errorf("%s: %q does not say what was compared", test.name, v)
		}
	}
}

func TestManySeedsAreStillOneInstance(t *testing.T) {
	many := objective.Pair{Ours: slices.Repeat([]objective.Result{cost(1)}, 100), Baseline: slices.Repeat([]objective.Result{cost(2)}, 100)}
	if v := Judge(objective.Objective{}, []objective.Pair{many}); v.Verdict != Inconclusive || v.Instances != 1 {
		t.Errorf("got %v", v)
	}
}

func TestSymmetricGainsGetTheIntervalOfR(t *testing.T) {
	// t.test(1:5 / 100)$conf.int
	low, high := sample{mean: 0.03, deviation: math.Sqrt(0.00025)}.student(5)
	if math.Abs(low-0.0103675683852) > 1e-9 || math.Abs(high-0.0496324316148) > 1e-9 {
		t.Errorf("interval = [%v, %v]", low, high)
	}
}

func TestNeededInstancesDoSettleIt(t *testing.T) {
	gains := []float64{0.12, -0.08, 0.07, -0.03}
	judge := func(gains []float64) Verdict { return summarise(gains, weighting{}, objective.ByCost, costMargin) }
	v := judge(gains)
	if v.Verdict != Inconclusive {
		t.Fatalf("got %v", v)
	}
	if enough := judge(slices.Repeat(gains, v.Needed/4+1)); enough.Verdict != Better {
		t.Errorf("with the %d that were asked for: %v", v.Needed, enough)
	}
	if half := judge(slices.Repeat(gains, v.Needed/8)); half.Verdict != Inconclusive {
		t.Errorf("half of the %d that were asked for would have done: %v", v.Needed, half)
	}
}

func TestSwappingTheSidesMirrorsTheVerdict(t *testing.T) {
	result := rapid.Custom(func(t *rapid.T) objective.Result {
		return objective.Result{
			Status: rapid.SampledFrom([]objective.Status{objective.OK, objective.OK, objective.Infeasible, objective.Timeout, objective.Crashed}).Draw(t, "status"),
			Value:  float64(rapid.IntRange(-2, 3).Draw(t, "value")), Effort: float64(rapid.IntRange(0, 2).Draw(t, "effort")),
		}
	})
	property.Check(t, func(t *rapid.T) {
		o := objective.Objective{Goal: objective.Goal(rapid.IntRange(0, 3).Draw(t, "goal")), Cutoff: 3}
		var straight, swapped []objective.Pair
		for range rapid.IntRange(1, 8).Draw(t, "instances") {
			a, b := rapid.SliceOfN(result, 2, 2).Draw(t, "a"), rapid.SliceOfN(result, 2, 2).Draw(t, "b")
			straight, swapped = append(straight, objective.Pair{Ours: a, Baseline: b}), append(swapped, objective.Pair{Ours: b, Baseline: a})
		}
		v, w := Judge(o, straight), Judge(o, swapped)
		if math.Abs(v.Gain+w.Gain) > 1e-9 || math.Abs(v.Low+w.High) > 1e-9 || v.Low > v.Gain+1e-9 || v.Gain > v.High+1e-9 {
			t.Fatalf("%v, but swapped %v", v, w)
		}
		if _, err := json.Marshal(v); err != nil {
			t.Fatal(err)
		}
	})
}

func TestPercent(t *testing.T) {
	for fraction, want := range map[float64]string{0: "0%", 0.25: "+25%", -0.0123: "-1.2%", 0.00034: "+0.034%", 1: "+100%"} {
		if got := Percent(fraction); got != want {
			t.Errorf("Percent(%v) = %q, want %q", fraction, got, want)
		}
	}
}
