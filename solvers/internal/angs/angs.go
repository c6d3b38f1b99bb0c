// Package angs is ANGScc and ANGStabu (Cai, Su and Sattar, "A New Local Search
// Strategy for SAT"): greedy search with adaptive noise, for weighted MaxSAT.
package angs

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares ANGS.
var Family = family.Definition{
	Name:  "angs",
	Help:  "ANGScc: greedy search with configuration checking and adaptive noise",
	Suits: family.MaxSAT | family.Weighted,
	Params: []space.Param{
		{Name: "forbid", Kind: space.Categorical, Values: []string{"cc", "tabu"}, Default: "cc",
			Help: "what a greedy step avoids: unchanged configurations, or the variable just flipped"},
		{Name: "theta", Kind: space.Real, Low: 0.001, High: 2, Log: true, Default: "0.166667",
			Help: "steps per clause without improvement before the noise rises"},
		{Name: "phi", Kind: space.Real, Low: 0.01, High: 0.9, Digits: 3, Default: "0.2",
			Help: "size of a change in the noise"},
	},
	Search: run,
}

func run(s *search.State, config space.Config) {
	tabu := config.Text("forbid") == "tabu"
	if tabu {
		s.Track(search.Makes | search.Ranks)
	} else {
		s.Track(search.Makes | search.Ranks | search.Changes)
	}
	s.Randomize()

	wp := search.NewAdaptiveNoise(s, config.Float("theta"), config.Float("phi"))
	var walks uint64
	for last := search.Var(0); s.Running(); wp.Adapt(s) {
		v := search.None
		if !s.Chance(wp.Level) {
			v = s.Best()
		}
		if v == search.None {
			v = s.RandomVar(s.RandomFalse())
			walks++
		}
		s.Flip(v)
		if tabu {
			s.Bar(last, false)
			s.Bar(v, true)
			last = v
		}
	}
	s.Report("greedy_share", s.PerFlip(s.Flips()-walks), "share of the steps that were greedy")
	s.Report("noise", wp.Level, "the walking probability at the end")
}
