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
	last := s.flipped[v] // and the bounds check that the update relies on
	s.flipped[v] = s.flips + 1
	s.record.note(v)
	s.settled = false
	listed := len(s.risen)
	s.update(v)
	if s.prices.missShare > 0 {
		s.chargeMisses(v, s.flips-min(last, s.flips))
	}
	if end := len(s.risen) - 1; s.Tracks(Rests) && end >= listed && s.risen[end] == v {
		s.risen, s.cells[v].watch = s.risen[:end], 0
	}
	if s.Tracks(Criticals) {
		s.relistCritical()
	}
}

func (s *State) update(v Var) {
	if s.small.used {
		updateSmall(s, v)
	} else {
		update(s, v)
	}
}

func (s *State) relistCritical() {
	s.Probe(4 * (len(s.falsified) + len(s.satisfied)))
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
