// Package algorithms holds small real algorithms whose parameters interact strongly.
// They check that the tuner's results on the arena carry over to other problems.
package algorithms

import (
	"math/rand/v2"
	"strings"

	"racetune/space"
)

// A Problem is an algorithm to tune. Its variants draw other instances.
type Problem struct {
	Name   string
	Params []space.Param
	best   string // the best settings known, as name=value words
	// run asks goOn before each evaluation, with the lowest cost so far.
	run func(c space.Config, instance, luck *rand.Rand, goOn func(lowest float64) bool) float64
}

// All lists the problems.
var All = []Problem{swarm, ants, descent, genetic}

// Space returns the problem's parameters as a space.
func (p Problem) Space() (*space.Space, error) { return space.New(p.Params) }

// Cost makes one run.
func (p Problem) Cost(c space.Config, variant, instance int, seed uint64) float64 {
	return p.CostUntil(c, variant, instance, seed, func(float64) bool { return true })
}

// CostUntil makes a run that ends early if goOn says so. Only descent, which does not know its cost, never asks.
func (p Problem) CostUntil(c space.Config, variant, instance int, seed uint64, goOn func(lowest float64) bool) float64 {
	return p.run(c, rand.New(rand.NewPCG(uint64(variant), uint64(instance))), rand.New(rand.NewPCG(seed, ^uint64(instance))), goOn)
}

// Expected is the mean cost on instances that no tuner is given.
func (p Problem) Expected(c space.Config) float64 {
	const variant, samples = -1, 500
	sum := 0.0
	for i := range samples {
		sum += p.Cost(c, variant, i, 1)
	}
	return sum / samples
}

// Ends returns the expected costs of the best configuration known and of the default.
func (p Problem) Ends(s *space.Space) (best, fallback float64, err error) {
	var settings []space.Setting
	for word := range strings.FieldsSeq(p.best) {
		name, value, _ := strings.Cut(word, "=")
		settings = append(settings, space.Setting{Name: name, Value: value})
	}
	c, err := s.Parse(settings)
	if err != nil {
		return 0, 0, err
	}
	start, _ := s.Default()
	return p.Expected(c), p.Expected(start), nil
}

func choice(name string, values ...string) space.Param {
	return space.Param{Name: name, Kind: space.Categorical, Values: values, Default: values[0]}
}
