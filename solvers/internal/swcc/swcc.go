// Package swcc is SWcc (Cai, Su and Sattar, "A New Local Search Strategy for
// SAT"): clause weighting with configuration checking.
//
// Without smoothing it is CWcc. The paper's tabu and pdv variants of both are values of forbid.
package swcc

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

// Family declares SWcc.
var Family = family.Definition{
	Name:  "swcc",
	Help:  "SWcc and CWcc: clause weighting with configuration checking",
	Suits: family.SAT,
	Params: []space.Param{
		{Name: "forbid", Kind: space.Categorical, Values: []string{"cc", "tabu", "pdv"}, Default: "cc",
			Help: "what a greedy step avoids: unchanged configurations, recent flips, or all but promising variables"},
		{Name: "tt", Kind: space.Integer, Low: 1, High: 50, Log: true, Default: "1", When: `forbid == "tabu"`,
			Help: "steps for which a flipped variable is tabu"},
		{Name: "smoothing", Kind: space.Boolean, Default: "true",
			Help: "smooth the clause weights (SWcc), or let them grow (CWcc)"},
		{Name: "gamma", Kind: space.Integer, Low: 2, High: 5000, Log: true, Default: "300", When: "smoothing == true",
			Help: "mean clause weight above which the weights are smoothed"},
		{Name: "rho", Kind: space.Real, Low: 0, High: 0.99, Digits: 3, Default: "0.3", When: "smoothing == true",
			Help: "share of its own weight that a clause keeps in smoothing"},
	},
	Search: run,
}

func run(s *search.State, config space.Config) {
	rule := newRule(config)
	s.Track(search.Gains | search.Weights | rule.needs)
	weights := weighting.NewSWcc(s, config.Int("gamma"), config.Float("rho"))
	weights.Reset(false)
	s.Randomize()

	var strength strength
	var greedy uint64
	defer func() { // a Checkpoint may end the run
		s.Report("forbidding_strength", strength.mean(), "mean share of the decreasing variables that were forbidden")
		s.Report("greedy_share", s.PerFlip(greedy), "share of the steps that were greedy")
		s.Report("smoothings", float64(weights.Smoothings), "times that the weights were smoothed")
	}()
	for s.Running() {
		if s.WantsStats() {
			strength.add(s, rule)
		}
		v := s.BestImproving(search.Choice{Tenure: rule.tenure})
		if v != search.None {
			greedy++
		} else {
			v = s.OldestOf(s.RandomFalse())
			weights.Update(false)
		}
		s.Flip(v)
	}
}
