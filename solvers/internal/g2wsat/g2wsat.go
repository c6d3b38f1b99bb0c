// Package g2wsat is AdaptG2WSAT+p (Li, Wei and Zhang, SAT 2007): promising variables first, and
// otherwise Novelty with adaptive noise and a look one flip ahead.
package g2wsat

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares AdaptG2WSAT+p.
var Family = family.Definition{
	Name:  "g2wsat",
	Help:  "AdaptG2WSAT+p: promising variables first, else Novelty with look-ahead",
	Suits: family.SAT | family.MaxSAT,
	Params: []space.Param{
		{Name: "promising", Kind: space.Categorical, Values: []string{"oldest", "best"}, Default: "oldest",
			Help: "which promising variable is flipped"},
		{Name: "lookahead", Kind: space.Boolean, Default: "true",
			Help: "choose between the two best variables by the flip that could follow"},
		{Name: "walk", Kind: space.Real, Low: 0, High: 0.5, Digits: 3, Default: "0.1",
			Help: "probability of a random walk step, as a share of the noise"},
		{Name: "theta", Kind: space.Real, Low: 0.01, High: 2, Log: true, Digits: 4, Default: "0.2",
			Help: "steps per clause without improvement before the noise rises"},
		{Name: "phi", Kind: space.Real, Low: 0.01, High: 0.8, Log: true, Digits: 3, Default: "0.1",
			Help: "size of a change in the noise"},
	},
	Search: run,
}

type solver struct {
	*search.State
	noise     search.AdaptiveNoise
	walk      float64
	lookahead bool
}

func run(s *search.State, config space.Config) {
	s.Track(search.Promises)
	s.Randomize()
	g := solver{
		State:     s,
		noise:     search.NewAdaptiveNoise(s, config.Float("theta"), config.Float("phi")),
		walk:      config.Float("walk"),
		lookahead: config.Bool("lookahead"),
	}
	choice := search.Choice{ByAge: config.Text("promising") == "oldest"}

	var promisingSteps uint64
	for s.Running() {
		if v := s.BestImproving(choice); v != search.None {
			promisingSteps++
			s.Flip(v)
		} else {
			s.Move(g.pickFrom(s.RandomFalse()))
		}
		g.noise.Adapt(s)
	}
	s.Report("promising_share", s.PerFlip(promisingSteps), "share of the steps that flipped a promising variable")
}

func (g *solver) pickFrom(c search.Clause) search.Var {
	if g.Chance(g.noise.Level * g.walk) {
		return g.RandomVar(c)
	}
	best, second, bestIsNewest := g.TopTwo(c)
	switch {
	case search.Both(bestIsNewest, g.Chance(g.noise.Level)):
		return second
	case second == search.None || !g.lookahead:
		return best
	case search.Both(!bestIsNewest, g.LastFlip(best) <= g.LastFlip(second)):
		return best
	}
	// Looking ahead only adds to a score, so the best variable often wins without it.
	rival := g.Score(second) + g.GainAfter(second)
	if g.Score(best) > rival || g.Score(best)+g.GainAfter(best) > rival {
		return best
	}
	return second
}
