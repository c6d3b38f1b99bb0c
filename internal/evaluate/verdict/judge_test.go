package verdict

import (
	"encoding/json"
	"math"
	"math/rand/v2"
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
		{"zero against zero", quality, repeated(8, cost(0), cost(0)), Same, objective.ByCost, 0},
		{"any cost beats no solution", quality, repeated(8, cost(1e9), infeasible), Better, objective.ByCost, 1},
		{"three outright wins may be luck", quality, repeated(3, cost(1), infeasible), Inconclusive, objective.ByCost, 1},
		{"a crash loses to no solution", quality, repeated(8, crashed, infeasible), Worse, objective.ByCost, -1},
		{"a crash is not a cost of zero", mean, repeated(8, crashed, cost(5)), Worse, objective.ByCost, -2.0 / 3},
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
	low, high := interval([]float64{0.02, 0.05, 0.03, 0.04, 0.01})
	if math.Abs(low-0.0103675683852) > 1e-9 || math.Abs(high-0.0496324316148) > 1e-9 {
		t.Errorf("interval = [%v, %v]", low, high)
	}
}

func TestNeededInstancesDoSettleIt(t *testing.T) {
	gains := []float64{0.12, -0.08, 0.07, -0.03}
	v := summarise(gains, objective.ByCost, costMargin)
	if v.Verdict != Inconclusive {
		t.Fatalf("got %v", v)
	}
	if enough := summarise(slices.Repeat(gains, v.Needed/4+1), objective.ByCost, costMargin); enough.Verdict != Better {
		t.Errorf("with the %d that were asked for: %v", v.Needed, enough)
	}
	if half := summarise(slices.Repeat(gains, v.Needed/8), objective.ByCost, costMargin); half.Verdict != Inconclusive {
		t.Errorf("half of the %d that were asked for would have done: %v", v.Needed, half)
	}
}

// A world draws a pair of results on an instance of the given hardness, from 0 to 1.
type world func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result)

func (w world) draw(rng *rand.Rand, n int) []objective.Pair {
	instances := make([]objective.Pair, n)
	for i := range instances {
		hardness := rng.Float64()
		instances[i].BestKnown = math.NaN()
		for range 5 {
			ours, baseline := w(rng, hardness)
			instances[i].Ours, instances[i].Baseline = append(instances[i].Ours, ours), append(instances[i].Baseline, baseline)
		}
	}
	return instances
}

func TestIntervalsCoverTheTrueGain(t *testing.T) {
	if testing.Short() {
		t.Skip("a simulation")
	}
	scaled := func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result) {
		scale := math.Pow(1000, hardness)
		return cost(scale * (1 - 0.1*hardness*hardness + 0.03*rng.ExpFloat64())), cost(scale * (1 + 0.03*rng.ExpFloat64()))
	}
	sometimesInfeasible := func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result) {
		if ours, baseline = scaled(rng, hardness); rng.Float64() < 0.3*hardness {
			baseline.Status = objective.Infeasible
		}
		return ours, baseline
	}
	timed := func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result) {
		run := func(typical float64) objective.Result {
			if seconds := typical * math.Pow(20, hardness) * rng.ExpFloat64(); seconds < 10 {
				return cost(seconds)
			}
			return objective.Result{Status: objective.Timeout, Value: 10}
		}
		return run(0.5), run(0.7)
	}
	allTied := func(rng *rand.Rand, _ float64) (ours, baseline objective.Result) {
		return objective.Result{Effort: rng.ExpFloat64()}, objective.Result{Effort: rng.ExpFloat64()}
	}
	for name, test := range map[string]struct {
		world     world
		objective objective.Objective
	}{
		"costs":      {scaled, objective.Objective{}},
		"infeasible": {sometimesInfeasible, objective.Objective{}},
		"score":      {sometimesInfeasible, objective.Objective{Goal: objective.Score}},
		"PAR10":      {timed, objective.Objective{Goal: objective.Runtime, Cutoff: 10}},
		"effort":     {allTied, objective.Objective{}},
	} {
		rng := rand.New(rand.NewPCG(5, 6))
		truth := Judge(test.objective, test.world.draw(rng, 50_000)).Gain
		for _, n := range []int{8, 30} {
			const trials = 1000
			covered := 0
			for range trials {
				if v := Judge(test.objective, test.world.draw(rng, n)); v.Low <= truth && truth <= v.High {
					covered++
				}
			}
			t.Logf("%s, %d instances: %d of %d intervals cover the gain", name, n, covered, trials)
			if covered < 930 || covered > 995 {
				t.Errorf("%s, %d instances: that is too far from 95%%", name, n)
			}
		}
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
