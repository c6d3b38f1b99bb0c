package search

// Randomize starts from a random assignment, as Assign does.
func (s *State) Randomize() {
	s.record.detach()
	for v := range Var(s.variables) {
		s.setValue(v, uint8(s.Uint64()>>63))
	}
	s.restart()
}

// Assign jumps to an assignment and recounts everything, in time linear in the
// formula. No variable has a LastFlip afterwards and all have Changed. Weights
// and bars stay. It counts as no flip, but the assignment may become the best.
func (s *State) Assign(values []bool) {
	s.record.detach()
	for v, value := range values {
		s.setValue(Var(v), bit(value))
	}
	s.restart()
}

func (s *State) setValue(v Var, value uint8) {
	s.truth[2*v], s.truth[2*v+1] = value, value^1
}

func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

func (s *State) restart() {
	clear(s.flipped)
	clear(s.unchanged)
	for c := range s.lastFlipped {
		s.lastFlipped[c] = Var(s.variables)
	}
	s.improving.Clear()
	clear(s.promising)
	s.Rescore()
	if !s.interrupted {
		s.judge()
	}
}

// SetWeight gives c a weight, which takes effect at the next Rescore, Assign or Randomize.
// The weights of all clauses must sum to less than 2^62.
func (s *State) SetWeight(c Clause, weight int64) { s.status[c].weight = weight }

// Rescore recounts all that follows from the assignment and the weights.
func (s *State) Rescore() {
	clear(s.score)
	clear(s.makes)
	s.critical.Clear()
	s.openEnd = [2]int32{0, s.hard}
	s.cost, s.penalty = s.emptyCost, 0
	for c := range s.EachClause {
		s.recount(c)
	}
	if s.Tracks(Gains) {
		for v := range Var(s.variables) {
			s.refreshGain(v)
		}
	}
	if s.Tracks(Ranks) {
		s.ranking.rebuild(s)
	}
	s.ticks += recountTicks * uint64(len(s.literals)+s.variables)
}

func (s *State) recount(c Clause) {
	var tally uint64
	for _, l := range s.Literals(c) {
		tally += tallyOf(l.Var()) & -uint64(*at(s.truth, l))
	}
	status := &s.status[c]
	status.tally = tally
	if s.isBinary(c) && s.Tracks(Weights) {
		s.weighEdges(c, status.weight)
	}
	switch uint32(tally) {
	case 0:
		s.enlist(c)
		if s.Tracks(Scores) {
			s.addMakes(c)
		}
	case 1:
		s.score[tally>>32] -= status.weight
	}
}

func (s *State) weighEdges(c Clause, weight int64) {
	edges := at(s.edgesOf, c-s.binary)
	*at(s.weights, edges[0]), *at(s.weights, edges[1]) = weight, weight
}

// AddWeight changes the weight of c, and the scores with it.
func (s *State) AddWeight(c Clause, change int64) {
	status := &s.status[c]
	status.weight += change
	if s.isBinary(c) {
		s.weighEdges(c, status.weight)
	}
	s.ticks += weighTicks
	switch s.TrueCount(c) {
	case 0:
		s.penalty += change
		literals := s.Literals(c)
		for _, l := range literals {
			s.addScore(l.Var(), change)
		}
		s.ticks += literalTicks * uint64(len(literals))
	case 1:
		s.addScore(s.SoleTrue(c), -change)
	}
}

func (s *State) addScore(v Var, change int64) {
	s.score[v] += change
	if s.Tracks(Gains) {
		s.refreshGain(v)
	}
}

// ScaleSoft sets the weight of every soft clause to its InputWeight times scale, and the scores with it.
func (s *State) ScaleSoft(scale float64) {
	for c := s.hard; int(c) < len(s.clauses); c++ {
		s.AddWeight(c, int64(float64(s.InputWeight(c))*scale)-s.status[c].weight)
	}
}
