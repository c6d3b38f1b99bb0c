package composed

import (
	"maps"
	"slices"

	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/novelty"
	"racetune/solvers/internal/nuwls"
	"racetune/solvers/internal/probsat"
	"racetune/solvers/internal/satlike"
	"racetune/solvers/internal/swcc"
	"racetune/space"
)

const hasCandidates = `greedy in ["best", "sample"]`

// Family declares the mixes. Its defaults are CCLS.
var Family = family.Definition{
	Name:      "composed",
	Help:      "a solver built from the parts of the others",
	Suits:     family.SAT | family.MaxSAT | family.Weighted | family.Partial | family.WeightedPartial,
	Params:    params,
	Limits:    limits(),
	Published: published,
	Mixes:     suitedMixes,
	Explain:   explain,
	Optional:  true,
	Search:    run,
}

var params = []space.Param{
	choice("start", "", "first assignment; decimation follows soft unit clauses too", "random", "propagation", "decimation"),

	// A greedy step would undo the Metropolis rule's uphill moves. And if they could be mixed,
	// tuning would blame annealing for what the other escapes lose without one.
	choice("greedy", `escape != "metropolis"`, "a greedy step takes the best of all candidates, or of a sample, or the oldest promising variable",
		"best", "sample", "promising", "none"),
	choice("candidates", hasCandidates, "variables with a positive make, or a positive score", "make", "score"),
	choice("ties", `greedy == "best"`, "how ties between the best are broken", "chance", "age"),
	borrow(nuwls.Family, "t", `greedy == "sample"`),
	borrow(satlike.Family, "rd", `greedy == "sample" && candidates == "score"`),

	choice("forbid", hasCandidates, "what a greedy step avoids: unchanged configurations, or recent flips", "cc", "tabu", "none"),
	{Name: "tt", Kind: space.Integer, Low: 1, High: 300, Log: true, Default: "10", When: `forbid == "tabu"`,
		Help: "steps for which a flipped variable is tabu"},
	borrow(satlike.Family, "undo", `forbid == "none" && candidates == "score"`),
	choice("aspiration", `greedy == "best" && forbid != "none"`,
		"when a forbidden variable may flip: by chance, or if it gains more than a clause weighs", "none", "chance", "gain"),
	borrow(ccls.Family, "dp", `aspiration == "chance"`),

	choice("weights", hasCandidates, "how clause weights change at a local optimum", "none", "swcc", "satlike", "nuwls", "spb", "unified"),
	borrow(swcc.Family, "gamma", `weights == "swcc"`),
	borrow(swcc.Family, "rho", `weights == "swcc"`),
	borrow(satlike.Family, "h_inc", `weights in ["satlike", "nuwls", "spb", "unified"]`),
	borrow(satlike.Family, "sp", `weights == "satlike"`),
	borrow(satlike.Family, "zeta", `weights == "satlike"`),
	borrow(nuwls.Family, "s_inc", `weights == "nuwls"`),
	borrow(nuwls.Family, "s_avg", `weights == "nuwls"`),
	borrow(nuwls.Family, "delta", `weights == "nuwls"`),
	borrow(nuwls.Family, "hsp", `weights == "nuwls"`),
	borrow(nuwls.Family, "ssp", `weights == "nuwls"`),
	borrow(nuwls.Family, "growth", `weights == "spb"`),

	choice("escape", "", "the step when no greedy one is made; pair looks two flips ahead", escapeNames...),
	choice("clause", `escape != "metropolis"`, "which false clause is drawn: any, or a hard one if possible", "any", "hard"),
	borrow(novelty.Family, "wp", `escape == "novelty"`),
	borrow(probsat.Family, "function", `escape == "probsat"`),
	borrow(probsat.Family, "cb", `escape == "probsat"`),
	borrow(probsat.Family, "eps", `function == "polynomial"`),
	{Name: "pairs", Kind: space.Integer, Low: 1, High: 30, Log: true, Default: "10", When: `escape == "pair"`,
		Help: "first flips that are tried"},

	choice("schedule", `escape != "oldest" && escape != "probsat"`,
		"how the noise or temperature changes; falling goes in ever longer falls, the last of which ends at the cutoff", "fixed", "adaptive", "falling"),
	{Name: "noise", Kind: space.Real, Low: 0, High: 0.8, Digits: 3, Default: "0.2", When: `schedule != "adaptive" && escape != "metropolis"`,
		Help: "probability of the escape's random choice; for walk, of an escape in place of the greedy step"},
	{Name: "temperature", Kind: space.Real, Low: 0.02, High: 3, Log: true, Digits: 3, Default: "0.3", When: `escape == "metropolis"`,
		Help: "highest temperature, in standard deviations of a score"},
	{Name: "final", Kind: space.Real, Low: 0, High: 0.9, Digits: 2, Default: "0.05", When: `schedule == "falling"`,
		Help: "share of the noise or temperature that is left at the end of a fall"},
	borrow(novelty.Family, "theta", `schedule == "adaptive"`),
	borrow(novelty.Family, "phi", `schedule == "adaptive"`),

	choice("restart", "", "where the search goes on when it stops improving: a new start, or near the best", "none", "fresh", "perturbed"),
	borrow(nuwls.Family, "patience", `restart != "none"`),
	{Name: "strength", Kind: space.Real, Low: 0.001, High: 0.5, Log: true, Digits: 4, Default: "0.02", When: `restart == "perturbed"`,
		Help: "random flips of a perturbation, per variable"},
}

func isNumber(name string) bool {
	return slices.ContainsFunc(params, func(p space.Param) bool { return p.Name == name && p.Numeric() })
}

// choice declares a parameter whose first value is its default.
func choice(name, when, help string, values ...string) space.Param {
	return space.Param{Name: name, Kind: space.Categorical, Values: values, Default: values[0], When: when, Help: help}
}

// borrow returns a parameter of a published family, with another condition.
func borrow(from family.Definition, name, when string) space.Param {
	p := from.Params[slices.IndexFunc(from.Params, func(p space.Param) bool { return p.Name == name })]
	p.When = when
	return p
}

func limits() map[string]space.Range {
	// One step must stay short.
	limits := map[string]space.Range{"zeta": satlike.Family.Limits["zeta"], "t": {Low: 1, High: 1000}, "pairs": {Low: 1, High: 100}}
	maps.Copy(limits, nuwls.Family.Limits)
	return limits
}
