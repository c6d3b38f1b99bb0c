package search

// Capped finds the false soft clauses whose weights are below their limits.
//
// In a long search most false ones have reached theirs, and stay there until they
// are true again. So it looks only at those that were below, or became false since.
type Capped struct {
	limit   []int64 // by clause
	pending []Clause
	valid   bool   // pending has all that can be below, some more than once
	taken   []bool // by clause; all false between calls
}

// NewCapped returns a Capped with the given limits, by clause.
func NewCapped(s *State, limit []int64) Capped {
	soft := s.Clauses() - s.HardClauses()
	return Capped{limit: limit, pending: Scratch[Clause](s, soft+1)[:0], taken: Scratch[bool](s, s.Clauses())}
}

// Reset is called after each Assign or Randomize.
func (k *Capped) Reset() { k.valid = false }

// Note is called after each flip.
func (k *Capped) Note(s *State) {
	if k.valid {
		k.note(s)
	}
}

func (k *Capped) note(s *State) {
	// Past this length, a scan of all false soft clauses is quicker.
	if k.valid = len(k.pending)+len(s.falsified) <= len(s.FalseSoft())/4; k.valid {
		k.pending = append(k.pending, s.falsified...)
	}
}

// Below returns the clauses, valid until the next flip.
func (k *Capped) Below(s *State) []Clause {
	if k.valid {
		k.sift(s)
		return k.pending
	}
	below, size := k.pending[:cap(k.pending)], 0
	for _, c := range s.FalseSoft() {
		*at(below, size) = c
		size += int(bit(s.Weight(c) < *at(k.limit, c)))
	}
	s.ticks += s.prices.peek * uint64(len(s.FalseSoft()))
	k.pending, k.valid = below[:size], len(s.FalseSoft()) >= 64
	return k.pending
}

func (k *Capped) sift(s *State) {
	below := k.pending[:0]
	for _, c := range k.pending {
		if !s.Hard(c) && s.Weight(c) < k.limit[c] && !k.taken[c] && s.TrueCount(c) == 0 {
			k.taken[c] = true
			below = append(below, c)
		}
	}
	for _, c := range below {
		k.taken[c] = false
	}
	s.ticks += 3 * s.prices.peek * uint64(len(k.pending))
	k.pending = below
}
