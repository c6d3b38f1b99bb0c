// Package ccls is CCLS (Luo, Cai, Wu, Jie and Su, IEEE Transactions on Computers, 2015):
// configuration checking with make, mixed with a random walk.
//
// The paper's CCLSdeg1 is variant deg1, CCLSdeg2 is deg2 and CCLS+Dec is dec.
package ccls

import (
	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares CCLS.
var Family = family.Definition{
	Name:  "ccls",
	Help:  "CCLS: configuration checking with make, and a random walk",
	Suits: family.MaxSAT | family.Weighted | family.Partial | family.WeightedPartial,
	Params: []space.Param{
		{Name: "variant", Kind: space.Categorical, Values: []string{"ccls", "deg1", "deg2", "dec"}, Default: "ccls",
			Help: "deg1 is greedy only if that lowers the cost, deg2 has no random walk, dec adds steps that ignore configurations"},
		{Name: "p", Kind: space.Real, Low: 0, High: 1, Digits: 3, Default: "0.2", When: `variant != "deg2"`,
			Help: "probability of a random walk step"},
		{Name: "dp", Kind: space.Real, Low: 0, High: 1, Digits: 3, Default: "0.2", When: `variant == "dec"`,
			Help: "probability of flipping the best decreasing variable, if there is one"},
	},
	Published: published,
	Search:    run,
}

// published is the paper's Table 1, and its value for unweighted formulas.
func published(f instances.Features) []space.Setting {
	p := 0.2
	switch {
	case f.HardClauses > 0:
	case !family.IsWeighted(f):
		p = 0.1
	case f.K == 2 && f.WeightSpread < 800:
		p = 0.37
	case f.K == 3 && f.WeightSpread < 800:
		p = 0.42
	}
	return []space.Setting{family.Number("p", p)}
}

func run(s *search.State, config space.Config) {
	p, dp := config.Float("p"), config.Float("dp")
	onlyDecreasing := config.Text("variant") == "deg1"
	s.Track(search.Changes | search.Makes | search.Ranks)
	s.Randomize()

	var counters counters
	decreasing := NewDecreasing(s)
	for s.Running() {
		if s.WantsStats() {
			counters.countCandidates(s)
		}
		v := search.None
		if dp > 0 && s.Chance(dp) {
			v = decreasing.Best(s)
		}
		if v == search.None && !s.Chance(p) {
			// The best CCD variable, if there is any, is also the best CCMP variable.
			if v = s.Best(); v != search.None && onlyDecreasing && s.Score(v) <= 0 {
				v = search.None
			}
		}
		if v == search.None {
			v = s.RandomVar(s.RandomFalse())
		} else {
			counters.greedy++
		}
		s.Flip(v)
		if dp > 0 {
			decreasing.Note(s, v)
		}
	}
	counters.report(s)
}
