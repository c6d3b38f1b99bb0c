package composed

import (
	"slices"

	"racetune/solvers/internal/novelty"
	"racetune/solvers/internal/probsat"
	"racetune/solvers/internal/search"
	"racetune/solvers/internal/walksat"
	"racetune/space"
)

type escapeKind int

// In the order of escapeNames.
const (
	walk escapeKind = iota
	oldestInClause
	bestInClause
	byWalkSAT
	byNovelty
	byProbSAT
	twoFlips
	byMetropolis
)

var escapeNames = []string{"walk", "oldest", "best", "walksat", "novelty", "probsat", "pair", "metropolis"}

// escape is the step that is made when no greedy one is. Only the part in use is set up.
type escape struct {
	kind      escapeKind
	hardFirst bool
	wp        float64
	second    search.Var // the rest of a pair, or None

	walker     walksat.Walker
	chooser    probsat.Chooser
	lookahead  lookahead
	metropolis metropolis
}

func newEscape(s *search.State, config space.Config) escape {
	e := escape{
		kind:      escapeKind(slices.Index(escapeNames, config.Text("escape"))),
		hardFirst: config.Text("clause") == "hard", wp: config.Float("wp"), second: search.None,
	}
	switch e.kind {
	case byWalkSAT:
		e.walker = walksat.NewWalker(s, 0)
	case byProbSAT:
		e.chooser = probsat.NewChooser(s, config)
	case twoFlips:
		e.lookahead = newLookahead(s, config.Int("pairs"))
	case byMetropolis:
		e.metropolis = newMetropolis(s)
	}
	return e
}

func falseClause(s *search.State, hardFirst bool) search.Clause {
	if hardFirst {
		return s.RandomFalseHardFirst()
	}
	return s.RandomFalse()
}

// pickEscape returns None for a step that changes nothing.
func (m *solver) pickEscape() search.Var {
	s, e, noise := m.State, &m.escape, m.noise.level
	if e.kind == byMetropolis {
		return e.metropolis.pick(s, noise*e.metropolis.unit)
	}
	c := falseClause(s, e.hardFirst)
	switch e.kind {
	case oldestInClause:
		return s.OldestOf(c)
	case bestInClause:
		return s.BestOrRandom(c, noise)
	case byWalkSAT:
		e.walker.Noise = noise
		return e.walker.Pick(c)
	case byNovelty:
		return novelty.Pick(s, c, e.wp, noise)
	case byProbSAT:
		return e.chooser.Pick(s, c, m.unit())
	case twoFlips:
		if !s.Chance(noise) {
			var first search.Var
			first, e.second = e.lookahead.pick(s, c, e.hardFirst)
			return first
		}
	}
	return s.RandomVar(c)
}
