package algorithms

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"racetune/space"
)

// genetic is a genetic algorithm with 1,500 evaluations of a rugged landscape over 64 bits. A large
// population that recombines and a small one that mutates are two far-apart ways to do well.
var genetic = Problem{
	Name: "genetic",
	Params: []space.Param{
		{Name: "population", Kind: space.Integer, Low: 2, High: 300, Log: true, Default: "100"},
		{Name: "tournament", Kind: space.Integer, Low: 1, High: 12, Log: true, Default: "2"},
		choice("crossover", "point", "segment", "uniform", "none"),
		{Name: "mating", Kind: space.Real, High: 1, Default: "0.7", When: `crossover != "none"`},
		{Name: "mutations", Kind: space.Real, Low: 0.03, High: 8, Log: true, Default: "1"},
		choice("replaces", "oldest", "parent", "weak", "alike"),
		{Name: "contest", Kind: space.Integer, Low: 2, High: 16, Log: true, Default: "4", When: `replaces in ["weak", "alike"]`},
	},
	best: "population=110 tournament=10 crossover=segment mating=1 mutations=0.6 replaces=parent",
	run:  breed,
}

// ruggedLandscape adds a random value for each of 32 overlapping windows of four bits.
func ruggedLandscape(instance *rand.Rand) func(uint64) float64 {
	var values [32][16]float64
	for window := range values {
		for pattern := range values[window] {
			values[window][pattern] = instance.Float64()
		}
	}
	return func(genes uint64) (cost float64) {
		for window := range values {
			cost += values[window][bits.RotateLeft64(genes, -2*window)&15]
		}
		return cost
	}
}

// inherited marks the bits that a child takes from its second parent.
func inherited(crossover string, luck *rand.Rand) uint64 {
	switch crossover {
	case "point":
		return 1<<luck.IntN(64) - 1
	case "segment":
		return bits.RotateLeft64(1<<luck.IntN(32)-1, luck.IntN(64))
	}
	return luck.Uint64()
}

func breed(c space.Config, instance, luck *rand.Rand, goOn func(float64) bool) float64 {
	const evaluations = 1500
	costOf := ruggedLandscape(instance)
	size, tournament, contest := c.Int("population"), c.Int("tournament"), c.Int("contest")
	crossover, replaces, mating, gap := c.Text("crossover"), c.Text("replaces"), c.Float("mating"), -1/math.Log1p(-c.Float("mutations")/64)
	genes, costs := make([]uint64, size), make([]float64, size)
	for i := range genes {
		genes[i] = luck.Uint64()
		costs[i] = costOf(genes[i])
	}
	lowestOf := func(draws int, key func(i int) float64) int {
		chosen := luck.IntN(size)
		for range draws - 1 {
			if i := luck.IntN(size); key(i) < key(chosen) {
				chosen = i
			}
		}
		return chosen
	}
	byCost := func(i int) float64 { return costs[i] }
	lowest := slices.Min(costs)
	for step := size; step < evaluations && goOn(lowest); step++ {
		place := lowestOf(tournament, byCost)
		child := genes[place]
		if luck.Float64() < mating {
			child ^= (child ^ genes[lowestOf(tournament, byCost)]) & inherited(crossover, luck)
		}
		for bit := int(gap * luck.ExpFloat64()); bit < 64; bit += 1 + int(gap*luck.ExpFloat64()) {
			child ^= 1 << bit
		}
		switch replaces {
		case "oldest":
			place = step % size
		case "weak":
			place = lowestOf(contest, func(i int) float64 { return -costs[i] })
		case "alike":
			place = lowestOf(contest, func(i int) float64 { return float64(bits.OnesCount64(child ^ genes[i])) })
		}
		if cost := costOf(child); cost <= costs[place] || replaces == "oldest" {
			genes[place], costs[place], lowest = child, cost, min(lowest, cost)
		}
	}
	return lowest
}
