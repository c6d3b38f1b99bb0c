package amls

import (
	"math"

	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/space"
)

const perturbs = "maxpert > 1"

// Family declares AMLS. Its defaults are AMLS1 with the paper's Table 1.
var Family = family.Definition{
	Name:  "amls",
	Help:  "AMLS: tabu search with a memory of clauses, adaptive noise and perturbation",
	Suits: family.SAT | family.MaxSAT | family.Weighted,
	Params: []space.Param{
		{Name: "variant", Kind: space.Categorical, Values: []string{"amls1", "amls2"}, Default: "amls1",
			Help: "amls1 breaks ties for the oldest variable, amls2 at random"},
		{Name: "tenure", Kind: space.Categorical, Values: []string{"fixed", "proportional"}, Default: "fixed",
			Help: "base of the tabu tenure: tl, or tp times the number of variables in false clauses"},
		{Name: "tl", Kind: space.Integer, Low: 0, High: 60, Default: "15", When: `tenure == "fixed"`,
			Help: "fixed base of the tabu tenure"},
		{Name: "tp", Kind: space.Real, Low: 0, High: 0.6, Digits: 3, Default: "0.25", When: `tenure == "proportional"`,
			Help: "base of the tabu tenure per variable in false clauses"},
		{Name: "tr", Kind: space.Integer, Low: 1, High: 60, Log: true, Default: "15",
			Help: "a random number below this is added to the tenure"},
		{Name: "theta", Kind: space.Real, Low: 0.01, High: 2, Log: true, Digits: 4, Default: "0.1667",
			Help: "steps per clause without improvement before p and wp rise"},
		{Name: "phi", Kind: space.Real, Low: 0.01, High: 0.8, Log: true, Digits: 3, Default: "0.2",
			Help: "size of a change in p and wp"},
		{Name: "wp_max", Kind: space.Real, Low: 0, High: 0.3, Digits: 3, Default: "0.05",
			Help: "limit of wp, the probability of a random walk step"},
		{Name: "maxpert", Kind: space.Integer, Low: 1, High: 1000, Log: true, Default: "100",
			Help: "rounds that the cutoff is divided into, with a perturbation between them"},
		{Name: "mu", Kind: space.Integer, Low: 1, High: 100, Log: true, Default: "15", When: perturbs,
			Help: "a perturbation step draws from this many best moves"},
		{Name: "lambda", Kind: space.Integer, Low: 1, High: 200, Log: true, Default: "20", When: perturbs,
			Help: "fewest steps of a perturbation"},
		{Name: "lambda_spread", Kind: space.Integer, Low: 0, High: 50, Default: "10", When: perturbs,
			Help: "a perturbation makes up to this many steps more"},
	},
	Published: published,
	// In revision 0, the tenure was two steps longer.
	Revision: func(space.Config) int { return 1 },
	Search:   run,
}

// published gives the settings of the paper's Table 5 to a formula that is likely to be
// satisfiable: one with only hard clauses, or unweighted k-SAT below the threshold ratio.
func published(f instances.Features) []space.Setting {
	threshold := math.Ldexp(math.Ln2, f.K) - (1+math.Ln2)/2
	sparse := f.K >= 3 && f.Ratio <= threshold && f.HardClauses == 0 && !family.IsWeighted(f)
	if sparse || f.SoftClauses == 0 {
		return []space.Setting{family.Choice("tenure", "proportional"), family.Number("maxpert", 1)}
	}
	return nil
}
