package search

import "math"

// cell is a variable's score, with the value above which someone wants to hear of it.
//
// Keeping variables exactly sorted by score costs more than the flip itself. So
// a score that falls tells no one, and one that rises past its watch only puts
// the variable in State.risen, once. Improving and Best sort out what is stale
// when they meet it.
type cell struct {
	score int64 // minus the break, if only that is tracked
	watch int64
}

const unwatched = math.MaxInt64

// report adds v to risen if its score is above its watch, and then stops watching it.
func (s *State) report(v Var) {
	if cell := at(s.cells, v); cell.score > cell.watch {
		cell.watch = unwatched
		s.risen = append(s.risen, v)
	}
}
