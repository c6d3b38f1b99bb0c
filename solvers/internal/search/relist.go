package search

// The functions here move the clauses that a flip satisfied and falsified out of
// and into the list of false clauses. They differ in what else they keep.

// enlist puts c among the false clauses.
func (s *State) enlist(c Clause, status *status) {
	end := &s.openEnd[uint32(s.hard-1-c)>>31]
	*at(s.open, *end), status.tally = c, uint64(*end)<<32
	*end++
}

// delist takes c from the false clauses. The flip that satisfied it has added own to its tally.
func (s *State) delist(c Clause, status *status, own uint64) {
	end := &s.openEnd[uint32(s.hard-1-c)>>31]
	*end--
	last := *at(s.open, *end)
	place := status.tally - own&-(status.tally&1)
	*at(s.open, place>>32) = last
	at(s.status, last).tally += place - uint64(*end)<<32
	status.tally &= 1
	status.tally *= own
}

// relist returns the weight of the satisfied clauses.
func (s *State) relist(v Var) (made int64) {
	own, cost := tallyOf(v), s.cost
	for _, c := range s.satisfied {
		status := at(s.status, c)
		s.delist(c, status, own)
		made += status.weight
		cost -= at(s.clauses, c).cost
	}
	penalty := s.penalty - made
	for _, c := range s.falsified {
		status := at(s.status, c)
		s.enlist(c, status)
		penalty += status.weight
		cost += at(s.clauses, c).cost
	}
	s.cost, s.penalty = cost, penalty
	return made
}

func (s *State) relistWithScores(v Var) {
	own, cells := tallyOf(v), s.cells
	for _, c := range s.satisfied {
		status, clause := at(s.status, c), at(s.clauses, c)
		s.delist(c, status, own)
		weight := status.weight
		s.cost -= clause.cost
		s.penalty -= weight
		s.ticks += literalTicks * uint64(clause.end-clause.start)
		for _, l := range span(s.literals, clause.start, clause.end) {
			at(cells, l>>1).score -= weight
		}
	}
	risen := s.risen
	for _, c := range s.falsified {
		status, clause := at(s.status, c), at(s.clauses, c)
		s.enlist(c, status)
		weight := status.weight
		s.cost += clause.cost
		s.penalty += weight
		s.ticks += literalTicks * uint64(clause.end-clause.start)
		for _, l := range span(s.literals, clause.start, clause.end) {
			cell := at(cells, l>>1)
			cell.score += weight
			risen = cell.report(l.Var(), risen)
		}
	}
	s.risen = s.risen[:len(risen)]
}

func (s *State) relistWithMakes(v Var) {
	s.relistWithScores(v)
	if s.Tracks(Criticals) {
		s.relistCritical()
		return
	}
	makes := s.makes
	for _, c := range s.satisfied {
		for _, l := range s.Literals(c) {
			*at(makes, l>>1)--
		}
	}
	for _, c := range s.falsified {
		for _, l := range s.Literals(c) {
			*at(makes, l>>1)++
		}
	}
}

func (s *State) relistCritical() {
	for _, c := range s.falsified {
		s.addMakes(c)
	}
	for _, c := range s.satisfied {
		for _, l := range s.Literals(c) {
			makes := at(s.makes, l>>1)
			if *makes--; *makes == 0 {
				s.critical.Remove(l.Var())
			}
		}
	}
}

func (s *State) addMakes(c Clause) {
	for _, l := range s.Literals(c) {
		makes := at(s.makes, l>>1)
		if *makes++; *makes == 1 && s.Tracks(Criticals) {
			s.critical.Add(l.Var())
		}
	}
}
