package tuner_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

// portfolio is a job that chooses among solvers by PAR10, on instances with five features of which only size may matter.
func portfolio(t *testing.T, seed uint64, solvers ...string) (options tuner.Options, size []float64) {
	const instances = 240
	rng := rand.New(rand.NewPCG(seed, 15))
	options = tuner.Options{Space: spaceOf(t, []space.Param{choice("solver", solvers...)}), Instances: instances,
		Budget: instances * len(solvers) / 3, Seed: seed, Deterministic: true, Objective: tuner.Objective{Goal: tuner.Mean}}
	for _, name := range []string{"a", "b", "size", "c", "d"} {
		f := tuner.Feature{Name: name}
		for range instances {
			f.Numbers = append(f.Numbers, float64(rng.IntN(1000)))
		}
		options.Features = append(options.Features, f)
	}
	return options, options.Features[2].Numbers
}

// par10 times out with a chance, and is otherwise about as fast as given.
func par10(trial tuner.Trial, seconds, chance float64) tuner.Result {
	trial.Seed = uint64(trial.Instance)
	if luck(trial).Float64() < chance {
		return tuner.Result{Value: 10000}
	}
	return tuner.Result{Value: seconds * (1 + luck(trial).Float64())}
}

// On large instances, quick wins most pairs and loses by far in PAR10.
func TestClassesAreWonInTheObjectiveAndNotInRanks(t *testing.T) {
	options, size := portfolio(t, 1, "steady", "quick")
	options.Budget = 2 * options.Instances
	core := start(t, options)
	finish(t, core, func(trial tuner.Trial) tuner.Result {
		switch {
		case trial.Config.Text("solver") == "steady":
			return par10(trial, 500, 0)
		case size[trial.Instance] >= 600:
			return par10(trial, 10, 0.4)
		}
		return par10(trial, 10, 0)
	})
	right := 0
	for _, row := range core.Rows() {
		for _, i := range row.Instances {
			if (row.Best.Config.Text("solver") == "steady") == (size[i] >= 600) {
				right++
			}
		}
	}
	if first := core.Rows()[0]; right < 215 || first.Stability < 0.7 || len(first.Thresholds) != len(first.When) {
		t.Errorf("%d of 240 are right in %s stability %v", right, describeRows(core.Rows()), first.Stability)
	}
}

func TestHopelessSolversGetFewRuns(t *testing.T) {
	solvers := []string{"small", "large"}
	for k := range 18 {
		solvers = append(solvers, fmt.Sprint("poor", k))
	}
	options, size := portfolio(t, 2, solvers...)
	core, runs := start(t, options), map[string]int{}
	for _, r := range finish(t, core, func(trial tuner.Trial) tuner.Result {
		switch solver := trial.Config.Text("solver"); {
		case solver != "small" && solver != "large":
			return par10(trial, 500, 0.7)
		case (solver == "small") != (size[trial.Instance] < 500):
			return par10(trial, 100, 0.5)
		}
		return par10(trial, 100, 0)
	}) {
		runs[r.Config.Text("solver")]++
	}
	if even := options.Budget / len(solvers); min(runs["small"], runs["large"]) < 2*even || len(core.Rows()) != 2 {
		t.Errorf("the runs are %v for %s", runs, describeRows(core.Rows()))
	}
}

func TestSolversThatDoAlikeSeldomGetClasses(t *testing.T) {
	t.Parallel()
	divided := meanOver(t, 30, func(seed uint64) float64 {
		options, _ := portfolio(t, seed, "x", "y", "z")
		core := start(t, options)
		finish(t, core, func(trial tuner.Trial) tuner.Result { return par10(trial, 100, 0.2) })
		return min(float64(len(core.Rows())-1), 1)
	})
	if divided > 0.25 {
		t.Errorf("%.0f%% of the jobs learned classes from noise", 100*divided)
	}
}
