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
	s.judge()
}

// Toggle flips v without counting a step or looking at the result, for moves
// of several variables and for trying a move and taking it back.
func (s *State) Toggle(v Var) {
	lost := s.TrueLit(v)
	won := lost.Not()
	s.truth[won], s.truth[lost] = 1, 0
	s.flipped[v] = s.flips + 1
	s.record.note(v)
	before := s.score[v]

	s.touched = s.touched[:0]
	s.satisfied = s.visit(won, 1, s.satisfied)
	s.falsified = s.visit(lost, -1, s.falsified)
	var made int64
	for _, c := range s.satisfied {
		made += s.status[c].weight
		s.delist(c, v)
		if s.Tracks(Scores) {
			s.removeMakes(c)
		}
	}
	for _, c := range s.falsified {
		s.enlist(c)
		if s.Tracks(Scores) {
			s.addMakes(c)
		}
	}
	if s.Tracks(Scores) {
		s.score[v] = -before
	} else {
		s.score[v] = -made
	}
	if s.Tracks(Changes) {
		s.markChanged(v)
	}
	if s.Tracks(Gains) {
		s.refreshGains(v)
	}
	s.ticks += flipTicks + literalTicks*uint64(len(s.satisfied)+len(s.falsified))
}

// tallyOf is what a true literal of v adds to a clause's tally.
func tallyOf(v Var) uint64 { return uint64(v)<<32 | 1 }

func (s *State) visit(l Lit, sign int64, changed []Clause) []Clause {
	changed = changed[:0]
	clauses := s.Occurrences(l)
	first, end := s.lists[l].edge, s.lists[l+1].edge
	for i, other := range s.edges[first:end] {
		if s.True(other) {
			s.score[other.Var()] += sign * s.weights[int(first)+i]
			s.touched = append(s.touched, other.Var())
		} else {
			changed = append(changed, clauses[i])
		}
	}
	for _, c := range clauses[end-first:] {
		status := &s.status[c]
		rest := status.tally
		status.tally += uint64(sign) * tallyOf(l.Var())
		if sign < 0 {
			rest = status.tally
		}
		switch uint32(rest) {
		case 0:
			changed = append(changed, c)
		case 1:
			s.score[rest>>32] += sign * status.weight
			s.touched = append(s.touched, Var(rest>>32))
		}
	}
	s.ticks += literalTicks * uint64(len(clauses))
	return changed
}

func (s *State) enlist(c Clause) {
	end := &s.openEnd[bit(c >= s.hard)]
	s.open[*end], s.status[c].tally = c, uint64(*end)<<32
	*end++
	s.cost += s.clauses[c].cost
	s.penalty += s.status[c].weight
}

func (s *State) delist(c Clause, v Var) {
	end := &s.openEnd[bit(c >= s.hard)]
	*end--
	place := s.status[c].tally
	if !s.isBinary(c) {
		place -= tallyOf(v)
	}
	last := s.open[*end]
	s.open[place>>32] = last
	s.status[last].tally += place - uint64(*end)<<32
	s.status[c].tally = tallyOf(v)
	s.cost -= s.clauses[c].cost
	s.penalty -= s.status[c].weight
}

func (s *State) addMakes(c Clause) {
	for _, l := range s.Literals(c) {
		v := l.Var()
		s.score[v] += s.status[c].weight
		if s.Tracks(Makes) {
			if s.makes[v]++; s.makes[v] == 1 && s.Tracks(Criticals) {
				s.critical.Add(v)
			}
		}
	}
}

func (s *State) removeMakes(c Clause) {
	for _, l := range s.Literals(c) {
		v := l.Var()
		s.score[v] -= s.status[c].weight
		if s.Tracks(Makes) {
			if s.makes[v]--; s.makes[v] == 0 && s.Tracks(Criticals) {
				s.critical.Remove(v)
			}
		}
	}
}

func (s *State) markChanged(v Var) {
	for _, c := range s.occurrences[s.lists[2*v].start:s.lists[2*v+2].start] {
		s.unchanged[s.lastFlipped[c]] = 0
		s.lastFlipped[c] = v
	}
	s.unchanged[v] = 1
}

func (s *State) refreshGains(v Var) {
	for _, u := range s.touched {
		s.refreshGain(u)
	}
	for _, changed := range [][]Clause{s.satisfied, s.falsified} {
		for _, c := range changed {
			for _, l := range s.Literals(c) {
				s.refreshGain(l.Var())
			}
		}
	}
	if s.promising != nil {
		s.promising[v] = false
	}
}

func (s *State) refreshGain(v Var) {
	gains := s.score[v] > 0
	if gains == s.improving.Has(v) {
		return
	}
	if gains {
		s.improving.Add(v)
	} else {
		s.improving.Remove(v)
	}
	if s.promising != nil {
		s.promising[v] = gains
	}
}
