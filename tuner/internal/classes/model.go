package classes

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"racetune/space"
	"racetune/tuner/internal/classes/forest"
	"racetune/tuner/internal/classes/rules"
)

// A model predicts the regret of each configuration of a portfolio on every instance, also on those that
// have never run. It is a random forest whose trees come in folds, each of which has not seen a third of the instances.
type model struct {
	*matrix
	tests      *rules.Tests
	all        []int
	folds      []fold
	predicted  forest.Tree // by all trees
	importance []float64   // by feature
}

type fold struct {
	training, heldOut []int
	trees             []forest.Tree
	predicted         forest.Tree
	importance        []float64
}

func (e *evidence) newModel(tests *rules.Tests, m *matrix, profiles forest.Profiles, repeats int) *model {
	md := &model{matrix: m, tests: tests, all: e.allInstances(), importance: make([]float64, tests.Features())}
	grower := forest.Grower{Tests: tests, Profiles: profiles, Losses: m.regrets, Random: e.rng}
	var means []forest.Tree
	for range repeats {
		// The instances with runs come first, so that each fold gets its share of them.
		order := e.shuffled(md.all)
		slices.SortStableFunc(order, func(a, b int) int { return len(m.regrets[b]) - len(m.regrets[a]) })
		for n := range folds {
			f := fold{importance: make([]float64, tests.Features())}
			grower.Importance = f.importance
			for place, i := range order {
				if place%folds == n {
					f.heldOut = append(f.heldOut, i)
				} else {
					f.training = append(f.training, i)
				}
			}
			for range treesPerFold {
				f.trees = append(f.trees, grower.Grow(f.training, md.all, len(m.configs)))
			}
			f.predicted = forest.Mean(f.trees)
			floats.Add(md.importance, f.importance)
			md.folds, means = append(md.folds, f), append(means, f.predicted)
		}
	}
	md.predicted = forest.Mean(means)
	return md
}

// complementary picks so many configurations, each time the one that adds most to those before.
func (md *model) complementary(most int) []int {
	var picked []int
	best := slices.Repeat([]float64{maxRegret}, len(md.all))
	for len(picked) < min(most, len(md.configs)) {
		// Where nothing adds, the better one for all instances goes first.
		totals, alone := make([]float64, len(md.configs)), make([]float64, len(md.configs))
		for i, row := range md.predicted {
			for k, regret := range row {
				totals[k], alone[k] = totals[k]+min(regret, best[i]), alone[k]+regret
			}
		}
		next := -1
		for k := range totals {
			if !slices.Contains(picked, k) && (next < 0 || cmp.Or(cmp.Compare(totals[k], totals[next]), cmp.Compare(alone[k], alone[next])) < 0) {
				next = k
			}
		}
		for i, row := range md.predicted {
			best[i] = min(best[i], row[next])
		}
		picked = append(picked, next)
	}
	return picked
}

// atStake is what the trees expect, on average, to gain on an instance by their own
// choice over the forest's. It is 0 where they agree, and where all configurations tie.
func (md *model) atStake(instance int) float64 {
	chosen, sum := floats.MinIdx(md.predicted[instance]), 0.0
	for _, f := range md.folds {
		for _, tree := range f.trees {
			sum += tree[instance][chosen] - floats.Min(tree[instance])
		}
	}
	return sum / float64(len(md.folds)*treesPerFold)
}

// byStake draws all instances without replacement, each with a chance that follows what is at stake there.
func (md *model) byStake(rng *rand.Rand) []int {
	stakes, order := make([]float64, len(md.all)), make([]int, len(md.all))
	for i := range stakes {
		stakes[i] = md.atStake(i)
	}
	least := cmp.Or(leastStake*stat.Mean(stakes, nil), 1)
	for i, stake := range stakes {
		stakes[i] = rng.ExpFloat64() / (stake + least)
	}
	floats.ArgsortStable(stakes, order)
	return order
}

// single is the best configuration for all instances together.
func (md *model) single() int { return md.complementary(1)[0] }

// ranked lists the configurations, the best on some instances first.
func (md *model) ranked(instances []int) []int {
	totals, order := make([]float64, len(md.configs)), make([]int, len(md.configs))
	for _, i := range instances {
		floats.Add(totals, md.predicted[i])
	}
	floats.ArgsortStable(totals, order)
	return order
}

// contenders lists the configurations that some tree prefers on an instance, and one more.
func (md *model) contenders(instance, also int) []space.Config {
	configs := []space.Config{md.configs[also]}
	for _, f := range md.folds {
		for _, tree := range f.trees {
			configs = append(configs, md.configs[floats.MinIdx(tree[instance])])
		}
	}
	return distinct(configs)
}
