package search

// Progress returns the share of the cutoff that is used up, for families that divide their run into
// phases. A run with no cutoff is measured against horizon flips instead, and may pass 1.
func (s *State) Progress(horizon uint64) float64 {
	cutoff := &s.cutoff
	if *cutoff == unbounded {
		return float64(s.flips) / float64(horizon)
	}
	return max(float64(s.flips)/float64(cutoff.Flips), float64(s.ticks)/float64(cutoff.Ticks),
		float64(s.clock.used)/float64(cutoff.CPU))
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
