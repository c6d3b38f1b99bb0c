// Package walksat is WalkSAT/SKC (Selman, Kautz and Cohen, AAAI 1994).
package walksat

import (
	"math"

	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares WalkSAT/SKC.
var Family = family.Definition{
	Name:  "walksat",
	Help:  "WalkSAT/SKC: the variable of a false clause that breaks least, with noise",
	Suits: family.SAT | family.MaxSAT | family.Weighted,
	Params: []space.Param{
		{Name: "noise", Kind: space.Real, Low: 0, High: 1, Digits: 3, Default: "0.5",
			Help: "probability of a random variable when each one would break a clause"},
		{Name: "clause", Kind: space.Categorical, Values: []string{"uniform", "weighted"}, Default: "uniform",
			Help: "how the false clause is drawn: all alike, or in proportion to weight"},
	},
	Published: published,
	Search:    run,
}

// published follows UBCSAT, whose weighted WalkSAT draws clauses by weight.
func published(f instances.Features) []space.Setting {
	if family.IsWeighted(f) || f.HardClauses > 0 {
		return []space.Setting{family.Choice("clause", "weighted")}
	}
	return nil
}

func run(s *search.State, config space.Config) {
	s.Track(search.Breaks)
	s.Randomize()
	w := NewWalker(s, config.Float("noise"))
	var lottery *lottery
	if config.Text("clause") == "weighted" {
		lottery = newLottery(s)
	}
	for s.Running() {
		if lottery == nil {
			s.Flip(w.Pick(s.RandomFalse()))
		} else {
			s.Flip(w.Pick(lottery.draw(s)))
		}
	}
	w.Report()
}

// A Walker makes WalkSAT's choice among the variables of a clause.
type Walker struct {
	Noise float64

	s    *search.State
	ties []search.Var

	free, random uint64
}

// NewWalker returns a walker for a run.
func NewWalker(s *search.State, noise float64) Walker {
	return Walker{s: s, Noise: noise, ties: search.Scratch[search.Var](s, s.Longest())}
}

// Pick returns a variable of c that breaks nothing if there is one. Otherwise it returns a random
// one with the probability of the noise, and else one that breaks least.
func (w *Walker) Pick(c search.Clause) search.Var {
	s, literals := w.s, w.s.Literals(c)
	least := int64(math.MaxInt64)
	for _, l := range literals {
		least = min(least, s.Break(l.Var()))
	}
	ties, tied := w.ties, 0
	for _, l := range literals {
		ties[tied] = l.Var()
		tied += search.Count(s.Break(l.Var()) == least)
	}
	s.Spend(2 * len(literals))
	random := search.Both(least > 0, s.Chance(w.Noise))
	w.free += uint64(search.Count(least == 0))
	w.random += uint64(search.Count(random))
	return search.Either(random, literals[s.Below(len(literals))].Var(), ties[s.Below(tied)])
}

// Report gives the run's counters.
func (w *Walker) Report() {
	w.s.Report("free_share", w.s.PerFlip(w.free), "share of the steps that flipped one variable and broke no clause")
	w.s.Report("random_share", w.s.PerFlip(w.random), "share of the steps that flipped one random variable")
}
