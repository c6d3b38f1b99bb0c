package gate

import (
	"fmt"
	"math"
	"slices"

	"racetune/internal/base/term"
	"racetune/internal/objective"
)

// Failure is one way in which runs newly fail.
type Failure struct {
	Kind      string   `json:"kind"` // "crashes", "wrong answers" or "lost feasibility"
	Before    int      `json:"before"`
	After     int      `json:"after"`
	Instances []string `json:"instances"`
	// Note is the cause of one such run, and Command repeats it.
	Note    string `json:"note,omitempty"`
	Command string `json:"command,omitempty"`

	// Place and Seed locate that run among the instances and their seeds.
	Place int `json:"-"`
	Seed  int `json:"-"`
}

func (f Failure) String() string {
	return fmt.Sprintf("%s: %s against %d before, newly on %s", f.Kind, term.Count(f.After, "run"), f.Before, term.Some(f.Instances))
}

type failureKind struct {
	name     string
	statuses []objective.Status
	// byChance says that a sound solver fails like this now and then.
	byChance bool
}

func (g Gate) failures(all []Instance) []Failure {
	unsolved := []objective.Status{objective.Infeasible, objective.Timeout}
	if g.Objective.Measures(objective.Result{Status: objective.Timeout}) {
		unsolved = unsolved[:1]
	}
	kinds := []failureKind{
		{"crashes", []objective.Status{objective.Crashed}, false},
		{"wrong answers", []objective.Status{objective.Wrong}, false},
		{"lost feasibility", unsolved, true},
	}
	var found []Failure
	for _, kind := range kinds {
		if t := kind.tally(all); t.isReal(kind, all, failureRisk/float64(2*len(kinds))) {
			found = append(found, t.Failure)
		}
	}
	return found
}

type tally struct {
	Failure
	broke, mended int  // pairs in which only the new run fails, or only the old
	erratic       bool // on some instance only some seeds fail, before or after
	outright      int  // the most seeds of an instance on which no old run fails and every new one does
}

func (k failureKind) tally(all []Instance) tally {
	t := tally{Failure: Failure{Kind: k.name}}
	for place, p := range all {
		var before, after, broke int
		for seed := range p.Baseline {
			was, is := slices.Contains(k.statuses, p.Baseline[seed].Status), slices.Contains(k.statuses, p.Ours[seed].Status)
			before, after = before+count(was), after+count(is)
			t.mended += count(was && !is)
			// A run that used to crash and now finds no solution has lost nothing.
			if is && !was && (!k.byChance || p.Baseline[seed].Solved()) {
				if broke++; t.broke+broke == 1 {
					t.Place, t.Seed, t.Note = place, seed, p.Ours[seed].Note
				}
			}
		}
		t.Before, t.After, t.broke = t.Before+before, t.After+after, t.broke+broke
		t.erratic = t.erratic || before%len(p.Baseline) != 0 || after%len(p.Baseline) != 0
		if broke == len(p.Baseline) {
			t.outright = max(t.outright, broke)
		}
		if broke > 0 {
			t.Instances = append(t.Instances, p.Name)
		}
	}
	return t
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

// isReal takes every new failure for real, unless the runs show that such failures come and go
// with the random numbers. Then it takes more of them than chance explains.
func (t tally) isReal(kind failureKind, all []Instance, risk float64) bool {
	switch {
	case t.broke == 0:
		return false
	case t.mended == 0 && (!kind.byChance || !t.erratic || sameRandomNumbers(all)):
		return true
	}
	// Whatever an instance's failure rate, k successes and then k failures have a chance of at most 4^-k.
	return signTest(t.broke, t.mended) <= risk || float64(len(all))*math.Pow(4, -float64(t.outright)) <= risk
}

// sameRandomNumbers reports whether results that vary widely from seed to seed have all come out as before.
func sameRandomNumbers(all []Instance) bool {
	const enough = 20
	varied := 0
	for _, p := range all {
		for i := 1; i < len(p.Baseline); i++ {
			a, b := p.Baseline[i-1], p.Baseline[i]
			varied += count(a.Solved() && b.Solved() && p.Ours[i].Solved() && a.Value != b.Value)
		}
	}
	return varied >= enough && identical(all)
}
