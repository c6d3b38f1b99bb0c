package search

// What each piece of work costs, in ticks.
const (
	idleTicks    = 20
	literalTicks = 1
	recountTicks = 4
	visitTicks   = 2
	staleTicks   = 8
	bestTicks    = 10
)

type prices struct{ flip, edge, clause, change, weigh, peek, settle, sample, file uint64 }

func pricesFor(*State) prices { return prices{40, 1, 1, 4, 4, 1, 2, 2, 8} }

// Spend charges the run for a family's own loop over so many variables or clauses.
// The State charges for all that it does itself.
func (s *State) Spend(visits int) { s.ticks += visitTicks * uint64(visits) }
