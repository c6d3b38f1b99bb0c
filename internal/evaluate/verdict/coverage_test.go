package verdict

import (
	"math"
	"math/rand/v2"
	"testing"

	"racetune/internal/objective"
)

// A draw is a pair of results on an instance of the given hardness, from 0 to 1.
type draw func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result)

// A world is a population of instances whose true gain is known.
type world struct {
	name      string
	draw      draw
	objective objective.Objective
	bestKnown float64
	// power is the least share of verdicts that must be better, with six instances.
	power float64
}

func (w world) sample(rng *rand.Rand, n int) []objective.Pair {
	const seeds = 5
	pairs := make([]objective.Pair, n)
	for i := range pairs {
		hardness := rng.Float64()
		pairs[i] = objective.Pair{Ours: make([]objective.Result, seeds), Baseline: make([]objective.Result, seeds), BestKnown: w.bestKnown}
		for seed := range seeds {
			pairs[i].Ours[seed], pairs[i].Baseline[seed] = w.draw(rng, hardness)
		}
	}
	return pairs
}

// costs span three orders of magnitude, and ours are lower by a share that follows the hardness.
func costs(gain func(hardness float64) float64) draw {
	return func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result) {
		scale := math.Pow(1000, hardness)
		return cost(scale * (1 - gain(hardness) + 0.03*rng.ExpFloat64())), cost(scale * (1 + 0.03*rng.ExpFloat64()))
	}
}

// exact is a deterministic solver, whose baseline costs 100.
func exact(ours func(hardness float64) float64) draw {
	return func(_ *rand.Rand, hardness float64) (_, _ objective.Result) { return cost(ours(hardness)), cost(100) }
}

// times are exponential, with means that span a factor of spread, and end at a cutoff of 10.
func times(ours, baseline, spread float64) draw {
	return func(rng *rand.Rand, hardness float64) (_, _ objective.Result) {
		run := func(typical float64) objective.Result {
			if seconds := typical * math.Pow(spread, hardness) * rng.ExpFloat64(); seconds < 10 {
				return cost(seconds)
			}
			return objective.Result{Status: objective.Timeout, Value: 10}
		}
		return run(ours), run(baseline)
	}
}

// on gives a value on the hardest share of the instances, and another elsewhere.
func on(share, value, elsewhere float64) func(float64) float64 {
	return func(hardness float64) float64 {
		if hardness > 1-share {
			return value
		}
		return elsewhere
	}
}

func worlds() []world {
	quality, mean, score := objective.Objective{}, objective.Objective{Goal: objective.Mean}, objective.Objective{Goal: objective.Score}
	par10, unknown := objective.Objective{Goal: objective.Runtime, Cutoff: 10}, math.NaN()
	growing, steady, none := costs(func(h float64) float64 { return 0.1 * h * h }), costs(on(0, 0, 0.05)), costs(on(0, 0, 0))
	infeasible := func(rng *rand.Rand, hardness float64) (ours, baseline objective.Result) {
		if ours, baseline = growing(rng, hardness); rng.Float64() < 0.3*hardness {
			baseline.Status = objective.Infeasible
		}
		return ours, baseline
	}
	efforts := func(factor float64) draw {
		return func(rng *rand.Rand, _ float64) (_, _ objective.Result) {
			return objective.Result{Effort: rng.ExpFloat64()}, objective.Result{Effort: factor * rng.ExpFloat64()}
		}
	}
	return []world{
		{"no gain", none, quality, unknown, 0},
		{"a steady gain of 5%", steady, quality, unknown, 0.95},
		{"a gain on hard instances", growing, quality, unknown, 0},
		{"sometimes infeasible", infeasible, quality, unknown, 0},
		{"four in five tie, the rest lose", exact(on(0.2, 200, 100)), quality, unknown, 0},
		{"19 in 20 tie, the rest lose", exact(on(0.05, 1e4, 100)), quality, unknown, 0},
		{"ties, small wins and a few large losses", exact(func(h float64) float64 { return on(0.1, 300, on(0.3, 99, 100)(h))(h) }), quality, unknown, 0},
		{"four in five win, the rest tie", exact(on(0.2, 100, 90)), quality, unknown, 0},
		{"half win, half lose as much", exact(on(0.5, 110, 90)), mean, unknown, 0},
		{"a long tail of gains", exact(func(h float64) float64 { return 100 - min(0.1/(1-h), 100) }), quality, unknown, 0},
		{"mean cost, no gain", none, mean, unknown, 0},
		{"mean cost, a steady gain", steady, mean, unknown, 0.9},
		{"mean cost, a gain on hard instances", growing, mean, unknown, 0},
		{"score, sometimes infeasible", infeasible, score, unknown, 0},
		{"score far from the best, no gain", none, score, 0, 0},
		{"score far from the best, a steady gain", steady, score, 0, 0.9},
		{"score far from the best, a gain on hard instances", growing, score, 0, 0},
		{"score far from the best, sometimes infeasible", infeasible, score, 0, 0},
		{"PAR10, no gain", times(0.5, 0.5, 20), par10, unknown, 0},
		{"PAR10, many timeouts", times(0.5, 0.7, 20), par10, unknown, 0},
		{"PAR10, rare timeouts", times(0.03, 0.05, 100), par10, unknown, 0},
		{"PAR10, five times as fast", times(0.02, 0.1, 10), par10, unknown, 0.9},
		{"effort, no gain", efforts(1), quality, unknown, 0},
		{"effort, five times as soon", efforts(5), quality, unknown, 0.9},
	}
}

