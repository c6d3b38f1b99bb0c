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
	if s.Tracks(Criticals) {
		s.relistCritical()
	}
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
