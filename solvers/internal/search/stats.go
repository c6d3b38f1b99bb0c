package search

// Stat is a counter that a family reports about its run.
type Stat struct {
	Name  string
	Value float64
	Help  string
}

// WantsStats reports whether the caller asked for counters. Keeping them must
// change neither the run nor its ticks.
func (s *State) WantsStats() bool { return s.limits.Stats }

// Report adds a counter to the outcome, if the caller asked for them.
func (s *State) Report(name string, value float64, help string) {
	if s.limits.Stats {
		s.stats = append(s.stats, Stat{name, value, help})
	}
}

// PerFlip returns count divided by the flips so far, or 0 before the first.
func (s *State) PerFlip(count uint64) float64 { return float64(count) / float64(max(s.flips, 1)) }
