package search

// Randomize starts from a random assignment, as Assign does.
func (s *State) Randomize() {
	s.record.detach()
	for v := range Var(s.variables) {
		s.Checkpoint(int(v))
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

func (s *State) restart() {
	clear(s.flipped)
	for c := range s.lastFlipped {
		s.Checkpoint(c)
		s.lastFlipped[c] = Var(s.variables)
	}
	s.risen, s.known = s.risen[:0], 0
	s.small.begin(s)
	s.Rescore()
	if s.improves() {
		s.improve()
	}
}

// Rescore recounts all that follows from the assignment and the weights.
func (s *State) Rescore() {
	for v := range s.cells {
		s.Checkpoint(v)
		s.cells[v] = cell{watch: unwatched}
	}
	clear(s.makes)
	s.critical.Clear()
	s.openEnd = [2]int32{0, s.hard}
	s.cost, s.penalty = s.emptyCost, 0
	for first := 0; first < s.Clauses(); first += recountBatch {
		end := min(first+recountBatch, s.Clauses())
		s.recount(Clause(first), Clause(end))
		s.Checkpoint(end - 1)
	}
	if s.Tracks(Criticals) {
		for v, makes := range s.makes {
			if s.Checkpoint(v); makes > 0 {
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

const recountBatch = 256

// recount goes over a batch of clauses three times. The first two passes do not
// branch on what they read, so their cache misses overlap.
func (s *State) recount(first, end Clause) {
	var batch [recountBatch]uint64
	tallies, truth := batch[:end-first], s.truth
	for i := range tallies {
		var tally uint64
		for _, l := range s.Literals(first + Clause(i)) {
			tally += tallyOf(l.Var()) & -uint64(*at(truth, l)&1)
		}
		tallies[i] = tally
	}
	for i, tally := range tallies {
		c := first + Clause(i)
		holder := Either(uint32(tally) == 1, Var(tally>>32), Var(s.variables))
		at(s.cells, holder).score -= s.Weight(c)
		*s.status.tally(c) = tally & -uint64(bit(!s.isBinary(c)))
	}
	for i, tally := range tallies {
		c := first + Clause(i)
		if s.Tracks(Weights) && s.isBinary(c) {
			s.weighEdges(c, s.Weight(c))
		}
		if uint32(tally) == 0 {
			s.enlist(c)
		}
	}
}
