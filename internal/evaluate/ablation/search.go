package ablation

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/racing"
)

// screen orders the changes, the most helpful first. In each block a random half of them runs against the
// other half, so every run speaks of every change, and of two that help only together each shows half.
func (w *walk) screen(ctx context.Context) ([]string, error) {
	if len(w.names) < 2 {
		return w.names, nil
	}
	const blocksPerChange = 60 // more would be better spent on the measurement
	random := rand.New(rand.NewPCG(run.Seed("screen", w.Name), w.problem.Options.Seed.Value))
	blocks := min(w.share(screenShare)/2, blocksPerChange*len(w.names))
	var designs [][]float64 // by block and change: 1 if the first half has it, else -1
	var differences []float64
	var instances []int
	for len(designs) < blocks {
		halves, signs := [2]evaluate.Policy{slices.Clone(w.origin), slices.Clone(w.Winner)}, map[int][]float64{}
		for _, instance := range w.Train {
			signs[instance] = w.divide(random, instance, halves)
		}
		m, err := w.train(ctx, min(blocks-len(designs), len(w.Train)), halves[:]...)
		if err != nil {
			return nil, err
		}
		for place, instance := range m.Instances {
			designs, differences = append(designs, signs[instance]), append(differences, w.lead(m.Pair(0, 1, place)))
		}
		instances = append(instances, m.Instances...)
	}
	var order []string
	ranked, clearly := byEffect(designs, signedRanks(byPrecision(differences, instances)))
	for _, change := range ranked {
		order = append(order, w.names[change])
	}
	w.promising = order[:clearly]
	return order, nil
}

// byPrecision divides each difference by its instance's variance, so that instances on which
// luck decides count for little. A variance is shrunk towards the typical one, as it rests on few blocks.
func byPrecision(differences []float64, instances []int) []float64 {
	const priorBlocks, fewestBlocks = 2, 4 // for each instance
	squares, sums, counts := make([]float64, len(differences)), map[int]float64{}, map[int]float64{}
	for i, x := range differences {
		squares[i], sums[instances[i]], counts[instances[i]] = x*x, sums[instances[i]]+x*x, counts[instances[i]]+1
	}
	if len(differences) < fewestBlocks*len(counts) {
		return differences
	}
	typical, weighted := stat.Mean(squares, nil), make([]float64, len(differences))
	for i, x := range differences {
		if x != 0 {
			weighted[i] = x * (counts[instances[i]] + priorBlocks) / (sums[instances[i]] + priorBlocks*typical)
		}
	}
	return weighted
}

// divide gives each half some of the changes on an instance. If it finds no legal way, the second has them all.
func (w *walk) divide(random *rand.Rand, instance int, halves [2]evaluate.Policy) []float64 {
	const tries = 20
	signs := make([]float64, len(w.names))
	for range tries {
		var chosen [2][]string
		for i, name := range w.names {
			half := random.IntN(2)
			chosen[half], signs[i] = append(chosen[half], name), float64(1-2*half)
		}
		first, legal := w.config(instance, chosen[0])
		if second, alsoLegal := w.config(instance, chosen[1]); legal && alsoLegal {
			halves[0][instance], halves[1][instance] = first, second
			return signs
		}
	}
	return slices.Repeat([]float64{-1}, len(w.names))
}

// lead is the gain in one block. Where costs tie it is that in effort, scaled to count for less than any in cost.
func (w *walk) lead(pair objective.Pair) float64 {
	const slight = 1e-12
	pairs := []objective.Pair{pair}
	if gain := w.problem.Objective(w.problem.Options.Cutoff).Gains(pairs)[0]; gain != 0 {
		return gain
	}
	return slight * objective.EffortGains(pairs)[0]
}

// signedRanks keeps a few timeouts from deciding the order.
func signedRanks(values []float64) []float64 {
	sizes := make([]float64, len(values))
	for i, x := range values {
		sizes[i] = math.Abs(x)
	}
	ranks := racing.Ranks(sizes)
	for i, x := range values {
		if ranks[i] = math.Copysign(ranks[i], x); x == 0 {
			ranks[i] = 0
		}
	}
	return ranks
}

