package tuner_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/space"
	"racetune/tuner"
)

// awkward has every kind of parameter, a condition, a dependent bound, a rule and no defaults.
func awkward(t fataler) *space.Space {
	return spaceOf(t, []space.Param{
		{Name: "mode", Kind: space.Categorical, Values: []string{"a", "b", "c"}},
		{Name: "size", Kind: space.Integer, Low: 1, High: 9, Log: true},
		{Name: "part", Kind: space.Integer, Low: 1, HighExpr: "size"},
		{Name: "rate", Kind: space.Real, Low: -1, High: 1, Digits: 2, When: `mode != "a"`},
		{Name: "level", Kind: space.Ordinal, Values: []string{"low", "mid", "high"}, When: "rate > 0"},
		{Name: "flag", Kind: space.Boolean},
		{Name: "fixed", Kind: space.Categorical, Values: []string{"only"}},
	}, `mode == "c" && size > 4`, "flag && rate < -0.5")
}

// erratic returns every status, ties and values that are no numbers.
func erratic(trial tuner.Trial) tuner.Result {
	rng := luck(trial)
	values := []float64{0, 0, 1, -3, 1e300, -1e300, math.NaN(), math.Inf(1), rng.Float64(), trial.Config.Unit()[0]}
	r := tuner.Result{Value: values[rng.IntN(len(values))], Effort: float64(rng.IntN(3))}
	r.Measures = tuner.NewMeasures(map[string]float64{"wild": values[rng.IntN(len(values))], "tame": 1 + trial.Config.Unit()[min(1, len(trial.Config.Unit())-1)]})
	if rng.IntN(3) == 0 {
		r.Status = tuner.Status(rng.IntN(6))
	}
	return r
}

func anyOptions(t *rapid.T) tuner.Options {
	o := tuner.Options{
		Space:         awkward(t),
		Instances:     rapid.IntRange(1, 12).Draw(t, "instances"),
		Budget:        rapid.IntRange(1, 90).Draw(t, "budget"),
		Window:        rapid.SampledFrom([]int{0, 1, 5, 200}).Draw(t, "window"),
		Seed:          rapid.Uint64().Draw(t, "seed"),
		Strategy:      rapid.SampledFrom(strategies).Draw(t, "strategy"),
		Objective:     tuner.Objective{Goal: tuner.Goal(rapid.IntRange(0, 3).Draw(t, "goal")), Cutoff: 10},
		Deterministic: rapid.Bool().Draw(t, "deterministic"),
		Capping:       rapid.Bool().Draw(t, "capping"),
	}
	if measure := rapid.SampledFrom([]string{"wild", "tame", "absent"}); o.Strategy == tuner.Model && rapid.Bool().Draw(t, "limited") {
		if o.TradeOff = rapid.SampledFrom([]string{"", "wild", "-tame", "absent"}).Draw(t, "trade-off"); o.TradeOff == "" || rapid.Bool().Draw(t, "both") {
			o.Require = []tuner.Limit{{Measure: measure.Draw(t, "measure"), Bound: rapid.SampledFrom([]float64{-1, 0, 1.5}).Draw(t, "bound")}}
		}
	}
	return o
}

func describe(trial tuner.Trial) string {
	return fmt.Sprint(trial.ID, trial.Config, trial.Instance, trial.Seed, trial.Cap)
}

func TestAnyJobKeepsItsPromises(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		options := anyOptions(t)
		row, runs := play(t, options, erratic)
		if len(runs) != options.Budget {
			t.Fatalf("made %d runs on a budget of %d", len(runs), options.Budget)
		}
		made, ofBest := map[string]bool{}, 0
		for i, run := range runs {
			if _, err := options.Space.Parse(run.Config.Settings()); err != nil || run.ID != i ||
				run.Seed < 1 || run.Seed >= 1<<31 || run.Instance >= options.Instances || !(run.Cap >= 0) {
				t.Fatalf("bad trial %s: %v", describe(run.Trial), err)
			}
			key := fmt.Sprint(run.Config, run.Instance, run.Seed)
			if options.Deterministic {
				key = fmt.Sprint(run.Config, run.Instance)
			}
			if made[key] {
				t.Fatalf("ran %s twice", key)
			}
			if made[key] = true; run.Config.Key() == row.Best.Config.Key() {
				ofBest++
			}
		}
		if ofBest == 0 || ofBest != row.Best.Runs {
			t.Fatalf("the winner had %d runs and claims %d", ofBest, row.Best.Runs)
		}
		for _, c := range row.RunnersUp {
			if math.IsNaN(c.Behind) {
				t.Fatalf("%v is behind by NaN", c.Config)
			}
		}
	})
}

