// Package novelty is AdaptNovelty+ (Hoos, AAAI 2002), and Novelty+ with a fixed noise.
package novelty

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares AdaptNovelty+.
var Family = family.Definition{
	Name:  "novelty",
	Help:  "AdaptNovelty+: the best variable of a false clause unless it is the newest",
	Suits: family.SAT | family.MaxSAT | family.Weighted,
	Params: []space.Param{
		{Name: "wp", Kind: space.Real, Low: 0, High: 0.2, Digits: 3, Default: "0.01",
			Help: "probability of a random walk step"},
		{Name: "adaptive", Kind: space.Boolean, Default: "true",
			Help: "let the noise follow the search; without this it is Novelty+"},
		{Name: "noise", Kind: space.Real, Low: 0, High: 1, Digits: 3, Default: "0.5", When: "adaptive == false",
			Help: "probability of the second-best variable when the best is the newest"},
		{Name: "theta", Kind: space.Real, Low: 0.01, High: 2, Log: true, Digits: 4, Default: "0.1667", When: "adaptive == true",
			Help: "steps per clause without improvement before the noise rises"},
		{Name: "phi", Kind: space.Real, Low: 0.01, High: 0.8, Log: true, Digits: 3, Default: "0.2", When: "adaptive == true",
			Help: "size of a change in the noise"},
	},
	Search: run,
}

func run(s *search.State, config space.Config) {
	s.Track(search.Scores)
	s.Randomize()
	wp, adaptive := config.Float("wp"), config.Bool("adaptive")
	noise := search.NewAdaptiveNoise(s, config.Float("theta"), config.Float("phi"))
	noise.Level = config.Float("noise")

	var noiseSum float64
	for s.Running() {
		s.Move(Pick(s, s.RandomFalse(), wp, noise.Level))
		if adaptive {
			noise.Adapt(s)
		}
		noiseSum += noise.Level
	}
	s.Report("mean_noise", noiseSum/float64(max(s.Flips(), 1)), "mean of the noise over all steps")
}

// Pick is Novelty+'s choice among the variables of c. The second best of a unit clause is None.
func Pick(s *search.State, c search.Clause, wp, noise float64) search.Var {
	if s.Chance(wp) {
		return s.RandomVar(c)
	}
	best, second, bestIsNewest := s.TopTwo(c)
	return search.Either(search.Both(bestIsNewest, s.Chance(noise)), second, best)
}
