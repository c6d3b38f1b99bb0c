package swcc

import (
	"racetune/solvers/internal/search"
	"racetune/space"
)

// rule says which decreasing variables a greedy step may flip.
type rule struct {
	needs  search.Tracking
	tenure uint64
}

func newRule(config space.Config) rule {
	switch config.Text("forbid") {
	case "tabu":
		return rule{tenure: uint64(config.Int("tt"))}
	case "pdv":
		return rule{needs: search.Promises}
	}
	return rule{needs: search.Changes}
}

func (r rule) allows(s *search.State, v search.Var) bool {
	return !s.Forbidden(v) && !s.IsRecent(v, r.tenure)
}

// strength is the paper's forbidding strength, over the steps that have a decreasing variable.
type strength struct{ sum, steps float64 }

func (f *strength) add(s *search.State, r rule) {
	decreasing, forbidden := s.Improving(), 0
	for _, v := range decreasing {
		if !r.allows(s, v) {
			forbidden++
		}
	}
	if len(decreasing) > 0 {
		f.sum += float64(forbidden) / float64(len(decreasing))
		f.steps++
	}
}

func (f *strength) mean() float64 { return f.sum / max(f.steps, 1) }
