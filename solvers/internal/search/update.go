package search

// updatePlain flips v and brings the scores, the false clauses and the ticks up
// to date. It is the definition that the assembly in update_amd64.s follows.
func updatePlain(s *State, v Var) {
	lost := s.TrueLit(v)
	won := lost.Not()
	*at(s.truth, won), *at(s.truth, lost) = 1, 0
	own := at(s.cells, v)
	score, watch := -own.score, own.watch
	own.watch = unwatched // its score means nothing until the end

	s.satisfied = s.win(won, s.satisfied[:0])
	s.falsified = s.lose(lost, s.falsified[:0])
	s.ticks += s.prices.flip + changeTicks*uint64(len(s.satisfied)+len(s.falsified))
	penalty := s.penalty
	for _, c := range s.satisfied {
		s.delist(c, v)
	}
	if !s.Tracks(Scores) {
		score = s.penalty - penalty
	}
	for _, c := range s.falsified {
		s.enlist(c)
	}
	if s.Tracks(Changes) {
		*at(s.truth, won), *at(s.truth, lost) = unchanged|1, unchanged
	}
	own.score, own.watch = score, watch
	s.report(v)
}

// tallyOf is what a true literal of v adds to a clause's tally.
func tallyOf(v Var) uint64 { return uint64(v)<<32 | 1 }

// clausesOf splits the clauses of l, and charges for a visit to them.
func (s *State) clausesOf(l Lit) (firstEdge uint32, binary, longer []Clause) {
	list, next := at(s.lists, l), at(s.lists, l+1)
	all, edges := s.occurrences[list.start:next.start], int(next.edge-list.edge)
	s.ticks += edgeTicks*uint64(edges) + s.prices.clause*uint64(len(all)-edges)
	if l.Negated() {
		return list.edge, all[len(all)-edges:], all[:len(all)-edges]
	}
	return list.edge, all[:edges], all[edges:]
}

// win visits the clauses of a literal that became true. One that was false is
// satisfied. Where one other literal is true, that no longer holds it alone.
func (s *State) win(l Lit, satisfied []Clause) []Clause {
	edge, binary, longer := s.clausesOf(l)
	for i, c := range binary {
		other := *at(s.edges, edge+uint32(i))
		if s.wake(other.Var()); !s.True(other) {
			satisfied = append(satisfied, c)
		} else {
			at(s.cells, other>>1).score += s.edgeWeight(edge + uint32(i))
		}
		s.report(other.Var())
	}
	for _, c := range longer {
		tally := s.status.tally(c)
		switch others := *tally; uint32(others) {
		case 0:
			satisfied = append(satisfied, c)
		case 1:
			at(s.cells, others>>32).score += s.Weight(c)
			s.report(Var(others >> 32))
		}
		*tally += tallyOf(l.Var())
		s.noteFlipIn(c, l.Var())
	}
	return satisfied
}

// lose is the reverse of win.
func (s *State) lose(l Lit, falsified []Clause) []Clause {
	edge, binary, longer := s.clausesOf(l)
	for i, c := range binary {
		other := *at(s.edges, edge+uint32(i))
		if s.wake(other.Var()); !s.True(other) {
			falsified = append(falsified, c)
		} else {
			at(s.cells, other>>1).score -= s.edgeWeight(edge + uint32(i))
		}
	}
	for _, c := range longer {
		tally := s.status.tally(c)
		*tally -= tallyOf(l.Var())
		switch others := *tally; uint32(others) {
		case 0:
			falsified = append(falsified, c)
		case 1:
			at(s.cells, others>>32).score -= s.Weight(c)
		}
		s.noteFlipIn(c, l.Var())
	}
	return falsified
}

// noteFlipIn is configuration checking with no lists of neighbours: of a
// clause's variables, only the one flipped last can be unchanged.
func (s *State) noteFlipIn(c Clause, v Var) {
	if s.Tracks(Changes) {
		s.wake(s.lastFlipped[c])
		s.lastFlipped[c] = v
	}
}

// wake marks the configuration of v as changed.
func (s *State) wake(v Var) {
	if !s.Changed(v) {
		s.truth[2*v] &= 1
		s.truth[2*v+1] &= 1
		s.report(v)
	}
}

func (s *State) edgeWeight(edge uint32) int64 {
	return *at(s.edgeWeights, uint64(edge)*s.edgeStride)
}

// enlist puts c among the false clauses, and credits its variables.
func (s *State) enlist(c Clause) {
	tally, end := s.status.tally(c), &s.openEnd[bit(c >= s.hard)]
	*at(s.open, *end), *tally = c, uint64(*end)<<32
	*end++
	if !s.Hard(c) {
		s.cost += s.costOf(c)
	}
	s.penalty += s.Weight(c)
	if !s.Tracks(Scores) {
		return
	}
	s.addScores(c, s.Weight(c))
	if s.Tracks(Makes) {
		for _, l := range s.Literals(c) {
			*at(s.makes, l>>1)++
		}
	}
}

// delist is the reverse of enlist, for a clause that a flip of v satisfied.
func (s *State) delist(c Clause, v Var) {
	tally, end := s.status.tally(c), &s.openEnd[bit(c >= s.hard)]
	*end--
	added := tallyOf(v) * (*tally & 1) // by win, unless c is binary
	place, last := *tally-added, *at(s.open, *end)
	*at(s.open, place>>32) = last
	*s.status.tally(last) += place - uint64(*end)<<32
	*tally = added
	if !s.Hard(c) {
		s.cost -= s.costOf(c)
	}
	s.penalty -= s.Weight(c)
	if !s.Tracks(Scores) {
		return
	}
	literals := s.Literals(c)
	for _, l := range literals {
		at(s.cells, l>>1).score -= s.Weight(c)
		if s.Tracks(Makes) {
			*at(s.makes, l>>1)--
		}
	}
	s.ticks += literalTicks * uint64(len(literals))
}
