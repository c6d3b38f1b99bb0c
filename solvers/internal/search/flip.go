package search

// Flip flips v as one step of the run.
func (s *State) Flip(v Var) {
	s.Toggle(v)
	s.Step()
}

// Step counts a flip against the budget and keeps the assignment if it is the best.
// Only a family that calls Toggle needs it.
func (s *State) Step() {
	s.flips++
	if s.improves() {
		s.improve()
	}
}

// Toggle flips v without counting a step or looking at the result, for moves
// of several variables and for trying a move and taking it back.
func (s *State) Toggle(v Var) {
	s.flipped[v] = s.flips + 1 // and the bounds check that the update relies on
	s.record.note(v)
	s.settled = false
	update(s, v)
	if s.Tracks(Changes) {
		s.markChanged(v)
	}
	if s.Tracks(Criticals) {
		s.relistCritical()
	}
}

// markChanged needs no lists of neighbours: of a clause's variables, only the
// one flipped last can have an unchanged configuration.
func (s *State) markChanged(v Var) {
	positive, negative, end := at(s.lists, 2*v), at(s.lists, 2*v+1), at(s.lists, 2*v+2)
	unchanged := s.unchanged
	for _, other := range s.edges[positive.edge:end.edge] {
		if *at(unchanged, other>>1) != 0 {
			s.wake(other.Var())
		}
	}
	// The longer clauses of both literals are next to each other.
	first, last := positive.start+negative.edge-positive.edge, end.start-(end.edge-negative.edge)
	lastFlipped := s.lastFlipped
	for _, c := range s.occurrences[first:last] {
		previous := *at(lastFlipped, c)
		*at(lastFlipped, c) = v
		if *at(unchanged, previous) != 0 {
			s.wake(previous)
		}
	}
	*at(unchanged, v) = 1
}

func (s *State) wake(v Var) {
	*at(s.unchanged, v) = 0
	s.report(v)
}

func (s *State) relistCritical() {
	for _, c := range s.falsified {
		for _, l := range s.Literals(c) {
			if !s.critical.Has(l.Var()) {
				s.critical.Add(l.Var())
			}
		}
	}
	for _, c := range s.satisfied {
		for _, l := range s.Literals(c) {
			if *at(s.makes, l>>1) == 0 && s.critical.Has(l.Var()) {
				s.critical.Remove(l.Var())
			}
		}
	}
}
