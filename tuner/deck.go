package tuner

import (
	"math/rand/v2"
	"slices"
)

// A deck deals instances in random order, each once before any comes again,
// and each time with a new seed.
type deck struct {
	rng       *rand.Rand
	instances []int
	left      int
}

func newDeck(rng *rand.Rand, instances []int) *deck {
	return &deck{rng: rng, instances: slices.Clone(instances)}
}

func (d *deck) deal() block {
	if d.left == 0 {
		d.left = len(d.instances)
	}
	i := d.rng.IntN(d.left)
	d.left--
	d.instances[i], d.instances[d.left] = d.instances[d.left], d.instances[i]
	return block{d.instances[d.left], 1 + d.rng.Uint64N(1<<31-1)}
}
