package satlike

import (
	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares SATLike. Its defaults are the paper's for random and crafted weighted formulas.
var Family = family.Definition{
	Name:  "satlike",
	Help:  "SATLike: separate dynamic weights for hard and soft clauses",
	Suits: family.MaxSAT | family.Weighted | family.Partial | family.WeightedPartial,
	Params: []space.Param{
		{Name: "weighting", Kind: space.Categorical, Values: []string{"pms", "alt1", "alt2"}, Default: "pms",
			Help: "alt1 has no limit on soft weights, alt2 raises hard weights by 1 like soft ones"},
		{Name: "t", Kind: space.Integer, Low: 1, High: 200, Log: true, Default: "15",
			Help: "decreasing variables sampled in a greedy step"},
		{Name: "sp", Kind: space.Real, Low: 1e-7, High: 0.2, Log: true, Default: "0.01",
			Help: "probability of smoothing the weights at a local optimum"},
		{Name: "h_inc", Kind: space.Integer, Low: 1, High: 1000, Log: true, Default: "3", When: `weighting != "alt2"`,
			Help: "rise in the weight of a false hard clause"},
		{Name: "zeta", Kind: space.Integer, Low: 1, High: 2000, Log: true, Default: "1", When: `weighting != "alt1"`,
			Help: "weight up to which a false soft clause is raised"},
		{Name: "init", Kind: space.Categorical, Values: []string{"random", "propagation"}, Default: "random",
			Help: "first assignment: random, or by unit propagation"},
		{Name: "undo", Kind: space.Boolean, Default: "false",
			Help: "let a greedy step take back a flip before any neighbour has flipped"},
		{Name: "hard_first", Kind: space.Boolean, Default: "false",
			Help: "start the soft weights at 0 in each round until one has met the hard clauses"},
		{Name: "rd", Kind: space.Real, Low: 0, High: 0.2, Digits: 3, Default: "0",
			Help: "probability of taking a random decreasing variable"},
		{Name: "rw", Kind: space.Real, Low: 0, High: 0.6, Digits: 3, Default: "0",
			Help: "probability of taking a random variable of the false clause"},
		{Name: "restarts", Kind: space.Boolean, Default: "false",
			Help: "start again when the search stops improving"},
		{Name: "patience", Kind: space.Integer, Low: 1e3, High: 1e8, Log: true, Default: "10000000", When: "restarts == true",
			Help: "steps without improvement before a restart"},
	},
	Limits:    map[string]space.Range{"h_inc": {Low: 1, High: 1e6}, "zeta": {High: 1e9}},
	Published: published,
	// In revision 0, alt2 never raised a hard weight.
	Revision: func(config space.Config) int { return search.Count(config.Text("weighting") == "alt2") },
	Search:   run,
}

// published gives the paper's settings. It has none for formulas without hard
// clauses, where its weights never change and the search would cycle, so those
// also get the released program's random moves.
func published(f instances.Features) []space.Setting {
	settings := paperSettings(f)
	if f.HardClauses > 0 {
		return settings
	}
	settings = append(settings, family.Number("rd", 0.01))
	switch {
	case family.IsWeighted(f):
		settings = append(settings, family.Number("rw", 0.1))
	case f.Variables >= 1100:
		settings = append(settings, family.Number("rw", 0.091))
	}
	return settings
}

// paperSettings are those of the paper's section 5.1. A file does not say
// whether it is industrial, so that goes by the released program's size limits.
func paperSettings(f instances.Features) []space.Setting {
	if !family.IsWeighted(f) {
		start := family.Choice("init", "propagation")
		if f.Variables < 1100 {
			return []space.Setting{start, family.Number("h_inc", 2)}
		}
		return []space.Setting{start, family.Number("t", 42), family.Number("sp", 3e-6),
			family.Number("h_inc", 1), family.Number("zeta", 400)}
	}
	var settings []space.Setting
	if f.Variables > 2000 {
		settings = append(settings, family.Number("sp", 1e-4))
	}
	if f.MeanWeight > 10000 {
		settings = append(settings, family.Number("h_inc", 300), family.Number("zeta", 500))
	}
	return settings
}
