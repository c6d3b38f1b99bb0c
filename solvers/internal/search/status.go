package search

import "unsafe"

// status holds what a run knows of each clause: a weight and a tally, side by side.
// If all weights are equal for good, the first word is that weight and the rest are tallies.
type status struct {
	words      []uint64
	stride     uint64 // in bytes, from one tally to the next
	weightMask uint64 // turns a clause's offset into its weight's

	// How the assembly finds the cost of a soft clause.
	costIsWeight bool
	costStride   uint64 // in Problem.costs
}

func (t *status) begin(s *State) {
	varies := s.Tracks(Weights) || s.small.used || len(s.costs) > 1 || s.hard > 0 && int(s.hard) < s.Clauses()
	t.stride, t.weightMask = 8, 0
	if varies {
		t.stride, t.weightMask = 16, ^uint64(0)
	}
	t.words = Scratch[uint64](s, 1+s.Clauses()*int(t.stride/8))
	t.costStride = 8 * uint64(bit(len(s.costs) > 1))
	t.costIsWeight = s.shift == 0 && !s.Tracks(Weights)
	for c := range s.EachClause {
		if *t.weight(c) = s.InputWeight(c); !varies {
			break
		}
	}
}

// tally counts the true literals of c in its low half. The high half is the sum of
// their variables, which names the only one, or a false clause's place in
// State.open. A binary clause keeps just the place.
func (t *status) tally(c Clause) *uint64 { return at(t.words, 1+uint64(c)*t.stride/8) }

func (t *status) weight(c Clause) *int64 {
	return (*int64)(unsafe.Pointer(at(t.words, uint64(c)*t.stride&t.weightMask/8)))
}
