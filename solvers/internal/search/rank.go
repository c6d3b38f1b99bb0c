package search

import (
	"math"
	"math/bits"
)

// rank orders variables by score and then by age, in one comparison with no branch.
type rank struct {
	score int64
	stamp uint64 // the step of the last flip, which wraps after 2^37, and then the variable
}

const variableBits = 27

var worst = rank{math.MinInt64 / 2, math.MaxUint64}

func (s *State) rankOf(v Var) rank {
	return rank{at(s.cells, v).score, *at(s.flipped, v)<<variableBits | uint64(v)}
}

func (r rank) variable() Var { return Var(r.stamp & (1<<variableBits - 1)) }

func (r rank) beats(other rank) bool {
	_, older := bits.Sub64(r.stamp, other.stamp, 0)
	return r.score+int64(older) > other.score
}

func (r rank) max(other rank) rank {
	best, _ := r.sort(other)
	return best
}

// sort returns the better and the worse of two ranks.
func (r rank) sort(other rank) (better, worse rank) {
	swap := -int64(bit(other.beats(r)))
	score, stamp := (r.score^other.score)&swap, (r.stamp^other.stamp)&uint64(swap)
	return rank{r.score ^ score, r.stamp ^ stamp}, rank{other.score ^ score, other.stamp ^ stamp}
}
