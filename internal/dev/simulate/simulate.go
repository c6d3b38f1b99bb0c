// Package simulate measures how often the gate fails a solver whose true change is known.
package simulate

import (
	"math"
	"math/rand/v2"

	"racetune/internal/evaluate/gate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
)

// World is a solver on a set of instances.
type World struct {
	Name             string
	Gate             gate.Gate
	Instances, Seeds int
	// Runs returns n independent runs on an instance.
	Runs func(rng *rand.Rand, instance, n int) []objective.Result
	// Row gives an instance's row; nil deals them out in turn.
	Row func(instance int) int
}

// Pairs draws the runs of one check. The new solver has other random numbers, and its values
// on each instance are larger by the share that loss gives.
func (w World) Pairs(rng *rand.Rand, loss func(instance int) float64) []gate.Instance {
	all := make([]gate.Instance, w.Instances)
	for i := range all {
		runs, share := w.Runs(rng, i, 2*w.Seeds), loss(i)
		all[i] = gate.Instance{Row: i % len(w.Gate.Rows), Pair: objective.Pair{Baseline: runs[:w.Seeds], Ours: runs[w.Seeds:], BestKnown: math.NaN()}}
		if w.Row != nil {
			all[i].Row = w.Row(i)
		}
		for j := range all[i].Ours {
			all[i].Ours[j].Value += share * math.Abs(all[i].Ours[j].Value)
		}
	}
	return all
}

// Failed returns the share of checks that report a regression when every value grows by loss.
func (w World) Failed(rng *rand.Rand, trials int, loss float64) float64 {
	return share(trials, func() bool {
		return w.Gate.Judge(w.Pairs(rng, func(int) float64 { return loss })).Verdict == verdict.Worse
	})
}

// CalledStale returns the share of checks that call a table stale, when a retuned one gains so much
// on average over instances, and on each instance up to spread more or less than that.
func (w World) CalledStale(rng *rand.Rand, trials int, gain, spread float64) float64 {
	return share(trials, func() bool {
		stale, _ := w.Gate.Stale(w.Pairs(rng, func(int) float64 { return spread*(2*rng.Float64()-1) - gain }))
		return stale
	})
}

func share(trials int, happens func() bool) float64 {
	n := 0
	for range trials {
		if happens() {
			n++
		}
	}
	return float64(n) / float64(trials)
}

func each(run func(rng *rand.Rand, instance int) objective.Result) func(*rand.Rand, int, int) []objective.Result {
	return func(rng *rand.Rand, instance, n int) []objective.Result {
		runs := make([]objective.Result, n)
		for i := range runs {
			runs[i] = run(rng, instance)
		}
		return runs
	}
}

// Worlds are solvers that are hard on a test: skewed, tied, heavy-tailed or erratic. The first is a mild one.
func Worlds() []World {
	newGate := func(rows int, o objective.Objective) gate.Gate {
		return gate.Gate{Objective: o, Tolerance: gate.DefaultTolerance, Rows: make([]string, rows), Effort: true}
	}
	quality, par10 := objective.Objective{}, objective.Objective{Goal: objective.Runtime, Cutoff: 10, Penalty: 10}
	skewed := func(rng *rand.Rand, instance int) objective.Result {
		return objective.Result{Value: float64(1+instance) * (100 + rng.NormFloat64() + rng.ExpFloat64())}
	}
	nearZero := func(rng *rand.Rand, _ int) objective.Result {
		return objective.Result{Value: math.Floor(rng.ExpFloat64()), Effort: rng.ExpFloat64()}
	}
	timeouts := func(rng *rand.Rand, instance int) objective.Result {
		if seconds := math.Exp(float64(instance%4-2) + 2*rng.NormFloat64()); seconds < par10.Cutoff {
			return objective.Result{Value: seconds}
		}
		return objective.Result{Status: objective.Timeout, Value: par10.Cutoff}
	}
	failing := func(status objective.Status, rate func(instance int) float64) func(*rand.Rand, int) objective.Result {
		return func(rng *rand.Rand, instance int) objective.Result {
			if rng.Float64() < rate(instance) {
				return objective.Result{Status: status}
			}
			return nearZero(rng, instance)
		}
	}
	return []World{
		{"skewed costs, 4 rows", newGate(4, quality), 200, 5, each(skewed), nil},
		{"costs of 0, 1 and 2, 6 rows", newGate(6, quality), 60, 16, each(nearZero), nil},
		{"the same, 3 instances, 30 runs", newGate(2, quality), 3, 10, each(nearZero), nil},
		{"heavy-tailed times, PAR10, 3 rows", newGate(3, par10), 50, 20, each(timeouts), nil},
		{"feasible by luck", newGate(4, quality), 100, 10, each(failing(objective.Infeasible, func(i int) float64 { return float64(i) / 100 })), nil},
		{"one instance feasible by luck", newGate(4, quality), 200, 5, each(failing(objective.Infeasible, func(i int) float64 { return 0.5 - 0.5*float64(min(i, 1)) })), nil},
		{"2% of runs crash", newGate(4, quality), 100, 10, each(failing(objective.Crashed, func(int) float64 { return 0.02 })), nil},
	}
}