// With -v this prints the figures of the manual.
func TestIntervalsCoverTheTrueGain(t *testing.T) {
	if testing.Short() {
		t.Skip("a simulation")
	}
	const (
		trials = 1000
		// Of so many trials, a true rate of 95% falls below this, and one of 2.5% above that, once in a hundred.
		leastCovered, mostFalse = 0.933, 0.037
	)
	for _, w := range worlds() {
		rng := rand.New(rand.NewPCG(5, 6))
		truth := Judge(w.objective, w.sample(rng, 20_000))
		for _, n := range []int{6, 8, 30} {
			covered, outcomes := 0, map[Outcome]float64{}
			for range trials {
				v := Judge(w.objective, w.sample(rng, n))
				if outcomes[v.Verdict] += 1.0 / trials; v.Low <= truth.Gain && truth.Gain <= v.High {
					covered++
				}
			}
			coverage := float64(covered) / trials
			t.Logf("%-50s %2d instances: %.3f covered, %.3f better, %.3f worse, %.3f same", w.name, n, coverage, outcomes[Better], outcomes[Worse], outcomes[Same])
			if coverage < leastCovered {
				t.Errorf("%s, %d instances: only %.3f of the intervals cover the gain", w.name, n, coverage)
			}
			for outcome, isFalse := range map[Outcome]bool{Better: truth.Low <= 0, Worse: truth.High >= 0, Same: math.Abs(truth.Gain) > truth.Margin} {
				if isFalse && outcomes[outcome] > mostFalse {
					t.Errorf("%s, %d instances: %.3f are %s, with a true gain of %.4f", w.name, n, outcomes[outcome], outcome, truth.Gain)
				}
			}
			if outcomes[Better] < w.power {
				t.Errorf("%s, %d instances: only %.3f are better", w.name, n, outcomes[Better])
			}
		}
	}
}

// Six instances that all gain look the same whether or not a rare kind loses much. Only more instances tell.
func TestARareLargeLossNeedsMoreInstances(t *testing.T) {
	const trials, truth = 500, 0.85*0.02 - 0.15*2/3
	w, rng := world{draw: exact(on(0.15, 300, 98))}, rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		instances int
		least     float64
	}{{6, 0.55}, {24, 0.95}} {
		covered := 0.0
		for range trials {
			if v := Judge(w.objective, w.sample(rng, c.instances)); v.Low <= truth && truth <= v.High {
				covered += 1.0 / trials
			}
		}
		if t.Logf("%d instances: %.3f covered", c.instances, covered); covered < c.least {
			t.Errorf("that is below %v", c.least)
		}
	}
}
