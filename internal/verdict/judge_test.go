package verdict

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/testenv/property"
	"racetune/tuner"
)

func cost(x float64) tuner.Result { return tuner.Result{Value: x} }

// repeated makes n instances, each with the one pair of results.
func repeated(n int, ours, rival tuner.Result) []Instance {
	return slices.Repeat([]Instance{{Ours: []tuner.Result{ours}, Rival: []tuner.Result{rival}, BestKnown: math.NaN()}}, n)
}

func TestVerdicts(t *testing.T) {
	infeasible, crashed := tuner.Result{Status: tuner.Infeasible, Value: 1}, tuner.Result{Status: tuner.Crashed}
	timeout := tuner.Result{Status: tuner.Timeout, Value: 10}
	quality, mean, score := tuner.Objective{}, tuner.Objective{Goal: tuner.Mean}, tuner.Objective{Goal: tuner.Score}
	par10 := tuner.Objective{Goal: tuner.Runtime, Cutoff: 10}
	const huge = 1 << 62
	for _, test := range []struct {
		name      string
		objective tuner.Objective
		instances []Instance
		want      Outcome
		basis     Basis
		gain      float64
	}{
		{"no instances", quality, nil, NotTested, "", 0},
		{"one instance", quality, repeated(1, cost(1), cost(2)), Inconclusive, Cost, 0.5},
		{"lower costs", quality, repeated(8, cost(90), cost(100)), Better, Cost, 0.1},
		{"higher costs", quality, repeated(8, cost(100), cost(90)), Worse, Cost, -0.1},
		{"negative costs", quality, repeated(8, cost(-100), cost(-90)), Better, Cost, 0.1},
		{"zero against one", quality, repeated(8, cost(0), cost(1)), Better, Cost, 1},
		{"zero against zero", quality, repeated(8, cost(0), cost(0)), Same, Cost, 0},
		{"any cost beats no solution", quality, repeated(8, cost(1e9), infeasible), Better, Cost, 1},
		{"three outright wins may be luck", quality, repeated(3, cost(1), infeasible), Inconclusive, Cost, 1},
		{"a crash loses to no solution", quality, repeated(8, crashed, infeasible), Worse, Cost, -1},
		{"a crash is not a cost of zero", mean, repeated(8, crashed, cost(5)), Worse, Cost, -0.5},
		{"costs that floats cannot tell apart", quality,
			repeated(8, tuner.Result{Value: huge, Exact: huge}, tuner.Result{Value: huge, Exact: huge + 1}), Better, Cost, 0},
		{"tied costs reached sooner", quality,
			repeated(8, tuner.Result{Value: 7, Effort: 10}, tuner.Result{Value: 7, Effort: 40}), Better, Effort, 0.75},
		{"sooner does not excuse a higher cost", quality,
			repeated(8, tuner.Result{Value: 1001, Effort: 1}, tuner.Result{Value: 1000, Effort: 40}), Worse, Cost, -1.0 / 1001},
		{"anytime score", score, repeated(8, cost(3), cost(4)), Better, Score, 0.2},
		{"no solution scores nothing", score, repeated(8, infeasible, cost(4)), Worse, Score, -1},
		{"PAR10 is a mean, not a count of wins", par10,
			slices.Concat(repeated(60, cost(1), cost(2)), repeated(20, timeout, cost(2))), Worse, Time, -23.75 / 25.75},
	} {
		v := Judge(test.objective, test.instances)
		if v.Verdict != test.want || v.Basis != test.basis || math.Abs(v.Gain-test.gain) > 1e-9 {
			t.Errorf("%s: got %v (gain %v), want %s in %s with gain %v", test.name, v, v.Gain, test.want, test.basis, test.gain)
		}
		if said := strings.Contains(v.String(), "sooner"); said != (test.basis == Effort) {
			t.Errorf("%s: %q does not say what was compared", test.name, v)
		}
	}
}

