package search

// SetWeight gives c a weight, which takes effect at the next Rescore, Assign or Randomize.
// The weights of all clauses must sum to less than 2^62.
func (s *State) SetWeight(c Clause, weight int64) { s.status[c].weight = weight }

// AddWeight changes the weight of c, and the scores with it.
func (s *State) AddWeight(c Clause, change int64) {
	s.reweigh(c, change)
	switch s.TrueCount(c) {
	case 0:
		s.penalty += change
		s.addScores(c, change)
	case 1:
		v := s.SoleTrue(c)
		cell := at(s.cells, v)
		cell.score -= change
		s.risen = cell.report(v, s.risen)
	}
}

// Raise is AddWeight for a clause that is false.
func (s *State) Raise(c Clause, change int64) {
	s.reweigh(c, change)
	s.penalty += change
	s.addScores(c, change)
}

func (s *State) reweigh(c Clause, change int64) {
	status := at(s.status, c)
	status.weight += change
	if s.isBinary(c) {
		s.weighEdges(c, status.weight)
	}
	s.settled = false
	s.ticks += weighTicks
}

func (s *State) weighEdges(c Clause, weight int64) {
	edges := at(s.edgesOf, c-s.binary)
	at(s.edges, edges[0]).weight, at(s.edges, edges[1]).weight = weight, weight
}

func (s *State) addScores(c Clause, change int64) {
	literals, cells, risen := s.Literals(c), s.cells, s.risen
	for _, l := range literals {
		cell := at(cells, l>>1)
		cell.score += change
		risen = cell.report(l.Var(), risen)
	}
	s.risen = s.risen[:len(risen)]
	s.ticks += literalTicks * uint64(len(literals))
}

// ScaleSoft sets the weight of every soft clause to its InputWeight times scale, and the scores with it.
func (s *State) ScaleSoft(scale float64) {
	for c := s.hard; int(c) < len(s.clauses); c++ {
		s.AddWeight(c, int64(float64(s.InputWeight(c))*scale)-s.status[c].weight)
	}
}
