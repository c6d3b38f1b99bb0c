package composed

import (
	"cmp"
	"slices"
	"strings"

	"racetune/instances"
	"racetune/solvers/internal/angs"
	"racetune/solvers/internal/ccls"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/novelty"
	"racetune/solvers/internal/nuwls"
	"racetune/solvers/internal/probsat"
	"racetune/solvers/internal/satlike"
	"racetune/solvers/internal/swcc"
	"racetune/solvers/internal/walksat"
	"racetune/space"
)

// A precedent is a published solver as a mix of parts.
type precedent struct {
	name  string
	parts string // name=value, between blanks
	// numbers is the family whose published values carry over. It is nil if the solver is none of ours.
	numbers *family.Definition
}

const (
	cclsParts     = "greedy=best candidates=make ties=chance forbid=cc weights=none escape=walk restart=none "
	weightedParts = "greedy=sample candidates=score forbid=none escape=best clause=hard schedule=fixed "
	focusedParts  = "greedy=none restart=none "
)

var precedents = []precedent{
	{"CCLS", cclsParts + "aspiration=none schedule=fixed", &ccls.Family},
	{"SATLike", weightedParts + "undo=false weights=satlike restart=none", &satlike.Family},
	{"CCLS+Dec", cclsParts + "aspiration=chance schedule=fixed", &ccls.Family},
	{"ANGScc", cclsParts + "aspiration=none schedule=adaptive", &angs.Family},
	{"SWcc", "greedy=best candidates=score ties=age forbid=cc aspiration=none weights=swcc escape=oldest restart=none", &swcc.Family},
	{"NuWLS", weightedParts + "start=decimation undo=true weights=nuwls restart=fresh", &nuwls.Family},
	{"SPB-MaxSAT", weightedParts + "start=decimation undo=true weights=spb restart=fresh", &nuwls.Family},
	{"WalkSAT", focusedParts + "escape=walksat schedule=fixed", &walksat.Family},
	{"AdaptNovelty+", focusedParts + "escape=novelty schedule=adaptive", &novelty.Family},
	{"probSAT", focusedParts + "escape=probsat", &probsat.Family},
	{"AdaptG2WSAT", "greedy=promising escape=novelty schedule=adaptive restart=none", nil},
	{"simulated annealing", "escape=metropolis schedule=falling restart=none", nil},
}

func (p precedent) choices() (settings []space.Setting) {
	for part := range strings.FieldsSeq(p.parts) {
		name, value, _ := strings.Cut(part, "=")
		settings = append(settings, family.Choice(name, value))
	}
	return settings
}

// settings returns the mix with its authors' values for a formula.
func (p precedent) settings(f instances.Features) []space.Setting {
	settings := p.choices()
	if p.numbers == nil {
		return settings
	}
	var own []space.Setting
	if p.numbers.Published != nil {
		own = p.numbers.Published(f)
	}
	for _, param := range p.numbers.Params {
		own = append(own, space.Setting{Name: param.Name, Value: param.Default})
	}
	for _, s := range own {
		switch {
		case s.Name == "p" || s.Name == "rw":
			s.Name = "noise"
		case s == family.Choice("init", "propagation"):
			s = family.Choice("start", "decimation")
		case s.Name != "function" && !isNumber(s.Name):
			continue
		}
		if !slices.ContainsFunc(settings, func(earlier space.Setting) bool { return earlier.Name == s.Name }) {
			settings = append(settings, s)
		}
	}
	return settings
}

// published follows the table "paper": SATLike where there are hard clauses, and CCLS elsewhere.
func published(f instances.Features) []space.Setting {
	return precedents[min(f.HardClauses, 1)].settings(f)
}

// suitedMixes returns the precedents that were made for such a formula.
func suitedMixes(f instances.Features) (all [][]space.Setting) {
	for _, p := range precedents {
		if f.HardClauses == 0 || f.SoftClauses == 0 || p.numbers == nil || p.numbers.Suits&family.Partial != 0 {
			all = append(all, p.settings(f))
		}
	}
	return all
}

// nearest returns the precedent with the fewest parts that differ, and their names.
func nearest(config space.Config) (name string, differences []string) {
	differing := func(p precedent) (names []string) {
		for _, part := range p.choices() {
			if config.Text(part.Name) != part.Value {
				names = append(names, part.Name)
			}
		}
		return names
	}
	// A part that the precedent lacks counts as well.
	distance := func(p precedent) int {
		added := 0
		for _, param := range params {
			if !param.Numeric() && config.Active(param.Name) && !strings.Contains(p.parts, param.Name+"=") && !slices.Contains(details, param.Name) {
				added++
			}
		}
		return len(differing(p)) + added
	}
	best := slices.MinFunc(precedents, func(a, b precedent) int { return cmp.Compare(distance(a), distance(b)) })
	return best.name, slices.DeleteFunc(differing(best), func(name string) bool { return !config.Active(name) })
}

// details are the choices that make no other solver.
var details = []string{"start", "clause", "function"}
