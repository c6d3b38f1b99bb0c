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
	for c := range s.lastFlipped {
		s.lastFlipped[c] = Var(s.variables)
	}
	s.risen, s.known = s.risen[:0], 0
	s.Rescore()
	if !s.interrupted && s.improves() {
		s.improve()
	}
}

// Rescore recounts all that follows from the assignment and the weights.
func (s *State) Rescore() {
	for v := range s.cells {
		s.cells[v] = cell{watch: unwatched}
	}
	clear(s.makes)
	s.critical.Clear()
	s.openEnd = [2]int32{0, s.hard}
	s.cost, s.penalty = s.emptyCost, 0
	for c := range s.EachClause {
		s.recount(c)
	}
	if s.Tracks(Criticals) {
		for v, makes := range s.makes {
			if makes > 0 {
				s.critical.Add(Var(v))
			}
		}
	}
	if s.Tracks(Gains) {
		s.watchGains()
	}
	if s.Tracks(Ranks) {
		s.ranking.rebuild(s)
	}
	s.ticks += s.prices.recount * uint64(len(s.literals)+s.variables)
}

func (s *State) recount(c Clause) {
	var tally uint64
	for _, l := range s.Literals(c) {
		tally += tallyOf(l.Var()) & -uint64(*at(s.truth, l)&1)
	}
	weight := s.Weight(c)
	*s.status.tally(c) = tally
	if s.isBinary(c) {
		*s.status.tally(c) = 0
		if s.Tracks(Weights) {
			s.weighEdges(c, weight)
		}
	}
	switch uint32(tally) {
	case 0:
		s.enlist(c)
	case 1:
		s.cells[tally>>32].score -= weight
	}
}
