package search

// Set is a set of variables with constant-time changes.
type Set struct {
	members []Var
	place   []int32 // by variable: one more than its index in members, or 0
}

// NewSet returns an empty set that lasts for the run.
func NewSet(s *State) Set {
	return Set{Scratch[Var](s, s.variables+1)[:0], Scratch[int32](s, s.variables)}
}

// Members returns the variables, valid until the next change.
func (s *Set) Members() []Var { return s.members }

// Has reports whether v is in the set.
func (s *Set) Has(v Var) bool { return *at(s.place, v) != 0 }

// Add puts in v, which must be absent.
func (s *Set) Add(v Var) {
	size := len(s.members)
	s.members = s.members[:size+1]
	s.members[size], *at(s.place, v) = v, int32(size+1)
}

// Remove takes out v, which must be present.
func (s *Set) Remove(v Var) {
	size, place := len(s.members)-1, *at(s.place, v)
	last := s.members[size]
	*at(s.members, place-1), *at(s.place, last) = last, place
	*at(s.place, v) = 0
	s.members = s.members[:size]
}

// Clear empties the set.
func (s *Set) Clear() {
	clear(s.place)
	s.members = s.members[:0]
}
