package search

import "math"

const blockSize = 64

type ranking struct {
	barred []uint8
}

func (r *ranking) begin(s *State) { r.barred = Scratch[uint8](s, len(s.score)) }

func (r *ranking) rebuild(*State) {}

// Bar keeps v out of Best, or lets it in again: a tabu mark.
func (s *State) Bar(v Var, barred bool) { s.ranking.barred[v] = bit(barred) }

// Barred reports whether v is barred.
func (s *State) Barred(v Var) bool { return s.ranking.barred[v] != 0 }

// Best returns the eligible variable with the highest Score, uniformly among
// ties, or None. A variable is eligible unless it is barred, or Changes are
// tracked and it has not Changed, or Makes are tracked and it is not critical.
func (s *State) Best() Var {
	best, top, ties := None, int64(math.MinInt64), 0
	for v := range Var(s.variables) {
		if s.score[v] < top || s.ranking.barred[v]|s.unchanged[v] != 0 || s.Tracks(Makes) && s.makes[v] == 0 {
			continue
		}
		if s.score[v] > top {
			top, ties = s.score[v], 0
		}
		if ties++; s.Below(ties) == 0 {
			best = v
		}
	}
	s.ticks += uint64(s.variables)
	return best
}
