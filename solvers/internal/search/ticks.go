package search

// What each piece of work costs, in ticks.
const (
	flipTicks    = 30
	literalTicks = 3
	weighTicks   = 3
	recountTicks = 4
	visitTicks   = 2
)

// Spend charges the run for a family's own loop over so many variables or clauses.
// The State charges for all that it does itself.
func (s *State) Spend(visits int) { s.ticks += visitTicks * uint64(visits) }
