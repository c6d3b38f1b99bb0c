package amls

import (
	"racetune/solvers/internal/search"
	"racetune/space"
)

// perturbation is the operator of the paper's section 3.5.
type perturbation struct {
	lambda, spread int
	best           []bool
	shortlist      []search.Var // has room for mu variables
}

func newPerturbation(s *search.State, config space.Config) perturbation {
	return perturbation{
		lambda:    config.Int("lambda"),
		spread:    max(config.Int("lambda_spread"), 0),
		best:      search.Scratch[bool](s, s.Variables()),
		shortlist: search.Scratch[search.Var](s, max(min(config.Int("mu"), s.Variables()), 1)),
	}
}

// apply goes back to the best assignment and makes some good moves, none of them twice. They stay
// tabu for a quarter to a third of a round, whose length in steps is given.
func (p *perturbation) apply(a *solver, round uint64) {
	if !a.Running() {
		return
	}
	a.CopyBest(p.best)
	a.ReturnTo(p.best)
	clear(a.tabuUntil)
	for left := p.lambda + a.Below(p.spread+1); left > 0 && a.Running(); left-- {
		shortlist := p.bestMoves(a)
		if len(shortlist) == 0 {
			return
		}
		tenure := round/4 + uint64(a.Below(int(min(round/12+1, 1<<31))))
		a.flip(a.RandomOf(shortlist), max(tenure, uint64(left)))
	}
}

// bestMoves returns the mu best variables of false clauses that are not tabu, by insertion.
func (p *perturbation) bestMoves(a *solver) []search.Var {
	list, shifts := p.shortlist[:0], 0
	for _, v := range a.Critical() {
		if a.isTabu(v) {
			continue
		}
		if len(list) < cap(list) {
			list = append(list, v)
		} else if !a.Better(v, list[len(list)-1]) {
			continue
		}
		i := len(list) - 1
		for ; i > 0 && a.Better(v, list[i-1]); i-- {
			list[i] = list[i-1]
			shifts++
		}
		list[i] = v
	}
	a.Spend(3*len(a.Critical())/2 + shifts)
	return list
}
