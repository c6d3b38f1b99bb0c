// Package vnswalksat is VNS-WalkSAT (Bouhmala, The Scientific World Journal, 2014): WalkSAT on
// nested random clusters of variables that flip as units, from coarse clusters to single variables.
//
// A flip of a cluster counts as one step. Its break is the weight of the true clauses that it
// would make false.
package vnswalksat

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/walksat"
	"racetune/space"
)

// Family declares VNS-WalkSAT. The paper's 10% gives clusters of 8, 4, 2 and 1 variables, each
// with a quarter of the cutoff.
var Family = family.Definition{
	Name:  "vns-walksat",
	Help:  "VNS-WalkSAT: WalkSAT on nested random clusters of variables, coarse to fine",
	Suits: family.MaxSAT,
	Params: []space.Param{
		{Name: "noise", Kind: space.Real, Low: 0, High: 0.7, Digits: 3, Default: "0.1",
			Help: "probability of a random cluster when each one would break a clause"},
		{Name: "coarsest", Kind: space.Real, Low: 0.004, High: 0.5, Log: true, Digits: 3, Default: "0.1",
			Help: "clusters are paired while at least this many are left per variable"},
		{Name: "coarse_share", Kind: space.Real, Low: 0, High: 0.95, Digits: 3, Default: "0.75",
			Help: "share of the cutoff that the levels above single variables divide equally"},
	},
	Search: run,
}

// unboundedSteps, times the variables, stands in for the cutoff of a run that has none.
const unboundedSteps = 100

func run(s *search.State, config space.Config) {
	s.Track(search.Breaks)
	noise, share := config.Float("noise"), config.Float("coarse_share")
	levels := countLevels(s.Variables(), config.Float("coarsest"))
	clusters := newClusters(s, levels)
	s.Assign(clusters.randomValues())

	// A cluster's variables keep their value when it is split, so projecting takes no work.
	horizon := unboundedSteps * uint64(s.Variables())
	for ; clusters.level > 0; clusters.level-- {
		end := share * float64(levels-clusters.level+1) / float64(levels)
		for s.Running() && s.Progress(horizon) < end {
			clusters.flip(clusters.pick(s.RandomFalse(), noise))
		}
	}
	coarseSteps := s.Flips()

	walker := walksat.NewWalker(s, noise)
	for s.Running() {
		s.Flip(walker.Pick(s.RandomFalse()))
	}
	s.Report("levels", float64(levels), "levels of clusters above single variables")
	s.Report("coarse_step_share", s.PerFlip(coarseSteps), "share of the steps that flipped a cluster")
	walker.Report()
}

// countLevels returns how often the variables can be paired and leave the given share of clusters.
func countLevels(variables int, coarsest float64) int {
	levels := 0
	for size := 2; size <= variables && float64(size)*coarsest <= 1; size *= 2 {
		levels++
	}
	return levels
}
