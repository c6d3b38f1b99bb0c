package search

import "math"

// Round is the stretch of a run between two restarts. It ends after so many
// steps without a feasible assignment better than all others of the round.
type Round struct {
	// Feasible reports whether the round has met a feasible assignment.
	Feasible bool

	best               uint64
	patience, improved uint64
}

// NewRound starts a round at the current step.
func NewRound(s *State, patience uint64) Round {
	return Round{best: math.MaxUint64, patience: max(patience, 1), improved: s.flips}
}

// Running is called before each step, in place of State.Running.
func (r *Round) Running(s *State) bool {
	if s.cost < r.best && s.openEnd[0] == 0 {
		r.Feasible, r.best, r.improved = true, s.cost, s.flips
	}
	return s.flips-r.improved < r.patience && s.Running()
}
