package search

// RandomFalse returns a false clause, hard or soft, uniformly.
func (s *State) RandomFalse() Clause {
	i := int32(s.Below(s.FalseCount()))
	return s.open[Either(i < s.openEnd[0], i, i+s.hard-s.openEnd[0])]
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
	oldest := worst
	for _, l := range literals {
		oldest.stamp = min(oldest.stamp, s.rankOf(l.Var()).stamp)
	}
	s.Spend(len(literals))
	return oldest.variable()
}

// TopTwo returns the two variables of c with the highest scores, the older first among ties,
// and whether the best was flipped last of all in c. A unit clause has None for its second.
func (s *State) TopTwo(c Clause) (best, second Var, bestIsNewest bool) {
	literals := s.Literals(c)
	top := s.rankOf(literals[0].Var())
	next, newest := worst, top.stamp
	for _, l := range literals[1:] {
		rank := s.rankOf(l.Var())
		newest = max(newest, rank.stamp)
		top, rank = top.sort(rank)
		next = next.max(rank)
	}
	s.Spend(7 * len(literals) / 2)
	bestIsNewest = Both(top.stamp == newest, newest >= 1<<variableBits)
	return top.variable(), Either(len(literals) > 1, next.variable(), None), bestIsNewest
}

// RandomOf returns one of the variables, uniformly.
func (s *State) RandomOf(variables []Var) Var { return variables[s.Below(len(variables))] }

// PickInFalse is the step of SATLike and NuWLS at a local optimum. In a random false clause, hard
// if possible, it takes a random variable with probability noise, and otherwise the best.
func (s *State) PickInFalse(noise float64) Var {
	return s.BestOrRandom(s.RandomFalseHardFirst(), noise)
}

// BestOrRandom returns a random variable of c with probability noise, and otherwise the best.
func (s *State) BestOrRandom(c Clause, noise float64) Var {
	return Either(s.Chance(noise), s.RandomVar(c), s.BestOf(c))
}