func TestManySeedsAreStillOneInstance(t *testing.T) {
	many := Instance{Ours: slices.Repeat([]tuner.Result{cost(1)}, 100), Rival: slices.Repeat([]tuner.Result{cost(2)}, 100)}
	if v := Judge(tuner.Objective{}, []Instance{many}); v.Verdict != Inconclusive || v.Instances != 1 {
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
	v := summarise(gains, Cost, costMargin)
	if v.Verdict != Inconclusive {
		t.Fatalf("got %v", v)
	}
	if enough := summarise(slices.Repeat(gains, v.Needed/4+1), Cost, costMargin); enough.Verdict != Better {
		t.Errorf("with the %d that were asked for: %v", v.Needed, enough)
	}
	if half := summarise(slices.Repeat(gains, v.Needed/8), Cost, costMargin); half.Verdict != Inconclusive {
		t.Errorf("half of the %d that were asked for would have done: %v", v.Needed, half)
	}
}

// A world draws a pair of results on an instance of the given hardness, from 0 to 1.
type world func(rng *rand.Rand, hardness float64) (ours, rival tuner.Result)

func (w world) draw(rng *rand.Rand, n int) []Instance {
	instances := make([]Instance, n)
	for i := range instances {
		hardness := rng.Float64()
		for range 5 {
			ours, rival := w(rng, hardness)
			instances[i].Ours, instances[i].Rival = append(instances[i].Ours, ours), append(instances[i].Rival, rival)
		}
	}
	return instances
}

func TestIntervalsCoverTheTrueGain(t *testing.T) {
	if testing.Short() {
		t.Skip("a simulation")
	}
	scaled := func(rng *rand.Rand, hardness float64) (ours, rival tuner.Result) {
		scale := math.Pow(1000, hardness)
		return cost(scale * (1 - 0.1*hardness*hardness + 0.03*rng.ExpFloat64())), cost(scale * (1 + 0.03*rng.ExpFloat64()))
	}
	sometimesInfeasible := func(rng *rand.Rand, hardness float64) (ours, rival tuner.Result) {
		if ours, rival = scaled(rng, hardness); rng.Float64() < 0.3*hardness {
			rival.Status = tuner.Infeasible
		}
		return ours, rival
	}
	timed := func(rng *rand.Rand, hardness float64) (ours, rival tuner.Result) {
		run := func(typical float64) tuner.Result {
			if seconds := typical * math.Pow(20, hardness) * rng.ExpFloat64(); seconds < 10 {
				return cost(seconds)
			}
			return tuner.Result{Status: tuner.Timeout, Value: 10}
		}
		return run(0.5), run(0.7)
	}
	allTied := func(rng *rand.Rand, _ float64) (ours, rival tuner.Result) {
		return tuner.Result{Effort: rng.ExpFloat64()}, tuner.Result{Effort: rng.ExpFloat64()}
	}
	for name, test := range map[string]struct {
		world     world
		objective tuner.Objective
	}{
		"costs":      {scaled, tuner.Objective{}},
		"infeasible": {sometimesInfeasible, tuner.Objective{}},
		"score":      {sometimesInfeasible, tuner.Objective{Goal: tuner.Score}},
		"PAR10":      {timed, tuner.Objective{Goal: tuner.Runtime, Cutoff: 10}},
		"effort":     {allTied, tuner.Objective{}},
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
	result := rapid.Custom(func(t *rapid.T) tuner.Result {
		return tuner.Result{
			Status: rapid.SampledFrom([]tuner.Status{tuner.OK, tuner.OK, tuner.Infeasible, tuner.Timeout, tuner.Crashed}).Draw(t, "status"),
			Value:  float64(rapid.IntRange(-2, 3).Draw(t, "value")), Effort: float64(rapid.IntRange(0, 2).Draw(t, "effort")),
		}
	})
	property.Check(t, func(t *rapid.T) {
		objective := tuner.Objective{Goal: tuner.Goal(rapid.IntRange(0, 3).Draw(t, "goal")), Cutoff: 3}
		var straight, swapped []Instance
		for range rapid.IntRange(1, 8).Draw(t, "instances") {
			a, b := rapid.SliceOfN(result, 2, 2).Draw(t, "a"), rapid.SliceOfN(result, 2, 2).Draw(t, "b")
			straight, swapped = append(straight, Instance{Ours: a, Rival: b}), append(swapped, Instance{Ours: b, Rival: a})
		}
		v, w := Judge(objective, straight), Judge(objective, swapped)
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
