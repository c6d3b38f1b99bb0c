package search

// A flip is mostly mispredicted branches unless it avoids them. So each loop in
// this file does one kind of work on every item, and passes on the items that
// need more by always writing them to a list and lengthening it by 0 or 1.

// Flip flips v as one step of the run.
func (s *State) Flip(v Var) {
	s.Toggle(v)
	s.Step()
}

// Step counts a flip against the budget and keeps the assignment if it is the best.
// Only a family that calls Toggle needs it.
func (s *State) Step() {
	s.flips++
	s.judge()
}

// Toggle flips v without counting a step or looking at the result, for moves
// of several variables and for trying a move and taking it back.
func (s *State) Toggle(v Var) {
	lost := Positive(v) | Lit(*at(s.truth, 2*v+1))
	won := lost.Not()
	*at(s.truth, won), *at(s.truth, lost) = 1, 0
	*at(s.flipped, v) = s.flips + 1
	s.record.note(v)
	own := at(s.cells, v)
	before, watch := own.score, own.watch
	own.watch = unwatched // its score means nothing until the end

	s.satisfied, s.falsified = s.satisfied[:0], s.falsified[:0]
	wonList, lostList := at(s.lists, won), at(s.lists, lost)
	wonEnd, lostEnd := at(s.lists, won+1), at(s.lists, lost+1)
	wonEdges, lostEdges := wonEnd.edge-wonList.edge, lostEnd.edge-lostList.edge
	wonFirst, lostFirst := wonList.start+wonEdges, lostList.start+lostEdges
	if len(s.edges) > 0 {
		s.winEdges(span(s.edges, wonList.edge, wonEnd.edge))
		s.loseEdges(span(s.edges, lostList.edge, lostEnd.edge))
	}
	wonLong, lostLong := span(s.occurrences, wonFirst, wonEnd.start), span(s.occurrences, lostFirst, lostEnd.start)
	if len(wonLong)+len(lostLong) > 0 {
		s.visitClauses(v, wonLong, lostLong)
	}
	s.ticks += s.prices.flip + s.prices.edge*uint64(wonEdges+lostEdges) + s.prices.clause*uint64(len(wonLong)+len(lostLong)) +
		s.prices.change*uint64(len(s.satisfied)+len(s.falsified))

	switch {
	case !s.Tracks(Scores):
		own.score = -s.relist(v)
	case !s.Tracks(Makes):
		s.relistWithScores(v)
		own.score = -before
	default:
		s.relistWithMakes(v)
		own.score = -before
	}
	own.watch = watch
	s.risen = own.report(v, s.risen)
	s.settled = false
	if s.Tracks(Changes) {
		s.markChanged(v)
	}
}

// winEdges handles the binary clauses of a literal that became true. Where the
// other literal is true, it no longer holds the clause alone.
func (s *State) winEdges(edges []edge) {
	truth, cells, satisfied, risen := s.truth, s.cells, s.satisfied, s.risen
	for _, e := range edges {
		holds := *at(truth, e.other)
		satisfied = pushIf(satisfied, e.clause, holds^1)
		other := at(cells, e.other>>1)
		other.score += e.weight & -int64(holds)
		risen = other.report(e.other.Var(), risen)
	}
	s.satisfied, s.risen = s.satisfied[:len(satisfied)], s.risen[:len(risen)]
}

// loseEdges handles the binary clauses of a literal that became false.
func (s *State) loseEdges(edges []edge) {
	truth, cells, falsified := s.truth, s.cells, s.falsified
	for _, e := range edges {
		holds := *at(truth, e.other)
		falsified = pushIf(falsified, e.clause, holds^1)
		at(cells, e.other>>1).score -= e.weight & -int64(holds)
	}
	s.falsified = s.falsified[:len(falsified)]
}

// tallyOf is what a true literal of v adds to a clause's tally.
func tallyOf(v Var) uint64 { return uint64(v)<<32 | 1 }

// visitClauses handles the other clauses of v: those in which its literal became true, and false.
func (s *State) visitClauses(v Var, won, lost []Clause) {
	status, own := s.status, tallyOf(v)
	held, satisfied := s.held[:0], s.satisfied // held: by one other literal
	for _, c := range won {
		tally := &at(status, c).tally
		others := *tally
		*tally = others + own
		satisfied = pushIf(satisfied, c, bit(uint32(others) == 0))
		held = pushIf(held, holder{Var(others >> 32), c}, bit(uint32(others) == 1))
	}
	s.satisfied = s.satisfied[:len(satisfied)]
	relieved, falsified := len(held), s.falsified
	for _, c := range lost {
		tally := &at(status, c).tally
		others := *tally - own
		*tally = others
		falsified = pushIf(falsified, c, bit(uint32(others) == 0))
		held = pushIf(held, holder{Var(others >> 32), c}, bit(uint32(others) == 1))
	}
	s.falsified = s.falsified[:len(falsified)]

	cells, risen := s.cells, s.risen
	for i, h := range held {
		burdened := int64(relieved-1-i) >> 63
		cell := at(cells, h.v)
		cell.score += at(status, h.clause).weight ^ burdened - burdened
		risen = cell.report(h.v, risen)
	}
	s.risen = s.risen[:len(risen)]
}

// markChanged needs no lists of neighbours: of a clause's variables, only the
// one flipped last can have an unchanged configuration.
func (s *State) markChanged(v Var) {
	clauses := span(s.occurrences, at(s.lists, 2*v).start, at(s.lists, 2*v+2).start)
	lastFlipped, unchanged, woken := s.lastFlipped, s.unchanged, s.woken[:0]
	for _, c := range clauses {
		last := at(lastFlipped, c)
		u := *last
		*last = v
		woken = pushIf(woken, u, *at(unchanged, u))
		*at(unchanged, u) = 0
	}
	*at(unchanged, v) = 1
	s.ticks += s.prices.mark * uint64(len(clauses))
	if s.Tracks(Ranks) {
		for _, u := range woken {
			s.risen = at(s.cells, u).report(u, s.risen)
		}
	}
}
