package composed

import (
	"math"

	"racetune/solvers/internal/search"
)

// metropolis goes through the variables in turn, and takes one that would lose
// some weight with the probability exp(-loss/temperature).
type metropolis struct {
	next search.Var
	unit float64 // of the temperature
}

// newMetropolis measures temperature by the spread of the soft scores in a random assignment,
// so that one setting suits sparse and dense formulas. A clause counts in a variable's score
// when its other literals are false.
func newMetropolis(s *search.State) metropolis {
	var counting float64
	for c := range s.EachClause {
		if length := len(s.Literals(c)); !s.Hard(c) && length < 64 {
			counting += float64(2*length) / float64(uint64(1)<<length)
		}
	}
	s.Spend(s.Clauses())
	return metropolis{unit: s.MeanSoftWeight() * math.Sqrt(max(counting/float64(s.Variables()+1), 1))}
}

// mostVisits bounds the work of one step.
const mostVisits = 1024

const quantileBits = 12

// exponential holds the quantiles of the exponential distribution. They are rounded, since
// the last bits of a logarithm differ between processors, and would change the run.
var exponential = func() (quantiles [1 << quantileBits]float32) {
	for i := range quantiles {
		quantiles[i] = float32(-math.Log((float64(i) + 0.5) / float64(len(quantiles))))
	}
	return quantiles
}()

// pick returns None if it takes none.
func (m *metropolis) pick(s *search.State, temperature float64) search.Var {
	rng, n, v, taken := s.Rand, search.Var(s.Variables()), m.next, search.None
	visits := 0
	for ; visits < mostVisits && taken == search.None; visits++ {
		if float64(-s.Score(v)) < temperature*float64(exponential[rng.Uint64()>>(64-quantileBits)]) {
			taken = v
		}
		if v++; v == n {
			v = 0
		}
	}
	s.Rand, m.next = rng, v
	s.Spend(visits)
	return taken
}
