// Package irots is Iterated Robust Tabu Search (Smyth, Hoos and Stützle, Canadian AI 2003), and
// the Robust Tabu Search (Taillard, Parallel Computing, 1991) that it repeats.
//
// Where the papers leave a detail open, it is as in UBCSAT (Tompkins and Hoos, SAT 2004).
package irots

import (
	"racetune/solvers/internal/family"
	"racetune/solvers/internal/search"
	"racetune/space"
)

const iterated = `variant == "irots"`

// Family declares IRoTS and RoTS.
var Family = family.Definition{
	Name:  "irots",
	Help:  "IRoTS and RoTS: robust tabu search over all variables, with perturbation",
	Suits: family.MaxSAT | family.Weighted,
	Params: []space.Param{
		{Name: "variant", Kind: space.Categorical, Values: []string{"irots", "rots"}, Default: "irots",
			Help: "rots is one tabu search with no perturbation"},
		{Name: "tenure", Kind: space.Integer, Low: 1, High: 300, Log: true, Default: "10", When: `variant == "rots"`,
			Help: "mean tabu tenure"},
		{Name: "tenure_share", Kind: space.Real, Low: 0.001, High: 0.4, Log: true, Digits: 4, Default: "0.1", When: iterated,
			Help: "mean tabu tenure per variable, to which 4 is added"},
		{Name: "spread", Kind: space.Real, Low: 0, High: 0.9, Digits: 2, Default: "0.25",
			Help: "how far the tenure strays from its mean, as a share of it"},
		{Name: "stale", Kind: space.Integer, Low: 2, High: 1000, Log: true, Default: "10",
			Help: "steps per variable after which an untouched variable is flipped"},
		{Name: "patience", Kind: space.Real, Low: 1e-4, High: 1, Log: true, Digits: 5, Default: "0.25", When: iterated,
			Help: "steps without improvement that end a search phase, over the variables squared"},
		{Name: "perturbation", Kind: space.Real, Low: 0.02, High: 2, Log: true, Digits: 3, Default: "0.9", When: iterated,
			Help: "steps of a perturbation per variable; its tenure is half as many"},
		{Name: "accept_worse", Kind: space.Real, Low: 0, High: 0.5, Digits: 3, Default: "0.1", When: iterated,
			Help: "probability of going on from the worse of the old and new assignments"},
	},
	Search: run,
}

func run(s *search.State, config space.Config) {
	s.Track(search.Ranks)
	s.Randomize()
	t := newTabuSearch(s, config)
	if config.Text("variant") == "rots" {
		t.begin(steps(config.Float("tenure")))
		for s.Running() {
			t.step()
		}
	} else {
		iterate(&t, config)
	}
	s.Report("aspiration_share", s.PerFlip(t.aspired), "share of the steps that flipped a tabu variable for a new best")
	s.Report("stale_share", s.PerFlip(t.forced), "share of the steps that flipped a long untouched variable")
}

func iterate(t *tabuSearch, config space.Config) {
	s, n := t.s, float64(t.s.Variables())
	tenure := steps(config.Float("tenure_share")*n) + 4
	patience := steps(config.Float("patience") * n * n)
	perturbation := steps(config.Float("perturbation") * n)
	acceptWorse := config.Float("accept_worse")

	t.descend(tenure, patience)
	saved, savedPenalty := search.Scratch[bool](s, s.Variables()), s.Penalty()
	s.CopyValues(saved)
	rounds := 0
	for ; s.Running(); rounds++ {
		t.begin(perturbation / 2)
		for end := s.Flips() + perturbation; s.Flips() < end && s.Running(); {
			t.step()
		}
		t.descend(tenure, patience)
		if newIsBetter := s.Penalty() <= savedPenalty; newIsBetter != s.Chance(acceptWorse) {
			s.CopyValues(saved)
			savedPenalty = s.Penalty()
		} else if s.Running() {
			s.ReturnTo(saved)
		}
	}
	s.Report("perturbations", float64(rounds), "number of perturbation phases")
}

// descend is a search phase: tabu search until its own best has stood for more than patience steps.
func (t *tabuSearch) descend(tenure, patience uint64) {
	s := t.s
	t.begin(tenure)
	best, found := s.Penalty(), s.Flips()
	for s.Flips()-found <= patience && s.Running() {
		t.step()
		if s.Penalty() < best {
			best, found = s.Penalty(), s.Flips()
		}
	}
}

// steps rounds down to a count, whatever a widened range holds.
func steps(x float64) uint64 { return uint64(min(max(x, 0), 1<<60)) }