// byEffect orders the columns of a design by stepwise regression: the largest
// effect is taken out first, so that it does not hide the next. So many of them are clearly above zero.
func byEffect(design [][]float64, outcomes []float64) (order []int, clearly int) {
	columns, effects := make([][]float64, len(design[0])), make([]float64, len(design[0]))
	open := make([]int, len(columns))
	for c := range columns {
		open[c] = c
		for _, block := range design {
			columns[c] = append(columns[c], block[c])
		}
	}
	order = slices.Clone(open)
	for len(open) > 0 {
		largest := 0
		for place, c := range open {
			if effects[c] = floats.Dot(columns[c], outcomes) / float64(len(outcomes)); math.Abs(effects[c]) > math.Abs(effects[open[largest]]) {
				largest = place
			}
		}
		taken := open[largest]
		floats.AddScaled(outcomes, -effects[taken], columns[taken])
		// Changes that a forbidden rule ties together have one column, and share its effect.
		open = slices.DeleteFunc(open, func(c int) bool { return slices.Equal(columns[c], columns[taken]) })
	}
	floats.Scale(-1, effects)
	floats.ArgsortStable(effects, order)
	const falseAlarms = 0.02 // among all columns
	standardErrors := distuv.UnitNormal.Quantile(1 - falseAlarms/float64(len(columns)))
	free := float64(len(outcomes) - len(columns))
	for free > 0 && clearly < len(order) && -effects[clearly] > standardErrors*math.Sqrt(floats.Dot(outcomes, outcomes)/free/float64(len(outcomes))) {
		clearly++
	}
	return order, clearly
}

// choosePath takes at most so many steps. For each, the next few changes of the order race, and the first survivor is taken.
func (w *walk) choosePath(ctx context.Context, order []string, steps int) ([]string, error) {
	const field, racedSteps = 3, 4 // later steps seldom differ enough for a race to tell
	path := w.start()
	for raced := 0; len(path) < steps; raced++ {
		var names []string
		var policies []evaluate.Policy
		for _, name := range order {
			if len(names) == field || slices.Contains(path, name) {
				continue
			}
			if policy, ok := w.policy(append(slices.Clone(path), name)); ok {
				names, policies = append(names, name), append(policies, policy)
			}
		}
		if names == nil {
			break
		}
		winner := 0
		if raced < racedSteps {
			var err error
			if winner, err = w.race(ctx, policies, w.share(raceShare)/racedSteps); err != nil {
				return nil, err
			}
		}
		path = append(path, names[winner])
	}
	return path, nil
}

// race returns the first of the policies that so many runs do not show to be worse than another.
func (w *walk) race(ctx context.Context, policies []evaluate.Policy, runs int) (int, error) {
	const batch = 5 // blocks at once
	race := racing.New(racing.Options{Candidates: len(policies), ByMean: true, First: batch, Horizon: max(runs/2, batch)})
	for end := w.made + runs; len(race.Alive()) > 1 && w.made+batch*len(race.Alive()) <= end; {
		alive := race.Alive()
		var running []evaluate.Policy
		for _, candidate := range alive {
			running = append(running, policies[candidate])
		}
		m, err := w.train(ctx, batch, running...)
		if err != nil {
			return 0, err
		}
		for place, instance := range m.Instances {
			for seed := range m.Seeds {
				block, losses := make([]objective.Result, len(alive)), make([]float64, len(policies))
				for i := range alive {
					block[i] = m.Results[i][place][seed]
				}
				for i, loss := range w.problem.Objective(m.Cutoff).RaceLosses(block, w.problem.BestKnown(instance)) {
					losses[alive[i]] = loss
				}
				race.Add(losses)
			}
		}
		if w.problem.Scenario.Deterministic && race.Instances() >= len(w.Train) {
			break
		}
	}
	return slices.Min(race.Alive()), nil
}
