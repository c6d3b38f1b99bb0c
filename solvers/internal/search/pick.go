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
	return s.score[a] > s.score[b] || s.score[a] == s.score[b] && s.flipped[a] < s.flipped[b]
}

// BestOf returns the variable of c with the highest Score, the oldest among ties.
func (s *State) BestOf(c Clause) Var {
	literals := s.Literals(c)
	best := literals[0].Var()
	for _, l := range literals[1:] {
		if s.Better(l.Var(), best) {
			best = l.Var()
		}
	}
	s.Spend(len(literals))
	return best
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

// BestSampled draws variables from Improving, which must not be empty, and
// returns the one with the highest Score, the oldest among ties. If there are
// fewer of them than samples, it looks at each once.
func (s *State) BestSampled(samples int) Var {
	improving := s.improving.members
	best := improving[0]
	if len(improving) < samples {
		for _, v := range improving[1:] {
			if s.Better(v, best) {
				best = v
			}
		}
		s.Spend(len(improving))
		return best
	}
	best = improving[s.Below(len(improving))]
	for range samples - 1 {
		if v := improving[s.Below(len(improving))]; s.Better(v, best) {
			best = v
		}
	}
	s.Spend(samples)
	return best
}

// BestImproving returns the variable with the highest Score, uniformly among
// ties. Improving must not be empty.
func (s *State) BestImproving() Var {
	best, top, ties := None, int64(0), 0
	for _, v := range s.improving.members {
		score := *at(s.score, v)
		if score > top {
			best, top, ties = v, score, 1
		} else if score == top {
			if ties++; s.Below(ties) == 0 {
				best = v
			}
		}
	}
	s.Spend(len(s.improving.members))
	return best
}

// RandomOf returns one of the variables, uniformly.
func (s *State) RandomOf(variables []Var) Var { return variables[s.Below(len(variables))] }

// PickImproving is the greedy step of SATLike and NuWLS: a random variable of
// Improving with probability noise, and otherwise BestSampled.
func (s *State) PickImproving(noise float64, samples int) Var {
	if s.Chance(noise) {
		return s.RandomOf(s.improving.members)
	}
	return s.BestSampled(samples)
}

// PickInFalse is their step at a local optimum. In a random false clause, hard
// if possible, it takes a random variable with probability noise, and otherwise the best.
func (s *State) PickInFalse(noise float64) Var {
	c := s.RandomFalseHardFirst()
	if s.Chance(noise) {
		return s.RandomVar(c)
	}
	return s.BestOf(c)
}
