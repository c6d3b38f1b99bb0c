package tuner_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

func TestFindsTheValley(t *testing.T) {
	for name, target := range map[string]func(tuner.Trial) tuner.Result{
		"by cost": valley,
		"by effort where all costs are zero": func(trial tuner.Trial) tuner.Result {
			return tuner.Result{Effort: math.Exp(10*miss(trial.Config) + luck(trial).NormFloat64())}
		},
		"among crashes and infeasible runs": func(trial tuner.Trial) tuner.Result {
			switch {
			case trial.Config.Float("x") > 0.5:
				return tuner.Result{Status: tuner.Crashed, Value: -1e9}
			case trial.Config.Float("y") < 0.5:
				return tuner.Result{Status: tuner.Infeasible, Value: -1e9}
			}
			return valley(trial)
		},
		"where most instances tell nothing": func(trial tuner.Trial) tuner.Result {
			if trial.Instance > 4 {
				return tuner.Result{Status: tuner.Timeout, Value: 1}
			}
			return valley(trial)
		},
	} {
		got := meanOverSeeds(t, func(seed uint64) float64 {
			row, _ := play(t, tuner.Options{Space: plane(t), Instances: 12, Budget: 300, Seed: seed}, target)
			return miss(row.Best.Config)
		})
		if got > 0.06 {
			t.Errorf("%s: missed by %.3f", name, got)
		}
	}
}

func TestModelBeatsRaceBeatsRandom(t *testing.T) {
	var misses []float64
	for _, strategy := range strategies {
		misses = append(misses, meanOverSeeds(t, func(seed uint64) float64 {
			row, _ := play(t, tuner.Options{Space: plane(t), Instances: 40, Budget: 600, Seed: seed, Strategy: strategy}, valley)
			return miss(row.Best.Config)
		}))
	}
	if misses[0] > misses[1]/1.5 || misses[1] > misses[2] {
		t.Errorf("%v missed by %.3f", strategies, misses)
	}
}

func TestWideWindowStillSearches(t *testing.T) {
	row, runs := play(t, tuner.Options{Space: plane(t), Instances: 40, Budget: 600, Window: 250}, valley)
	distinct := map[string]bool{}
	for _, run := range runs {
		distinct[run.Config.Key()] = true
	}
	if len(distinct) < 500 || miss(row.Best.Config) > 0.1 {
		t.Errorf("tried %d configurations and chose %v", len(distinct), row.Best.Config)
	}
}

// The narrow family is by far the worst at its default and at random settings.
func TestFamilyIsJudgedByWhatItCanReach(t *testing.T) {
	families := []space.Family{{Name: "narrow", Space: plane(t)}}
	for i := range 7 {
		families = append(families, space.Family{Name: fmt.Sprint("flat", i), Space: plane(t)})
	}
	union, err := space.Union(families...)
	if err != nil {
		t.Fatal(err)
	}
	var starts []space.Config
	for _, f := range slices.Backward(families) {
		c, _ := union.Parse([]space.Setting{{Name: "family", Value: f.Name}})
		starts = append(starts, c)
	}
	found := meanOverSeeds(t, func(seed uint64) float64 {
		row, runs := play(t, tuner.Options{Space: union, Instances: 20, Budget: 700, Seed: seed, Start: starts},
			func(trial tuner.Trial) tuner.Result {
				family, own := trial.Config.Split()
				loss := 0.2 + 0.1*miss(own)
				if family == "narrow" {
					loss = miss(own)
				}
				return tuner.Result{Value: loss + 0.1*luck(trial).NormFloat64()}
			})
		for i, c := range starts {
			if runs[i].Config.Key() != c.Key() {
				t.Fatalf("trial %d is %v, not a start", i, runs[i].Config)
			}
		}
		if row.Best.Config.Text("family") == "narrow" {
			return 1
		}
		return 0
	})
	if found < 0.8 {
		t.Errorf("found the best family in %.0f%% of jobs", 100*found)
	}
}

