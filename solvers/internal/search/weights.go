package search

// SetWeight gives c a weight, which takes effect at the next Rescore, Assign or Randomize.
// The weights of all clauses must sum to less than 2^62.
func (s *State) SetWeight(c Clause, weight int64) { *s.status.weight(c) = weight }

// AddWeight changes the weight of c, and the scores with it.
func (s *State) AddWeight(c Clause, change int64) {
	s.reweigh(c, change)
	s.settled = false
	s.ticks += addWeightTicks
	switch s.TrueCount(c) {
	case 0:
		s.penalty += change
		s.addScores(c, change)
	case 1:
		v := s.SoleTrue(c)
		at(s.cells, v).score -= change
		s.report(v)
	}
}

// Raise adds to the weights of clauses that are all false.
func (s *State) Raise(clauses []Clause, change int64) {
	for _, c := range clauses {
		s.reweigh(c, change)
		literals := s.Literals(c)
		for _, l := range literals {
			at(s.cells, l>>1).score += change
			s.report(l.Var())
		}
		s.ticks += literalTicks * uint64(len(literals))
	}
	s.penalty += change * int64(len(clauses))
	s.ticks += s.prices.weigh * uint64(len(clauses))
	s.settled = false
}

func (s *State) reweigh(c Clause, change int64) {
	weight := s.status.weight(c)
	*weight += change
	if s.isBinary(c) {
		s.weighEdges(c, *weight)
	}
}

func (s *State) weighEdges(c Clause, weight int64) {
	edges := at(s.edgesOf, c-s.binary)
	*at(s.edgeWeights, edges[0]), *at(s.edgeWeights, edges[1]) = weight, weight
}

func (s *State) addScores(c Clause, change int64) {
	literals := s.Literals(c)
	for _, l := range literals {
		at(s.cells, l>>1).score += change
		s.report(l.Var())
	}
	s.ticks += literalTicks * uint64(len(literals))
}

// ScaleSoft sets the weight of every soft clause to its InputWeight times scale, and the scores with it.
func (s *State) ScaleSoft(scale float64) {
	lastBinary := s.binary + Clause(len(s.edgesOf))
	for c := s.hard; c < lastBinary && !s.overdue(int(c)); c++ {
		s.weighBinary(c, int64(float64(s.InputWeight(c))*scale))
	}
	s.ticks += s.prices.weigh * uint64(lastBinary-s.hard)
	for c := lastBinary; int(c) < s.Clauses() && !s.overdue(int(c)); c++ {
		s.AddWeight(c, int64(float64(s.InputWeight(c))*scale)-s.Weight(c))
	}
	s.settled = false
}

// weighBinary does the work of AddWeight with no branch on the clause's state.
func (s *State) weighBinary(c Clause, weight int64) {
	stored, edges := s.status.weight(c), at(s.edgesOf, c-s.binary)
	change := weight - *stored
	*stored, *at(s.edgeWeights, edges[0]), *at(s.edgeWeights, edges[1]) = weight, weight, weight
	a, b := *at(s.edges, edges[1]), *at(s.edges, edges[0])
	aTrue, bTrue := int64(*at(s.truth, a)&1), int64(*at(s.truth, b)&1)
	s.penalty += change & ((aTrue | bTrue) - 1)
	at(s.cells, a>>1).score += change & (bTrue - 1) * (1 - 2*aTrue)
	s.report(a.Var())
	at(s.cells, b>>1).score += change & (aTrue - 1) * (1 - 2*bTrue)
	s.report(b.Var())
}
