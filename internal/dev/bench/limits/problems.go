package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/internal/dev/bench/arena/annex/algorithms"
	"racetune/space"
)

// A problem has two noisy objectives, cost and work. limit is a bound on the mean work that binds.
type problem struct {
	params []space.Param
	limit  float64
	run    func(c space.Config, variant, instance int, seed uint64) (cost, work float64)
}

var problems = map[string]problem{
	"swarm":   impatient("swarm", "size", 500, 400),
	"genetic": impatient("genetic", "population", 500, 400),
	"ants":    impatient("ants", "", 100, 25),
	"convex":  curved(0.5),
	"concave": curved(2),
}

// impatient ends a real algorithm after so many evaluations without a gain. Its work is all evaluations,
// with those of a first population whose size a parameter gives.
func impatient(name, population string, patience, limit float64) problem {
	algorithm := algorithms.All[slices.IndexFunc(algorithms.All, func(p algorithms.Problem) bool { return p.Name == name })]
	param := space.Param{Name: "patience", Kind: space.Integer, Low: patience / 50, High: patience, Log: true, Default: fmt.Sprint(patience / 5)}
	return problem{append(slices.Clone(algorithm.Params), param), limit, func(c space.Config, variant, instance int, seed uint64) (cost, work float64) {
		if population != "" {
			work = c.Float(population)
		}
		best, idle, patience := math.Inf(1), 0, c.Int("patience")
		cost = algorithm.CostUntil(c, variant, instance, seed, func(lowest float64) bool {
			if idle++; lowest < best {
				best, idle = lowest, 0
			}
			if idle < patience {
				work++
			}
			return idle < patience
		})
		return cost, work
	}}
}

// curved has the front of Zitzler, Deb and Thiele's first problem for a power of 0.5, and of their second for 2.
// The best values of the other parameters move along it. Instances and seeds scale both objectives.
func curved(power float64) problem {
	params := []space.Param{{Name: "mode", Kind: space.Categorical, Values: []string{"a", "b", "c"}, Default: "a"}}
	for i := range 7 {
		params = append(params, space.Param{Name: fmt.Sprint("x", i), Kind: space.Real, High: 1, Default: "0.5"})
	}
	return problem{params, 0.7, func(c space.Config, variant, instance int, seed uint64) (cost, work float64) {
		along, off := 0.7*c.Float("x0")+0.3*c.Float("x1"), 1.0
		for i := 1; i < 7; i++ {
			d := c.Float(fmt.Sprint("x", i)) - 0.5 - 0.35*math.Sin(2*along+float64(i))
			off += 2 / float64(i) * d * d
		}
		off += map[string]float64{"a": 0.15, "b": 0.3 * along, "c": 0.3 * (1 - along)}[c.Text("mode")]
		size, luck := rand.New(rand.NewPCG(uint64(variant), uint64(instance))), rand.New(rand.NewPCG(seed, math.Float64bits(off)))
		scale := func() float64 { return math.Exp(0.25*size.NormFloat64() + 0.15*luck.NormFloat64()) }
		return (0.2 + off*(1-math.Pow(along/off, power))) * scale(), (0.1 + along) * scale()
	}}
}
