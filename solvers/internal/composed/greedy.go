package composed

import (
	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/search"
	"racetune/space"
)

type greedyKind int

// The candidates have a positive score, or a positive make, which means that they are in a false clause.
const (
	noGreedy greedyKind = iota
	bestByScore
	bestByMake
	sampleByScore
	sampleByMake
	oldestPromising
)

var greedyKinds = map[[2]string]greedyKind{
	{"best", "score"}: bestByScore, {"best", "make"}: bestByMake,
	{"sample", "score"}: sampleByScore, {"sample", "make"}: sampleByMake,
	{"promising", ""}: oldestPromising,
}

// greedy is the greedy step, with what it must avoid.
type greedy struct {
	kind      greedyKind
	byAge     bool // ties go to the oldest
	samples   int
	rd        float64
	hardFirst bool

	tenure        uint64
	dp            float64
	aspiresByGain bool

	// Best does not see the forbidden variables, so bestByMake has to note its flips.
	remembers  bool
	tabu       tabuList
	decreasing ccls.Decreasing
}

func newGreedy(s *search.State, config space.Config) greedy {
	g := greedy{
		byAge: config.Text("ties") == "age", samples: config.Int("t"), rd: config.Float("rd"),
		hardFirst: config.Text("clause") == "hard", tenure: uint64(min(config.Int("tt"), s.Variables())),
		dp: config.Float("dp"), aspiresByGain: config.Text("aspiration") == "gain",
	}
	g.kind = greedyKinds[[2]string{config.Text("greedy"), config.Text("candidates")}]
	switch {
	case g.kind != bestByMake:
	case g.tenure > 0:
		g.remembers, g.tabu = true, newTabuList(s, g.tenure)
	case g.dp > 0 || g.aspiresByGain:
		g.remembers, g.decreasing = true, ccls.NewDecreasing(s)
	}
	return g
}

// pick returns None if no candidate is allowed.
func (g *greedy) pick(s *search.State) search.Var {
	switch g.kind {
	case bestByMake:
		if g.byAge {
			return s.OldestBest()
		}
		return s.Best()
	case oldestPromising:
		return s.BestImproving(search.Choice{ByAge: true})
	case sampleByMake:
		return g.sampleFalse(s)
	case sampleByScore:
		if v := s.PickImproving(g.rd, g.samples); v == search.None || g.allows(s, v) {
			return v
		}
	case bestByScore:
		if !g.byAge {
			return g.randomBest(s)
		}
	}
	return s.BestImproving(search.Choice{Tenure: g.tenure})
}

func (g *greedy) allows(s *search.State, v search.Var) bool {
	return !s.Forbidden(v) && !s.IsRecent(v, g.tenure)
}

// randomBest draws among the allowed variables with the highest positive score.
func (g *greedy) randomBest(s *search.State) search.Var {
	best := s.BestImproving(search.Choice{Tenure: g.tenure})
	if best == search.None {
		return best
	}
	improving, top, ties := s.Improving(), s.Score(best), 0
	for _, v := range improving {
		if s.Score(v) == top && g.allows(s, v) {
			if ties++; s.Below(ties) == 0 {
				best = v
			}
		}
	}
	s.Spend(2*len(improving) + 3*ties)
	return best
}

// sampleFalse returns the best allowed one of some random variables of false clauses.
func (g *greedy) sampleFalse(s *search.State) search.Var {
	best, draws := search.None, min(g.samples, s.FalseCount()*s.Longest())
	for range draws {
		if v := s.RandomVar(falseClause(s, g.hardFirst)); g.allows(s, v) && (best == search.None || s.Better(v, best)) {
			best = v
		}
	}
	s.Probe(4 * draws)
	return best
}

func (g *greedy) note(s *search.State, flipped search.Var) {
	if g.tenure > 0 {
		g.tabu.note(s, flipped)
	} else {
		g.decreasing.Note(s, flipped)
	}
}

// bestDecreasing is aspiration's choice: the variable with the highest positive score, forbidden or not, or None.
// Under bestByMake it misses an unchanged variable that owes its positive score to a change of weights.
func (g *greedy) bestDecreasing(s *search.State) search.Var {
	switch {
	case g.kind == bestByScore:
		return highest(s, search.None, s.Improving())
	case g.tenure > 0:
		return highest(s, s.Best(), g.tabu.variables)
	}
	return g.decreasing.Best(s)
}

// highest returns the one of first and others with the highest positive score, or None. Any of them may be None.
func highest(s *search.State, first search.Var, others []search.Var) search.Var {
	best, top := search.None, int64(0)
	if first != search.None && s.Score(first) > 0 {
		best, top = first, s.Score(first)
	}
	for _, v := range others {
		if v != search.None && s.Score(v) > top {
			best, top = v, s.Score(v)
		}
	}
	s.Spend(len(others))
	return best
}
