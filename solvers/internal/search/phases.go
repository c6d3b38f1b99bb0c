package search

import "math"

// Progress returns the share of the cutoff that is used up, for families that divide their run into
// phases. A run with no cutoff is measured against horizon flips instead, and may pass 1.
func (s *State) Progress(horizon uint64) float64 {
	limits := &s.limits
	if limits.Flips == math.MaxUint64 && limits.Ticks == math.MaxUint64 && limits.CPU == math.MaxInt64 {
		return float64(s.flips) / float64(horizon)
	}
	return max(float64(s.flips)/float64(limits.Flips), float64(s.ticks)/float64(limits.Ticks),
		float64(s.clock.used)/float64(limits.CPU))
}

// ReturnTo goes back to an assignment that the run has had, by toggling what differs.
// Unlike Assign it takes no pass over the clauses, and keeps the other variables' ages.
func (s *State) ReturnTo(values []bool) {
	for v, value := range values {
		if s.overdue(v) {
			return
		}
		if s.Value(Var(v)) != value {
			s.Toggle(Var(v))
		}
	}
	s.Spend(len(values))
}

// Move flips v. For None it makes a step that changes nothing, which some heuristics choose.
func (s *State) Move(v Var) {
	if v == None {
		s.Step()
		s.ticks += idleTicks
		return
	}
	s.Flip(v)
}
