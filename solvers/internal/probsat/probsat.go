// Package probsat is probSAT (Balint and Schöning, SAT 2012): each variable of a random false
// clause is flipped with a probability that falls with its break.
package probsat

import (
	"math"

	"racetune/instances"
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Family declares probSAT. Its defaults are the authors' for 3-SAT.
var Family = family.Definition{
	Name:  "probsat",
	Help:  "probSAT: a variable of a false clause, drawn by a function of its break",
	Suits: family.SAT,
	Params: []space.Param{
		{Name: "function", Kind: space.Categorical, Values: []string{"polynomial", "exponential"}, Default: "polynomial",
			Help: "a variable's chance: (eps + break)^-cb, or cb^-break"},
		{Name: "cb", Kind: space.Real, Low: 1, High: 12, Log: true, Digits: 3, Default: "2.06",
			Help: "how strongly a low break is preferred"},
		{Name: "eps", Kind: space.Real, Low: 0.1, High: 2, Digits: 3, Default: "0.9", When: `function == "polynomial"`,
			Help: "offset of the break in the polynomial"},
	},
	Published: published,
	Search:    run,
}

// published gives the values of the authors' program, which go by the longest clause.
func published(f instances.Features) []space.Setting {
	if f.MaxLength <= 3 {
		return nil
	}
	cb := [...]float64{4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}[min(f.MaxLength, 7)]
	return []space.Setting{family.Choice("function", "exponential"), family.Number("cb", cb)}
}

func run(s *search.State, config space.Config) {
	s.Track(search.Breaks)
	s.Randomize()
	chooser := NewChooser(s, config)
	// The function was made for counts of clauses, so weights count in units of their mean.
	unit := int64(math.Round(s.MeanSoftWeight()))
	for s.Running() {
		s.Flip(chooser.Pick(s, s.RandomFalse(), unit))
	}
}

// A Chooser makes probSAT's choice among the variables of a clause.
type Chooser struct {
	chances [largestBreak + 1]float64
	sums    []float64
}

// NewChooser returns one that is set by this family's parameters.
func NewChooser(s *search.State, config space.Config) Chooser {
	return Chooser{tabulate(config), search.Scratch[float64](s, s.Longest())}
}

// Pick draws a variable of c, with breaks counted in units of the given weight.
func (p *Chooser) Pick(s *search.State, c search.Clause, unit int64) search.Var {
	literals, sums, total := s.Literals(c), p.sums, 0.0
	for i, l := range literals {
		broken := s.Break(l.Var())
		if unit > 1 {
			broken = (broken + unit - 1) / unit
		}
		total += p.chances[min(max(broken, 0), largestBreak)]
		sums[i] = total
	}
	ticket, chosen := s.Float()*total, 0
	for _, sum := range sums[:len(literals)-1] {
		chosen += search.Count(sum <= ticket)
	}
	s.Spend(5 * len(literals) / 2)
	return literals[chosen].Var()
}

// All breaks from this one up have the same chance.
const largestBreak = 127

func tabulate(config space.Config) (chances [largestBreak + 1]float64) {
	const tiny = 1e-9 // stands in for the values of a widened range that have no meaning
	cb, eps := max(config.Float("cb"), tiny), max(config.Float("eps"), tiny)
	polynomial := config.Text("function") == "polynomial"
	for broken := range chances {
		chance := math.Pow(cb, -float64(broken))
		if polynomial {
			chance = math.Pow(eps+float64(broken), -cb)
		}
		// The last bits of a power differ between processors, and would change the run.
		fraction, exponent := math.Frexp(min(max(chance, 1e-290), 1e290))
		chances[broken] = math.Ldexp(float64(float32(fraction)), exponent)
	}
	return chances
}