func TestOrderOfResultsAndLookingAtRowsChangeNothing(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		options := anyOptions(t)
		row, runs := play(t, options, erratic)
		core := start(t, options)
		var pending []tuner.Trial
		for !core.Done() {
			for trial, ok := core.Ask(); ok; trial, ok = core.Ask() {
				if got, want := describe(trial), describe(runs[trial.ID].Trial); got != want {
					t.Fatalf("got trial %s, want %s", got, want)
				}
				pending = append(pending, trial)
			}
			if len(pending) > core.Window() {
				t.Fatalf("%d trials in a window of %d", len(pending), core.Window())
			}
			i := rapid.IntRange(0, len(pending)-1).Draw(t, "finishes")
			if err := core.Tell(pending[i].ID, erratic(pending[i])); err != nil {
				t.Fatal(err)
			}
			pending = slices.Delete(pending, i, i+1)
			core.Rows()
		}
		if got := core.Single().Config; got.Key() != row.Best.Config.Key() {
			t.Fatalf("got %v, want %v", got, row.Best.Config)
		}
	})
}

func TestUnorderedGoesOnPastASlowRun(t *testing.T) {
	core := start(t, tuner.Options{Space: plane(t), Instances: 5, Budget: 50, Window: 4, Unordered: true})
	slow, _ := core.Ask()
	for range 49 {
		trial, ok := core.Ask()
		if !ok {
			t.Fatal("the slow run holds up the others")
		}
		if err := core.Tell(trial.ID, valley(trial)); err != nil {
			t.Fatal(err)
		}
	}
	if core.Done() || core.Tell(slow.ID, valley(slow)) != nil || !core.Done() {
		t.Error("the job must end with the slow run")
	}
}

func TestTellRefusesUnknownAndRepeatedTrials(t *testing.T) {
	core := start(t, tuner.Options{Space: plane(t), Instances: 1, Budget: 9})
	trial, _ := core.Ask()
	if core.Tell(5, tuner.Result{}) == nil || core.Tell(trial.ID, tuner.Result{}) != nil || core.Tell(trial.ID, tuner.Result{}) == nil {
		t.Error("only the first result of a trial that was asked for may be taken")
	}
}

func TestSetBudget(t *testing.T) {
	for _, strategy := range strategies {
		core := start(t, tuner.Options{Space: plane(t), Instances: 8, Budget: 30, Strategy: strategy})
		first := len(finish(t, core, valley))
		core.SetBudget(1000)
		second := len(finish(t, core, func(trial tuner.Trial) tuner.Result {
			if trial.ID == 200 {
				core.SetBudget(400)
			}
			return valley(trial)
		}))
		if best := core.Single().Config; first != 30 || second != 370 || miss(best) > 0.25 {
			t.Errorf("%v: %d and %d runs found %v", strategy, first, second, best)
		}
	}
}

func TestNewRefusesBadOptions(t *testing.T) {
	foreign, _ := spaceOf(t, []space.Param{unitReal("other", "0")}).Default()
	for name, spoil := range map[string]func(*tuner.Options){
		"space":     func(o *tuner.Options) { o.Space = nil },
		"instances": func(o *tuner.Options) { o.Instances = 0 },
		"budget":    func(o *tuner.Options) { o.Budget = 0 },
		"window":    func(o *tuner.Options) { o.Window = -1 },
		"strategy":  func(o *tuner.Options) { o.Strategy = 9 },
		"best":      func(o *tuner.Options) { o.BestKnown = []float64{1} },
		"start":     func(o *tuner.Options) { o.Start = []space.Config{foreign} },
		"incumbent": func(o *tuner.Options) { o.Incumbent = []tuner.Row{{Instances: []int{0}}} },
		"prior":     func(o *tuner.Options) { o.Prior = []tuner.Run{{}} },
	} {
		options := tuner.Options{Space: plane(t), Instances: 2, Budget: 5}
		spoil(&options)
		if _, err := tuner.New(options); err == nil {
			t.Errorf("a bad %s was accepted", name)
		}
	}
}

func TestCompare(t *testing.T) {
	bestFirst := []tuner.Result{
		{Value: -1, Effort: 9}, {Value: 1e19, Exact: 1e19, Effort: 1}, {Value: 1e19, Exact: 1e19, Effort: 2}, {Value: 1e19, Exact: 1e19 + 1},
		{Status: tuner.Timeout, Value: 5}, {Status: tuner.Infeasible, Value: 1}, {Status: tuner.Infeasible, Value: 2}, {Status: tuner.Crashed},
	}
	for i, a := range bestFirst {
		for _, b := range bestFirst[i+1:] {
			if tuner.Compare(a, b) >= 0 || tuner.Compare(b, a) <= 0 || tuner.Compare(a, a) != 0 {
				t.Errorf("%+v must beat %+v", a, b)
			}
		}
	}
	capped := tuner.Result{Status: tuner.Capped, Value: 5}
	if tuner.Compare(capped, tuner.Result{Value: 6}) != 0 || tuner.Compare(capped, tuner.Result{Value: 4}) <= 0 {
		t.Error("a capped run is only known to be slower than its cap")
	}
}

func TestNamesSurviveText(t *testing.T) {
	var status tuner.Status
	for want := tuner.OK; want <= tuner.Wrong; want++ {
		if text, _ := want.MarshalText(); status.UnmarshalText(text) != nil || status != want {
			t.Errorf("%v came back as %v", want, status)
		}
	}
	if status.UnmarshalText([]byte("fine")) == nil {
		t.Error("an unknown status was accepted")
	}
}