func TestMeanGoalSeesWhatRanksMiss(t *testing.T) {
	t.Parallel()
	s := spaceOf(t, []space.Param{choice("way", "usual", "sound"), unitReal("x", "0.5")})
	for name, price := range map[string]func(tuner.Trial) float64{
		"rare disasters": func(trial tuner.Trial) float64 {
			if luck(trial).IntN(8) == 0 {
				return 1000
			}
			return 0.5
		},
		"a few large instances": func(trial tuner.Trial) float64 {
			if trial.Instance%4 == 0 {
				return 2
			}
			return 0.5
		},
	} {
		target := func(trial tuner.Trial) tuner.Result {
			value := 1.0
			if trial.Config.Text("way") == "usual" {
				value = price(trial)
			}
			if name == "a few large instances" && trial.Instance%4 == 0 {
				value *= 1000
			}
			return tuner.Result{Value: value * (1 + trial.Config.Float("x")) * math.Exp(0.2*luck(trial).NormFloat64())}
		}
		for goal, want := range map[tuner.Goal]string{tuner.Quality: "usual", tuner.Mean: "sound"} {
			right := meanOver(t, 10, func(seed uint64) float64 {
				options := tuner.Options{Space: s, Instances: 20, Budget: 400, Seed: seed, Objective: tuner.Objective{Goal: goal}}
				if row, _ := play(t, options, target); row.Best.Config.Text("way") == want {
					return 1
				}
				return 0
			})
			if right < 0.9 {
				t.Errorf("%s: %v chose %s in %.0f%% of jobs", name, goal, want, 100*right)
			}
		}
	}
}

func TestCappingSavesTimeForTheSameResult(t *testing.T) {
	const cutoff = 300
	target := func(trial tuner.Trial) tuner.Result {
		seconds := float64(1+trial.Instance%5) * math.Exp(8*miss(trial.Config)+luck(trial).NormFloat64())
		switch {
		case trial.Cap > 0 && seconds > trial.Cap:
			return tuner.Result{Status: tuner.Capped, Value: trial.Cap}
		case seconds > cutoff:
			return tuner.Result{Status: tuner.Timeout, Value: cutoff}
		}
		return tuner.Result{Value: seconds}
	}
	spent := map[bool]float64{}
	for _, capping := range []bool{false, true} {
		missed := meanOverSeeds(t, func(seed uint64) float64 {
			row, runs := play(t, tuner.Options{Space: plane(t), Instances: 30, Budget: 300, Seed: seed, Capping: capping,
				Objective: tuner.Objective{Goal: tuner.Runtime, Cutoff: cutoff}}, target)
			for _, run := range runs {
				spent[capping] += run.Value
			}
			return miss(row.Best.Config)
		})
		t.Logf("capping %v: missed by %.3f in %.0f s", capping, missed, spent[capping])
		if missed > 0.07 {
			t.Errorf("capping %v: missed by %.3f", capping, missed)
		}
	}
	if spent[true] > 0.6*spent[false] {
		t.Errorf("spent %v", spent)
	}
}

func TestDeterministicSpaceIsExhausted(t *testing.T) {
	s := spaceOf(t, []space.Param{choice("a", "0", "1", "2"), {Name: "n", Kind: space.Integer, Low: 1, High: 7}}, `a == "2" && n > 5`)
	needle := func(trial tuner.Trial) tuner.Result {
		if trial.Config.Key() == "a=1 n=6" {
			return tuner.Result{}
		}
		return tuner.Result{Value: 1 + trial.Config.Float("a") + trial.Config.Float("n")}
	}
	for _, strategy := range strategies {
		row, runs := play(t, tuner.Options{Space: s, Instances: 3, Budget: 1000, Deterministic: true, Strategy: strategy}, needle)
		if len(runs) > 19*3 || row.Best.Config.Key() != "a=1 n=6" {
			t.Errorf("%v: %v after %d runs", strategy, row.Best.Config, len(runs))
		}
	}
}

func TestSpaceOfOneConfigurationSpendsItsBudget(t *testing.T) {
	for _, strategy := range strategies {
		options := tuner.Options{Space: spaceOf(t, []space.Param{choice("a", "only")}), Instances: 2, Budget: 40, Strategy: strategy}
		if row, runs := play(t, options, erratic); len(runs) != 40 || row.Best.Runs != 40 {
			t.Errorf("%v: %d runs, of which the winner claims %d", strategy, len(runs), row.Best.Runs)
		}
	}
}

