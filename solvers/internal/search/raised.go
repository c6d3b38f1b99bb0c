package search

// Raised is a set of clauses whose weights were raised, so that smoothing need not visit the others.
type Raised struct {
	clauses []Clause
	member  []bool
}

// NewRaised returns an empty set.
func NewRaised(s *State) Raised {
	return Raised{Scratch[Clause](s, s.Clauses())[:0], Scratch[bool](s, s.Clauses())}
}

// Len returns the size of the set.
func (r *Raised) Len() int { return len(r.clauses) }

// Add puts c in the set.
func (r *Raised) Add(c Clause) {
	if !r.member[c] {
		r.member[c] = true
		r.clauses = append(r.clauses, c)
	}
}

// Raise adds step to the weights of clauses that are all false, and puts them in the set.
func (r *Raised) Raise(s *State, clauses []Clause, step int64) {
	s.Raise(clauses, step)
	for _, c := range clauses {
		r.Add(c)
	}
}

// Clear empties the set.
func (r *Raised) Clear() {
	for _, c := range r.clauses {
		r.member[c] = false
	}
	r.clauses = r.clauses[:0]
}

// Smooth lowers the weight of each true clause of the set by step, though not
// below floor. Clauses that reach the floor leave the set.
func (r *Raised) Smooth(s *State, step, floor int64) {
	kept := r.clauses[:0]
	for i, c := range r.clauses {
		if s.overdue(i) {
			return
		}
		if above := s.Weight(c) - floor; above > 0 && s.TrueCount(c) > 0 {
			s.AddWeight(c, -min(step, above))
		}
		if s.Weight(c) > floor {
			kept = append(kept, c)
		} else {
			r.member[c] = false
		}
	}
	s.Spend(2 * len(r.clauses))
	r.clauses = kept
}
