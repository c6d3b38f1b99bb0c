package tuner_test

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

var strategies = []tuner.Strategy{tuner.Model, tuner.Race, tuner.Random}

type fataler interface{ Fatal(args ...any) }

func unitReal(name, fallback string) space.Param {
	return space.Param{Name: name, Kind: space.Real, High: 1, Default: fallback}
}

func choice(name string, values ...string) space.Param {
	return space.Param{Name: name, Kind: space.Categorical, Values: values, Default: values[0]}
}

func spaceOf(t fataler, params []space.Param, forbidden ...string) *space.Space {
	s, err := space.New(params, forbidden...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func plane(t fataler) *space.Space {
	return spaceOf(t, []space.Param{unitReal("x", "0.9"), unitReal("y", "0.1"), unitReal("idle", "0.5")})
}

// luck depends on the trial alone, and is unrelated between configurations.
func luck(trial tuner.Trial) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(trial.Config.Key()))
	return rand.New(rand.NewPCG(hash.Sum64(), trial.Seed))
}

// miss is the distance from the best point of the plane.
func miss(c space.Config) float64 { return math.Hypot(c.Float("x")-0.3, c.Float("y")-0.7) }

// valley has instances whose scales differ a thousandfold, and costs of both signs.
func valley(trial tuner.Trial) tuner.Result {
	scale := math.Pow(10, float64(trial.Instance%4))
	return tuner.Result{Value: scale * (miss(trial.Config) + 0.1*luck(trial).NormFloat64() - 0.3)}
}

// play runs a whole job, one trial at a time.
func play(t fataler, options tuner.Options, target func(tuner.Trial) tuner.Result) (tuner.Row, []tuner.Run) {
	core := start(t, options)
	runs := finish(t, core, target)
	return core.Rows()[0], runs
}

func start(t fataler, options tuner.Options) *tuner.Tuner {
	core, err := tuner.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return core
}

func finish(t fataler, core *tuner.Tuner, target func(tuner.Trial) tuner.Result) []tuner.Run {
	var runs []tuner.Run
	for trial, ok := core.Ask(); ok; trial, ok = core.Ask() {
		runs = append(runs, tuner.Run{Trial: trial, Result: target(trial)})
		if err := core.Tell(trial.ID, runs[len(runs)-1].Result); err != nil {
			t.Fatal(err)
		}
	}
	if !core.Done() {
		t.Fatal("no trial is pending or on offer, yet the tuner is not done")
	}
	return runs
}

// meanOverSeeds averages a measure over a few repetitions of a job.
func meanOverSeeds(t *testing.T, measure func(seed uint64) float64) float64 {
	return meanOver(t, 5, measure)
}

func meanOver(t *testing.T, seeds uint64, measure func(seed uint64) float64) float64 {
	if testing.Short() {
		t.Skip("repeats whole jobs")
	}
	sum := 0.0
	for seed := range seeds {
		sum += measure(seed)
	}
	return sum / float64(seeds)
}
