package nuwls

import (
	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

const ownWeighting = `weighting == "nuwls"`

// Family declares NuWLS. Its defaults are the released program's for weighted partial formulas.
var Family = family.Definition{
	Name:  "nuwls",
	Help:  "NuWLS and SPB-MaxSAT: dynamic weights that start from the input weights",
	Suits: family.MaxSAT | family.Weighted | family.Partial | family.WeightedPartial,
	Params: []space.Param{
		{Name: "weighting", Kind: space.Categorical, Values: []string{"nuwls", "spb"}, Default: "nuwls",
			Help: "spb raises all soft weights together; it needs hard clauses, and is nuwls as published without"},
		{Name: "t", Kind: space.Integer, Low: 1, High: 200, Log: true, Default: "25",
			Help: "decreasing variables sampled in a greedy step"},
		{Name: "rd", Kind: space.Real, Low: 0, High: 0.2, Digits: 3, Default: "0.036",
			Help: "probability of taking a random decreasing variable"},
		{Name: "rw", Kind: space.Real, Low: 0, High: 0.8, Digits: 3, Default: "0.48",
			Help: "probability of taking a random variable of the false clause"},
		{Name: "h_inc", Kind: space.Integer, Low: 1, High: 1000, Log: true, Default: "30",
			Help: "rise in the weight of a false hard clause"},
		{Name: "s_inc", Kind: space.Integer, Low: 1, High: 300, Log: true, Default: "10", When: ownWeighting,
			Help: "rise in the weight of a false soft clause"},
		{Name: "s_avg", Kind: space.Integer, Low: 1, High: 10000, Log: true, Default: "3000", When: ownWeighting,
			Help: "mean base weight of the soft clauses; a weighted formula without hard clauses keeps its own"},
		{Name: "delta", Kind: space.Integer, Low: 0, High: 1000, Default: "200", When: ownWeighting,
			Help: "how far a soft weight may rise above its base"},
		{Name: "hsp", Kind: space.Real, Low: 1e-7, High: 0.05, Log: true, Default: "6.8e-05", When: ownWeighting,
			Help: "probability of smoothing the hard weights at a local optimum"},
		{Name: "ssp", Kind: space.Real, Low: 1e-7, High: 0.05, Log: true, Default: "9.9e-07", When: ownWeighting,
			Help: "probability of smoothing the soft weights at a local optimum"},
		{Name: "growth", Kind: space.Real, Low: 1e-5, High: 0.05, Log: true, Default: "0.001", When: `weighting == "spb"`,
			Help: "share by which all soft weights grow: SPB-MaxSAT's ratio, less 1"},
		{Name: "patience", Kind: space.Integer, Low: 1e3, High: 1e8, Log: true, Default: "10000000",
			Help: "steps without improvement before a restart"},
	},
	// Beyond these, sums of weights could overflow.
	Limits: map[string]space.Range{
		"h_inc": {Low: 1, High: 1e5}, "s_inc": {Low: 1, High: 1e5}, "s_avg": {Low: 1, High: 1e5}, "delta": {High: 1e5},
	},
	Published: published,
	Search:    run,
}

// published gives the released program's settings for its four classes.
func published(f instances.Features) []space.Setting {
	set := family.Number
	weighted := family.IsWeighted(f)
	switch {
	case f.HardClauses == 0:
		return withoutHard(weighted)
	case !weighted:
		return []space.Setting{set("t", 96), set("rd", 0.079), set("rw", 0.087), set("h_inc", 1), set("s_inc", 1),
			set("s_avg", 1000), set("delta", 183), set("hsp", 2e-4), set("ssp", 6.6e-5)}
	case f.MeanSoftLength > 100:
		return []space.Setting{set("h_inc", 300), set("s_inc", 100)}
	}
	return nil
}

func withoutHard(weighted bool) []space.Setting {
	set, soft := family.Number, weighting.WithoutHard(weighted)
	settings := []space.Setting{set("s_inc", float64(soft.Step)), set("s_avg", float64(soft.Mean)),
		set("delta", float64(soft.Delta)), set("ssp", soft.Smoothing)}
	if weighted {
		return append(settings, set("t", 22))
	}
	return append(settings, set("t", 94), set("rd", 0.007), set("rw", 0.047))
}
