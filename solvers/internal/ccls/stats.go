package ccls

import "racetune/solvers/internal/search"

// Counting the candidates takes a scan of all variables, so it is done on a sample of the steps.
const sampleEvery = 17

// counters are the figures of the paper's Tables 2 and 4.
type counters struct {
	greedy             uint64
	samples, ccmp, ccd uint64
}

func (c *counters) countCandidates(s *search.State) {
	if s.Flips()%uint64(max(sampleEvery, s.Variables()/64|1)) != 0 {
		return
	}
	c.samples++
	for v := range search.Var(s.Variables()) {
		if s.Changed(v) && s.IsCritical(v) {
			c.ccmp++
			if s.Score(v) > 0 {
				c.ccd++
			}
		}
	}
}

func (c *counters) report(s *search.State) {
	samples := float64(max(c.samples, 1))
	s.Report("ccmp", float64(c.ccmp)/samples, "mean number of changed variables in false clauses")
	s.Report("ccd", float64(c.ccd)/samples, "mean number of changed variables with a positive score")
	s.Report("greedy_share", s.PerFlip(c.greedy), "share of the steps that were greedy")
}
