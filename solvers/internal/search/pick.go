package search

// RandomFalse returns a false clause, hard or soft, uniformly.
func (s *State) RandomFalse() Clause {
	i := int32(s.Below(s.FalseCount()))
	if i >= s.openEnd[0] {
		i += s.hard - s.openEnd[0]
	}
	return s.open[i]
}

// RandomFalseHardFirst returns a random false hard clause or, if there is none, a soft one.
func (s *State) RandomFalseHardFirst() Clause {
	open := s.FalseHard()
	if len(open) == 0 {
		open = s.FalseSoft()
	}
	return open[s.Below(len(open))]
}

// RandomVar returns a variable of c, uniformly.
func (s *State) RandomVar(c Clause) Var {
	literals := s.Literals(c)
	return literals[s.Below(len(literals))].Var()
}

// Better reports whether a has a higher Score than b, or the same and was flipped longer ago.
func (s *State) Better(a, b Var) bool {
	return s.rankOf(a).beats(s.rankOf(b))
}

// BestOf returns the variable of c with the highest Score, the oldest among ties.
func (s *State) BestOf(c Clause) Var {
	literals := s.Literals(c)
	best := worst
	for _, l := range literals {
		best = best.max(s.rankOf(l.Var()))
	}
	s.Spend(len(literals))
	return best.variable()
}

// OldestOf returns the variable of c that was flipped longest ago.
func (s *State) OldestOf(c Clause) Var {
	literals := s.Literals(c)
	oldest := literals[0].Var()
	for _, l := range literals[1:] {
		if s.flipped[l.Var()] < s.flipped[oldest] {
			oldest = l.Var()
		}
	}
	s.Spend(len(literals))
	return oldest
}

// RandomOf returns one of the variables, uniformly.
func (s *State) RandomOf(variables []Var) Var { return variables[s.Below(len(variables))] }

// PickInFalse is the step of SATLike and NuWLS at a local optimum. In a random false clause, hard
// if possible, it takes a random variable with probability noise, and otherwise the best.
func (s *State) PickInFalse(noise float64) Var {
	c := s.RandomFalseHardFirst()
	if s.Chance(noise) {
		return s.RandomVar(c)
	}
	return s.BestOf(c)
}
