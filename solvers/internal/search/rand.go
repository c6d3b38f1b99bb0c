package search

import "math/bits"

// Rand is a small random generator (wyrand) whose methods inline.
type Rand struct{ state uint64 }

// NewRand returns a generator whose stream is unrelated to that of nearby seeds.
func NewRand(seed uint64) Rand {
	r := Rand{seed}
	return Rand{r.Uint64()}
}

// Uint64 returns 64 random bits.
func (r *Rand) Uint64() uint64 {
	r.state += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return hi ^ lo
}

// Below returns a uniform number in [0, n), for n from 1 to 2^32.
func (r *Rand) Below(n int) int {
	return int((r.Uint64() >> 32) * uint64(n) >> 32)
}

// Float returns a uniform number in [0, 1).
func (r *Rand) Float() float64 {
	return float64(int64(r.Uint64()>>11)) / (1 << 53)
}

// Chance is true with probability p.
func (r *Rand) Chance(p float64) bool { return r.Float() < p }