func TestWarmStartSavesRuns(t *testing.T) {
	var cold float64
	warm := meanOverSeeds(t, func(seed uint64) float64 {
		options := tuner.Options{Space: plane(t), Instances: 12, Budget: 300, Seed: seed}
		_, earlier := play(t, options, valley)
		options.Budget = 30
		row, _ := play(t, options, valley)
		cold += miss(row.Best.Config) / 5
		options.Prior = earlier
		row, _ = play(t, options, valley)
		return miss(row.Best.Config)
	})
	if warm > cold/3 {
		t.Errorf("missed by %.3f warm and %.3f cold", warm, cold)
	}
}

func TestAnswerIsRoundedAndKeepsIdleDefaults(t *testing.T) {
	kept := meanOverSeeds(t, func(seed uint64) float64 {
		row, _ := play(t, tuner.Options{Space: plane(t), Instances: 12, Budget: 400, Seed: seed}, func(trial tuner.Trial) tuner.Result {
			return tuner.Result{Value: miss(trial.Config) + 0.03*luck(trial).NormFloat64()}
		})
		if best := row.Best.Config; len(best.Text("x")) > 5 || len(best.Text("y")) > 5 {
			t.Errorf("%v has digits that cannot matter", best)
		}
		if row.Best.Config.Text("idle") == "0.5" {
			return 1
		}
		return 0
	})
	if kept < 1 {
		t.Errorf("kept the idle default in %.0f%% of jobs", 100*kept)
	}
}

func TestLoneIdleParameterKeepsItsDefaultUnderHeavyNoise(t *testing.T) {
	s := spaceOf(t, []space.Param{unitReal("x", "0.9"), unitReal("idle", "0.5")})
	kept := meanOver(t, 20, func(seed uint64) float64 {
		row, _ := play(t, tuner.Options{Space: s, Instances: 12, Budget: 600, Seed: seed}, func(trial tuner.Trial) tuner.Result {
			return tuner.Result{Value: math.Abs(trial.Config.Float("x")-0.3) + 0.12*luck(trial).NormFloat64()}
		})
		if row.Best.Config.Text("idle") == "0.5" {
			return 1
		}
		return 0
	})
	if kept < 0.8 {
		t.Errorf("kept the idle default in %.0f%% of jobs", 100*kept)
	}
}

// The better rule is far worse at the rate that suits the default one.
func TestFindsAChoiceThatNeedsOtherNumbers(t *testing.T) {
	s := spaceOf(t, []space.Param{choice("rule", "usual", "better"), unitReal("rate", "0.2"), unitReal("x", "0.5")})
	found := meanOverSeeds(t, func(seed uint64) float64 {
		row, _ := play(t, tuner.Options{Space: s, Instances: 12, Budget: 1200, Seed: seed}, func(trial tuner.Trial) tuner.Result {
			c := trial.Config
			cost := math.Hypot(c.Float("rate")-0.2, c.Float("x")-0.5)
			if c.Text("rule") == "better" {
				cost = 2*math.Hypot(c.Float("rate")-0.85, c.Float("x")-0.15) - 0.08
			}
			return tuner.Result{Value: cost + 0.03*luck(trial).NormFloat64()}
		})
		if row.Best.Config.Text("rule") == "better" {
			return 1
		}
		return 0
	})
	if found < 0.8 {
		t.Errorf("found the better rule in %.0f%% of jobs", 100*found)
	}
}

func TestAdviceNamesAWinnerOnTheEdge(t *testing.T) {
	slope := func(trial tuner.Trial) tuner.Result {
		return tuner.Result{Value: -trial.Config.Float("x") + 0.1*luck(trial).NormFloat64()}
	}
	for _, c := range []struct {
		target func(tuner.Trial) tuner.Result
		budget int
		edge   bool
	}{{slope, 500, true}, {valley, 1000, false}} {
		row, _ := play(t, tuner.Options{Space: plane(t), Instances: 12, Budget: c.budget}, c.target)
		advice := strings.Join(row.Advice, "\n")
		if strings.Contains(advice, "edge") != c.edge {
			t.Errorf("after %d runs, %v: %q", c.budget, row.Best.Config, advice)
		}
	}
}

