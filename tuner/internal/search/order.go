package search

import (
	"math/rand/v2"
	"slices"
)

// An instanceOrder draws instances in random order, each once before any comes again,
// and each time with a new seed.
type instanceOrder struct {
	rng       *rand.Rand
	instances []int
	left      int
	first     []int // the instances to begin with
}

func newInstanceOrder(rng *rand.Rand, instances []int) *instanceOrder {
	return &instanceOrder{rng: rng, instances: slices.Clone(instances)}
}

func (d *instanceOrder) draw() block {
	if d.left == 0 {
		d.left = len(d.instances)
	}
	i := d.rng.IntN(d.left)
	if len(d.first) > 0 {
		i, d.first = slices.Index(d.instances, d.first[0]), d.first[1:]
	}
	d.left--
	d.instances[i], d.instances[d.left] = d.instances[d.left], d.instances[i]
	return block{d.instances[d.left], NewSeed(d.rng)}
}
