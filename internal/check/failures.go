package check

import (
	"fmt"
	"math"
	"slices"

	"racetune/internal/term"
	"racetune/tuner"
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

	place, seed int // of that run, among the pairs
}

func (f Failure) String() string {
	return fmt.Sprintf("%s: %s against %d before, newly on %s", f.Kind, term.Count(f.After, "run"), f.Before, term.Some(f.Instances))
}

type failureKind struct {
	name     string
	statuses []tuner.Status
	// byChance says that a sound solver fails like this now and then.
	byChance bool
}

func (g Gate) failures(all []Pairs) []Failure {
	unsolved := []tuner.Status{tuner.Infeasible, tuner.Timeout}
	if _, priced := price(g.Objective, tuner.Result{Status: tuner.Timeout}); priced {
		unsolved = unsolved[:1]
	}
	kinds := []failureKind{
		{"crashes", []tuner.Status{tuner.Crashed}, false},
		{"wrong answers", []tuner.Status{tuner.Wrong}, false},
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

func (k failureKind) tally(all []Pairs) tally {
	t := tally{Failure: Failure{Kind: k.name}}
	for place, p := range all {
		var before, after, broke int
		for seed := range p.Old {
			was, is := slices.Contains(k.statuses, p.Old[seed].Status), slices.Contains(k.statuses, p.New[seed].Status)
			before, after = before+count(was), after+count(is)
			t.mended += count(was && !is)
			// A run that used to crash and now finds no solution has lost nothing.
			if is && !was && (!k.byChance || solved(p.Old[seed])) {
				if broke++; t.broke+broke == 1 {
					t.place, t.seed, t.Note = place, seed, p.New[seed].Note
				}
			}
		}
		t.Before, t.After, t.broke = t.Before+before, t.After+after, t.broke+broke
		t.erratic = t.erratic || before%len(p.Old) != 0 || after%len(p.Old) != 0
		if broke == len(p.Old) {
			t.outright = max(t.outright, broke)
		}
		if broke > 0 {
			t.Instances = append(t.Instances, p.Instance)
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
func (t tally) isReal(kind failureKind, all []Pairs, risk float64) bool {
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
func sameRandomNumbers(all []Pairs) bool {
	const enough = 20
	varied := 0
	for _, p := range all {
		for i := 1; i < len(p.Old); i++ {
			a, b := p.Old[i-1], p.Old[i]
			varied += count(solved(a) && solved(b) && solved(p.New[i]) && a.Value != b.Value)
		}
	}
	return varied >= enough && identical(all)
}
