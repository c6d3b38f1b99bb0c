package search

// SetWeight gives c a weight, which takes effect at the next Rescore, Assign or Randomize.
// The weights of all clauses must sum to less than 2^62.
func (s *State) SetWeight(c Clause, weight int64) { *s.status.weight(c) = weight }

// AddWeight changes the weight of c, and the scores with it.
func (s *State) AddWeight(c Clause, change int64) {
	weight := s.status.weight(c)
	if *weight += change; s.isBinary(c) {
		s.weighEdges(c, *weight)
	}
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
	cells, visited := s.cells, 0
	for _, c := range clauses {
		weight := s.status.weight(c)
		if *weight += change; s.isBinary(c) {
			s.weighEdges(c, *weight)
		}
		literals := s.Literals(c)
		for _, l := range literals {
			cell := at(cells, l>>1)
			if cell.score += change; cell.score > cell.watch {
				s.report(l.Var())
			}
		}
		visited += len(literals)
	}
	s.ticks += literalTicks * uint64(visited)
	s.penalty += change * int64(len(clauses))
	s.ticks += s.prices.weigh * uint64(len(clauses))
	s.settled = false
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
	for c := s.hard; c < lastBinary && (c == s.hard || !s.stopIfExpired()); c += checkItems {
		s.scaleBinary(c, min(c+checkItems, lastBinary), scale)
	}
	s.ticks += s.prices.weigh * uint64(lastBinary-s.hard)
	for c := lastBinary; int(c) < s.Clauses() && !s.overdue(int(c)); c++ {
		s.AddWeight(c, int64(float64(s.InputWeight(c))*scale)-s.Weight(c))
	}
	s.settled = false
}

// scaleBinary does the work of AddWeight on a range of soft binary clauses, with no branch on their state.
func (s *State) scaleBinary(first, end Clause, scale float64) {
	const batch = 256
	var changes [batch]int64
	for ; first < end; first += batch {
		size := min(end-first, batch)
		s.reweighBinary(first, changes[:size], scale)
		s.rescoreBinary(s.literals[s.starts[first]:][:2*size], changes[:size])
	}
}

// reweighBinary sets the weights of the clauses from first on, and notes by how much each changes.
func (s *State) reweighBinary(first Clause, changes []int64, scale float64) {
	words, edgesOf, edgeWeights := s.status.words[2*first:], s.edgesOf[first-s.binary:], s.edgeWeights
	for i := range changes {
		changes[i] = s.InputWeight(first + Clause(i))
	}
	for i, input := range changes {
		weight, stored, edges := int64(float64(input)*scale), at(words, 2*i), at(edgesOf, i)
		changes[i], *stored = weight-int64(*stored), uint64(weight)
		*at(edgeWeights, edges[0]), *at(edgeWeights, edges[1]) = weight, weight
	}
}

func (s *State) rescoreBinary(pairs []Lit, changes []int64) {
	truth, cells, penalty := s.truth, s.cells, s.penalty
	for i, change := range changes {
		a, b := *at(pairs, 2*i), *at(pairs, 2*i+1)
		aFalse, bFalse := int64(*at(truth, a)&1)-1, int64(*at(truth, b)&1)-1
		// A variable whose partner is false loses the change if it is true itself, and gains it if not.
		forA, forB := change&bFalse, change&aFalse
		made := forA & aFalse
		penalty += made
		first, second := at(cells, a>>1), at(cells, b>>1)
		first.score += 2*made - forA
		second.score += 2*made - forB
		if first.score > first.watch || second.score > second.watch {
			s.report(a.Var())
			s.report(b.Var())
		}
	}
	s.penalty = penalty
}
