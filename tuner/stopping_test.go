package tuner_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"racetune/internal/dev/synthetic"
	"racetune/space"
	"racetune/tuner"
)

func anytimeOptions(t *testing.T, wholeRuns int) tuner.Options {
	s, err := synthetic.AnytimeSpace()
	if err != nil {
		t.Fatal(err)
	}
	return tuner.Options{Space: s, Instances: 12, Budget: math.MaxInt32, Capping: true, Seed: 1,
		Work: float64(wholeRuns * synthetic.Effort), RunWork: synthetic.Effort}
}

func TestWorkBuysMoreRunsAndTheFinalIsWhole(t *testing.T) {
	for _, deterministic := range []bool{false, true} {
		options := anytimeOptions(t, 200)
		options.Deterministic = deterministic
		row, runs := play(t, options, synthetic.Steady.Run)
		work, whole := 0.0, 0
		for _, r := range runs {
			if work += r.Work; r.Status == tuner.OK && r.Config.Key() == row.Best.Config.Key() {
				whole++
			}
		}
		if work > options.Work || work < options.Work-synthetic.Effort || len(runs) < 260 {
			t.Errorf("%d runs took %v of %v", len(runs), work, options.Work)
		}
		if whole < 5 || row.Best.Runs != whole {
			t.Errorf("the winner has finished %d runs, and is said to have %d", whole, row.Best.Runs)
		}
	}
}

func TestStoppingDoesNotDependOnTheOrderOfResults(t *testing.T) {
	options := anytimeOptions(t, 120)
	_, want := play(t, options, synthetic.Steady.Run)
	core, rng := start(t, options), rand.New(rand.NewPCG(1, 2))
	var got, flying []tuner.Run
	for !core.Done() {
		for trial, ok := core.Ask(); ok; trial, ok = core.Ask() {
			r := tuner.Run{Trial: trial, Result: synthetic.Steady.Run(trial)}
			got, flying = append(got, r), append(flying, r)
		}
		if len(flying) > 0 {
			i := rng.IntN(len(flying))
			if err := core.Tell(flying[i].ID, flying[i].Result); err != nil {
				t.Fatal(err)
			}
			flying = slices.Delete(flying, i, i+1)
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%d runs in random order differ from %d in order", len(got), len(want))
	}
}

func TestSlowStartersStillWin(t *testing.T) {
	const seeds = 5
	tune := func(pace synthetic.Pace, capping bool) (regret, work float64) {
		for seed := range uint64(seeds) {
			r, w, err := pace.Tune(tuner.Options{Budget: 200, Capping: capping, Seed: seed + 1})
			if err != nil {
				t.Fatal(err)
			}
			regret, work = regret+r/seeds, work+w/seeds
		}
		return regret, work
	}
	unstopped, _ := tune(synthetic.Steady, false) // without stopping, all paces give the same jobs
	_, steady := tune(synthetic.Steady, true)
	for _, pace := range []synthetic.Pace{synthetic.Reversed, synthetic.AmongGood, synthetic.LateRegion} {
		if regret, work := tune(pace, true); regret > unstopped+0.005 || work < steady+20 {
			t.Errorf("%s: a regret of %.3f against %.3f unstopped, and work of %.0f against %.0f at a steady pace", pace, regret, unstopped, work, steady)
		}
	}
}

func TestEveryFolderGetsRuns(t *testing.T) {
	const folders = 25
	options := tuner.Options{Space: plane(t), Instances: 1000, Budget: 96, Folders: make([]int, 1000)}
	for i := range folders {
		options.Folders[i] = i
	}
	_, runs := play(t, options, valley)
	seen := map[int]bool{}
	for _, r := range runs {
		seen[options.Folders[r.Instance]] = true
	}
	if len(seen) != folders {
		t.Errorf("%d of %d folders had runs", len(seen), folders)
	}
}

func TestAVariantIsTriedWithItsDefaults(t *testing.T) {
	params := []space.Param{choice("scheme", "old", "new"), unitReal("x", "0.5"), unitReal("y", "0.5"), unitReal("rate", "0.5")}
	params[3].When = `scheme == "new"`
	for _, showsProgress := range []bool{true, false} {
		_, runs := play(t, tuner.Options{Space: spaceOf(t, params), Instances: 8, Budget: 40}, func(trial tuner.Trial) tuner.Result {
			result := valley(trial)
			if showsProgress {
				result.Work, result.Progress = 1, tuner.NewProgress([]tuner.Point{{Effort: 1, Value: result.Value}})
			}
			return result
		})
		tried := slices.ContainsFunc(runs[:12], func(r tuner.Run) bool { return r.Config.String() == "scheme=new x=0.5 y=0.5 rate=0.5" })
		if tried != showsProgress {
			t.Errorf("progress: %v, tried: %v", showsProgress, tried)
		}
	}
}

func TestABudgetThatShrinksHasSeenManyInstances(t *testing.T) {
	core := start(t, tuner.Options{Space: plane(t), Instances: 30, Budget: 1000, Unordered: true})
	seen := map[int]bool{}
	for range 40 {
		trial, _ := core.Ask()
		if seen[trial.Instance] = true; core.Tell(trial.ID, valley(trial)) != nil {
			t.Fatal("the trial is unknown")
		}
	}
	if len(seen) < 7 {
		t.Errorf("the first 40 runs were on %d instances", len(seen))
	}
}

func TestABlockEndsEarlyWhereAllRunsTie(t *testing.T) {
	_, runs := play(t, tuner.Options{Space: plane(t), Instances: 30, Budget: 1000, Window: 2}, func(tuner.Trial) tuner.Result { return tuner.Result{Value: 7} })
	if n := slices.IndexFunc(runs, func(r tuner.Run) bool { return r.Instance != runs[0].Instance }); n > 8 {
		t.Errorf("the first block had %d runs", n)
	}
}
