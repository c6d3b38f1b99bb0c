package search

// Value returns the value of v.
func (s *State) Value(v Var) bool { return s.truth[2*v]&1 != 0 }

// True reports whether l is true.
func (s *State) True(l Lit) bool { return s.truth[l]&1 != 0 }

// TrueLit returns the literal of v that is true.
func (s *State) TrueLit(v Var) Lit { return Positive(v) | Lit(s.truth[2*v+1]&1) }

// CopyValues writes the assignment into values.
func (s *State) CopyValues(values []bool) {
	for v := range values {
		values[v] = s.truth[2*v]&1 != 0
	}
	s.ticks += uint64(len(values))
}

// Score returns by how much flipping v would lower the Penalty.
func (s *State) Score(v Var) int64 { return s.cells[v].score }

// Break returns the weight of the clauses that flipping v would make false.
// A state that tracks Scores takes off the weight of those that it would make true.
func (s *State) Break(v Var) int64 { return -s.cells[v].score }

// LastFlip returns the value of Flips just after v was last flipped, or 0 if it never was.
func (s *State) LastFlip(v Var) uint64 { return s.flipped[v] }

// IsRecent reports whether v was flipped in the last so many steps.
func (s *State) IsRecent(v Var, steps uint64) bool {
	return s.flipped[v] > s.flips-min(steps, s.flips)
}

// Weight returns the weight that c has in scores and in the Penalty.
func (s *State) Weight(c Clause) int64 { return *s.status.weight(c) }

// Penalty returns the Weight of all false clauses: what the search minimises.
func (s *State) Penalty() int64 { return s.penalty }

// Cost returns the exact input weight of the false soft clauses.
func (s *State) Cost() uint64 { return s.cost }

// TrueCount returns how many literals of c are true.
func (s *State) TrueCount(c Clause) int {
	if s.isBinary(c) {
		pair := s.Literals(c)
		return int(s.truth[pair[0]]&1 + s.truth[pair[1]]&1)
	}
	if s.small.used {
		three := s.Literals(c)
		return int(s.truth[three[0]]&1 + s.truth[three[1]]&1 + s.truth[three[2]]&1)
	}
	return int(uint32(*s.status.tally(c)))
}

// SoleTrue returns the variable of the true literal of c, whose TrueCount must be 1.
func (s *State) SoleTrue(c Clause) Var {
	if s.isBinary(c) {
		pair := s.Literals(c)
		return pair[s.truth[pair[1]]&1].Var()
	}
	if s.small.used {
		three := s.Literals(c)
		return three[s.truth[three[1]]&1+2*(s.truth[three[2]]&1)].Var()
	}
	return Var(*s.status.tally(c) >> 32)
}

// FalseHard returns the false hard clauses, valid until the next flip.
func (s *State) FalseHard() []Clause { return s.open[:s.openEnd[0]] }

// FalseSoft returns the false soft clauses, valid until the next flip.
func (s *State) FalseSoft() []Clause { return s.open[s.hard:s.openEnd[1]] }

// FalseCount returns the number of false clauses. It is above 0 while Running.
func (s *State) FalseCount() int { return int(s.openEnd[0] + s.openEnd[1] - s.hard) }

// Satisfied returns the clauses that the last flip made true.
func (s *State) Satisfied() []Clause { return s.satisfied }

// Falsified returns the clauses that the last flip made false.
func (s *State) Falsified() []Clause { return s.falsified }

// Changed reports whether a neighbour of v has flipped since v did, or v never has.
func (s *State) Changed(v Var) bool { return s.truth[2*v] < unchanged }

// IsCritical reports whether v is in a false clause.
func (s *State) IsCritical(v Var) bool { return s.makes[v] > 0 }

// Critical returns the variables of the false clauses, valid until the next flip.
func (s *State) Critical() []Var { return s.critical.members }