func TestExplainRecoversKnownEffects(t *testing.T) {
	truth := func(c space.Config) float64 { return 0.2*math.Abs(c.Float("x")-0.3) + 0.05*c.Float("y") }
	options := tuner.Options{Space: plane(t), Instances: 12, Budget: 600}
	row, runs := play(t, options, func(trial tuner.Trial) tuner.Result {
		return tuner.Result{Value: float64(1+trial.Instance*trial.Instance) * (1 + truth(trial.Config) + 0.03*luck(trial).NormFloat64())}
	})
	e, err := tuner.Explain(options, runs, row.Best.Config)
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range []string{"x", "y", "idle"} {
		if e.Effects[i].Name != name {
			t.Fatalf("effect %d is that of %s, want %s", i, e.Effects[i].Name, name)
		}
		for _, estimate := range e.Effects[i].Curve {
			c, _ := row.Best.Config.With(name, estimate.Value)
			if want := truth(c) - truth(row.Best.Config); want < estimate.Low-0.015 || want > estimate.High+0.015 {
				t.Errorf("%s: %+v, want %.3f", name, estimate, want)
			}
		}
	}
}

func TestExplainIsNotMisledByAHopelessChoice(t *testing.T) {
	s := spaceOf(t, []space.Param{choice("way", "good", "near", "hopeless"), unitReal("x", "0.5")})
	price := map[string]float64{"good": 1, "near": 1.01, "hopeless": 2}
	options := tuner.Options{Space: s, Instances: 12, Budget: 400}
	row, runs := play(t, options, func(trial tuner.Trial) tuner.Result {
		return tuner.Result{Value: price[trial.Config.Text("way")] * (1 + 0.01*trial.Config.Float("x") + 0.01*luck(trial).NormFloat64())}
	})
	e, err := tuner.Explain(options, runs, row.Best.Config)
	if err != nil {
		t.Fatal(err)
	}
	for way, want := range map[string]float64{"near": 0.01, "hopeless": 0.5} {
		c, _ := row.Best.Config.With("way", way)
		if got, _ := e.Predict(c); got < want/2.5 || got > 2.5*want {
			t.Errorf("%s is predicted %.3f behind, want about %.2f", way, got, want)
		}
	}
}

func TestEachRunnerUpIsReportedAsDropped(t *testing.T) {
	options, dropped := tuner.Options{Space: plane(t), Instances: 12, Budget: 400}, 0
	options.OnEvent = func(e tuner.Event) {
		if e.Kind == tuner.Dropped {
			dropped++
		}
	}
	if row, _ := play(t, options, valley); dropped < len(row.RunnersUp) || dropped == 0 {
		t.Errorf("%d runners-up, but %d were reported as dropped", len(row.RunnersUp), dropped)
	}
}

// The usual way wins three blocks of four by a hair, and loses the fourth by a third.
func TestQualityIsRelativeCostAndNotRank(t *testing.T) {
	s := spaceOf(t, []space.Param{choice("way", "usual", "sound"), unitReal("x", "0.5")})
	right := meanOver(t, 20, func(seed uint64) float64 {
		row, _ := play(t, tuner.Options{Space: s, Instances: 20, Budget: 400, Seed: seed}, func(trial tuner.Trial) tuner.Result {
			cost := 1000 + trial.Config.Float("x") + luck(trial).NormFloat64()
			if trial.Config.Text("way") == "usual" {
				cost += []float64{500, -3, -3, -3}[trial.Instance%4]
			}
			return tuner.Result{Value: cost}
		})
		if row.Best.Config.Text("way") == "sound" {
			return 1
		}
		return 0
	})
	if right < 0.9 {
		t.Errorf("chose the lower cost in %.0f%% of jobs", 100*right)
	}
}
