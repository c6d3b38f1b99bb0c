package search

// A tick is about a nanosecond of work. The prices below were fitted to the
// table that internal/dev/bench/speed prints. Changing any of them changes what a
// cutoff in ticks buys, so it needs a new solvers.TickVersion.

const (
	idleTicks      = 15 // a step that flips nothing
	edgeTicks      = 1  // a binary clause of the flipped variable
	changeTicks    = 3  // a clause that becomes true or false
	literalTicks   = 1  // a literal whose score follows its clause
	settleTicks    = 3  // two variables in a pass over Improving
	staleTicks     = 10 // a sampled variable that is no longer improving
	addWeightTicks = 10 // a call of AddWeight, whose callers mostly go through the clauses in order
	bestTicks      = 18 // a call of Best
	visitTicks     = 2  // see Spend
)

// prices are the ticks that depend on the formula's size or on what is tracked. They never depend on the machine.
type prices struct {
	flip    uint64 // what every flip costs, its pick included
	clause  uint64 // a clause of the flipped variable that is not binary
	weigh   uint64 // a clause whose weight changes
	peek    uint64 // a clause whose weight is read
	sample  uint64 // a variable drawn from Improving
	file    uint64 // a variable filed for Best
	probe   uint64 // see Probe
	recount uint64 // a literal or a variable, when all is counted afresh

	// A flip costs several times as much if its clauses have left the cache. That is taken to
	// be so when its variable was last flipped more than warmSteps ago. missShare is out of 256.
	warmSteps, missShare uint64
}

func pricesFor(s *State) prices {
	const cache, half = 300_000, 3_000_000 // bytes
	bytes := uint64(8*len(s.literals) + 4*len(s.edges) + 16*s.Clauses() + 48*s.variables)
	share := 256 * (max(bytes, cache) - cache) / (bytes + half)
	missed := func(ticks uint64) uint64 { return ticks * share / 256 }
	bytesPerFlip := 1000 + uint64(64*(len(s.literals)-len(s.edges))+16*len(s.edges))/uint64(s.variables+1)

	p := prices{
		flip: 42, clause: 1, weigh: 4 + missed(3), peek: 1 + missed(14), sample: 5 + missed(4),
		file: 11 + missed(3), probe: 3 + missed(3), recount: 3 + missed(24),
		warmSteps: cache / bytesPerFlip, missShare: share,
	}
	if s.Tracks(Scores) {
		p.flip += 5
	}
	if s.Tracks(Gains) {
		p.flip += 8
	}
	if s.Tracks(Changes) {
		p.flip += 8
		p.clause++
	}
	if s.Tracks(Weights) {
		p.clause++
	}
	return p
}

// chargeMisses charges for the cache misses of the flip of v that was just made, whose last was so many steps before.
func (s *State) chargeMisses(v Var, steps uint64) {
	const flip, clause, change = 170, 5, 9
	first, end := at(s.lists, 2*v), at(s.lists, 2*v+2)
	edges := uint64(end.edge - first.edge)
	ticks := flip + edges/2 + clause*(uint64(end.start-first.start)-edges) + change*uint64(len(s.satisfied)+len(s.falsified))
	s.ticks += ticks * s.prices.missShare / 256 * uint64(bit(steps > s.prices.warmSteps))
}

// Spend charges the run for a family's own loop over so many variables or
// clauses, whose branches are predictable. The State charges for all that it does itself.
func (s *State) Spend(visits int) { s.ticks += visitTicks * uint64(visits) }

// Probe is Spend for visits that branch unpredictably on scattered data.
func (s *State) Probe(visits int) { s.ticks += s.prices.probe * uint64(visits) }
