// Package claims holds every run's claim about an instance against all the others. The judgement
// follows from the set of runs, so their order does not matter, and neither does adding one twice.
package claims

import (
	"cmp"
	"encoding/json"
	"fmt"
	"sync"

	"racetune/internal/objective"
)

const (
	// A claim that took this share of the cutoff does not rest on speed alone.
	labouredShare = 0.2
	// A value at the cutoff that is below this share of a finished run's looks like a count of work.
	undercutShare = 0.5
)

// A Run is a result with what the ledger needs to know about it.
type Run struct {
	objective.Result
	Instance string  // its digest
	Cutoff   float64 // 0 if there is none
	// Trusted marks a run of what the user had before, which settles what no check can.
	Trusted bool
}

// answers are the unproved things that some runs have said about an instance.
type answers struct {
	Satisfiable   bool `json:"satisfiable,omitempty"`
	Unsatisfiable bool `json:"unsatisfiable,omitempty"`
	Optimum       bool `json:"optimum,omitempty"`
}

func (a *answers) add(claim objective.Claim) {
	a.Satisfiable = a.Satisfiable || claim.Answer == objective.Satisfiable || claim.Answer == objective.StatedOptimum
	a.Unsatisfiable = a.Unsatisfiable || claim.Answer == objective.Unsatisfiable || claim.Answer == objective.NoSolution
	a.Optimum = a.Optimum || claim.Answer == objective.Optimum || claim.Answer == objective.StatedOptimum
}

// entry sums up the runs on one instance.
type entry struct {
	Lowest *uint64 `json:"lowest,omitempty"` // the lowest cost that was checked, or that the user gave
	Best   *uint64 `json:"best,omitempty"`   // the one that the user gave

	// The lowest optimum that was stated without an assignment, by any run and by a trusted one.
	Stated        *uint64 `json:"stated,omitempty"`
	TrustedStated *uint64 `json:"trusted_stated,omitempty"`

	Given   answers `json:"given,omitzero"` // by the user's files
	Trusted answers `json:"trusted,omitzero"`
	All     answers `json:"all,omitzero"`

	Tried    bool `json:"tried,omitempty"`    // a trusted run has ended, and not at a cap
	Laboured bool `json:"laboured,omitempty"` // see labouredShare

	Finished   *float64 `json:"finished,omitempty"` // the lowest value of a trusted run that ended by itself
	CutOff     *float64 `json:"cut_off,omitempty"`  // the lowest value of any run that was cut off
	TrustedCut bool     `json:"trusted_cut,omitempty"`
}

// A Ledger is safe for concurrent use. The zero value is empty, and a nil one corrects nothing.
type Ledger struct {
	mu      sync.Mutex
	entries map[string]entry
	// These count instances.
	tried, trustedAnswer, trustedUnsatisfiable, trustedOptimum, unsatisfiable, finished, cutOff, undercut int
}

func (l *Ledger) update(instance string, change func(*entry)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.entries == nil {
		l.entries = map[string]entry{}
	}
	e := l.entries[instance]
	l.tally(e, -1)
	change(&e)
	if l.tally(e, 1); e != (entry{}) {
		l.entries[instance] = e
	}
}

func (l *Ledger) tally(e entry, sign int) {
	count := func(total *int, holds bool) {
		if holds {
			*total += sign
		}
	}
	count(&l.tried, e.Tried)
	count(&l.trustedAnswer, e.Trusted != answers{})
	count(&l.trustedUnsatisfiable, e.Trusted.Unsatisfiable)
	count(&l.trustedOptimum, e.Trusted.Optimum)
	count(&l.unsatisfiable, e.All.Unsatisfiable)
	count(&l.finished, e.Finished != nil)
	count(&l.cutOff, e.TrustedCut)
	count(&l.undercut, e.Finished != nil && e.CutOff != nil && *e.Finished > 0 && *e.CutOff < undercutShare**e.Finished)
}

func lower[T uint64 | float64](lowest **T, value T) {
	if *lowest == nil || value < **lowest {
		*lowest = &value
	}
}

// Know enters what the user's files say about an instance.
func (l *Ledger) Know(instance string, claim objective.Claim) {
	l.update(instance, func(e *entry) {
		if e.Given.add(claim); claim.Checked() {
			lower(&e.Lowest, claim.Cost)
			lower(&e.Best, claim.Cost)
		}
	})
}

// Add enters a run.
func (l *Ledger) Add(r Run) {
	l.update(r.Instance, func(e *entry) {
		e.All.add(r.Claim)
		switch r.Claim.Answer {
		case objective.Solution, objective.Optimum:
			lower(&e.Lowest, r.Claim.Cost)
		case objective.StatedOptimum:
			if lower(&e.Stated, r.Claim.Cost); r.Trusted {
				lower(&e.TrustedStated, r.Claim.Cost)
			}
		case objective.Unsatisfiable, objective.NoSolution:
			e.Laboured = e.Laboured || r.Seconds >= labouredShare*r.Cutoff
		case objective.CutOff:
			if r.Solved() { // else it has been corrected already
				lower(&e.CutOff, r.Value)
			}
		}
		if !r.Trusted || r.Status == objective.Capped {
			return
		}
		e.Trusted.add(r.Claim)
		e.Tried, e.TrustedCut = true, e.TrustedCut || r.Claim.Answer == objective.CutOff
		if r.Solved() && r.Claim.Answer != objective.CutOff {
			lower(&e.Finished, r.Value)
		}
	})
}

// Judge returns a run's result as it stands against all that were added: wrong if its claim is
// refuted, and a timeout if the claim is too doubtful to count.
func (l *Ledger) Judge(r Run) objective.Result {
	if l == nil || r.Claim.Answer == objective.NoAnswer || r.Broken() {
		return r.Result
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.entries[r.Instance]
	corrected := objective.Result{Seconds: r.Seconds, Claim: r.Claim}
	if cause := e.refutation(r.Claim); cause != "" {
		corrected.Status, corrected.Note = objective.Wrong, "the answers disagree: it claims "+cause
		return corrected
	}
	if cause := l.doubt(e, r); cause != "" && r.Solved() {
		corrected.Status, corrected.Value, corrected.Note = objective.Timeout, r.Cutoff, cause
		return corrected
	}
	return r.Result
}

// refutation says what a claim is and what speaks against it, or is "". Where nothing was checked,
// the user's files decide, then the trusted runs. Without those a model is likelier than a proof.
func (e entry) refutation(claim objective.Claim) string {
	switch claim.Answer {
	case objective.Optimum, objective.StatedOptimum:
		if e.Best != nil && claim.Cost > *e.Best {
			return fmt.Sprintf("that cost %d is optimal, but the best known cost is %d", claim.Cost, *e.Best)
		}
		if e.Lowest != nil && claim.Cost > *e.Lowest {
			return fmt.Sprintf("that cost %d is optimal, but another run reached %d", claim.Cost, *e.Lowest)
		}
		if claim.Checked() || e.Lowest != nil && claim.Cost == *e.Lowest {
			break
		}
		if other := cmp.Or(e.TrustedStated, e.Stated); other != nil && claim.Cost != *other {
			return fmt.Sprintf("that cost %d is optimal, but another run says so of %d", claim.Cost, *other)
		}
		return e.refutation(objective.Claim{Answer: objective.Satisfiable})
	case objective.Unsatisfiable, objective.NoSolution:
		switch {
		case e.Given.Satisfiable || e.Best != nil && (*e.Best == 0 || claim.Answer == objective.NoSolution):
			return "UNSATISFIABLE, but the instance is known to have a solution"
		case e.Lowest != nil && (*e.Lowest == 0 || claim.Answer == objective.NoSolution):
			return "UNSATISFIABLE, but another run found a solution"
		case e.All.Satisfiable && !e.heldUnsatisfiable():
			return "UNSATISFIABLE, but another run says SATISFIABLE"
		}
	case objective.Satisfiable:
		if e.Given.Unsatisfiable {
			return "SATISFIABLE, but the instance is listed as UNSATISFIABLE"
		}
		if e.heldUnsatisfiable() {
			return "SATISFIABLE, but the baseline says UNSATISFIABLE"
		}
	}
	return ""
}

func (e entry) heldUnsatisfiable() bool {
	solved := e.Given.Satisfiable || e.Lowest != nil && *e.Lowest == 0
	return !solved && (e.Given.Unsatisfiable || e.Trusted.Unsatisfiable && !e.Trusted.Satisfiable)
}

// doubt says why a claim that nothing refutes does not count, or is "". A claim that the baseline
// could not reach counts only if the baseline makes such claims on other instances, and if
// more than speed backs it: a checked solution, or real work in some run.
func (l *Ledger) doubt(e entry, r Run) string {
	const remedy = "; it counts as a timeout. To have it count, give a longer cutoff, or start from a setting that you trust to make it"
	switch r.Claim.Answer {
	case objective.Unsatisfiable, objective.NoSolution:
		if e.Tried && !e.Trusted.Unsatisfiable && !e.Given.Unsatisfiable && (l.trustedUnsatisfiable == 0 || !e.Laboured) {
			return "its claim of UNSATISFIABLE is unproved, and the baseline does not confirm it" + remedy
		}
	case objective.Undecided:
		if l.trustedAnswer > 0 || l.tried == 0 && e.All != (answers{}) {
			return "it ended without settling its instance, while other runs settle theirs; it counts as a timeout"
		}
	case objective.Optimum, objective.StatedOptimum:
		timed := r.Exact == 0 && r.Claim.Cost > 0 // else the value is the checked cost, or the claim is trivial
		if timed && e.Tried && l.trustedOptimum == 0 && e.Best == nil {
			return "its claim of an optimum is unproved, and the baseline does not confirm it" + remedy
		}
	case objective.CutOff:
		if l.undercut > 0 && l.finished > l.cutOff {
			return "it was cut off, and its result looks like a count of the work until then; it counts as a timeout. If it is a cost, set `anytime: true`, or let a wrapper report SUCCESS"
		}
	}
	return ""
}

// Caveat says what a run that stands has done that could not be confirmed, or is "".
func (l *Ledger) Caveat(r Run) string {
	if !l.Judge(r).Solved() {
		return ""
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	switch e := l.entries[r.Instance]; r.Claim.Answer {
	case objective.Unsatisfiable, objective.NoSolution:
		if e.Tried && !e.Trusted.Unsatisfiable && !e.Given.Unsatisfiable {
			return "claims UNSATISFIABLE where the baseline gives no answer. That is unproved, and counts because it took real work and nothing refutes it."
		}
	case objective.CutOff:
		if l.finished > l.cutOff {
			return "was cut off, and what it had printed counts as its result. If that is a count of work and no cost, set `anytime: false`, or let a wrapper report CRASHED."
		}
	}
	return ""
}

// Disputed reports whether runs contradict each other on an instance, and only a trusted run could tell which is right.
func (l *Ledger) Disputed(instance string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.entries[instance]
	return e.All.Satisfiable && e.All.Unsatisfiable && e.open()
}

// Unexamined reports whether a run's claim is believed only because no trusted run has been made on its instance.
func (l *Ledger) Unexamined(r Run) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.entries[r.Instance]
	switch r.Claim.Answer {
	case objective.Satisfiable: // many wrappers say SAT for any success
		return l.unsatisfiable > 0 && e.open()
	case objective.Optimum:
		return r.Exact == 0 && r.Claim.Cost > 0 && e.open()
	case objective.Unsatisfiable, objective.NoSolution:
		return e.open()
	case objective.StatedOptimum:
		return !e.Tried && (e.Lowest == nil || r.Claim.Cost < *e.Lowest)
	case objective.CutOff:
		return !e.Tried && l.finished > l.cutOff
	}
	return false
}

func (e entry) open() bool { return !e.Tried && e.Given == answers{} && e.Best == nil }

// MarshalJSON lets a study keep the ledger, so that its readers see the corrected runs.
func (l *Ledger) MarshalJSON() ([]byte, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.entries) == 0 {
		return []byte("{}"), nil
	}
	return json.Marshal(l.entries)
}

// UnmarshalJSON reads what MarshalJSON wrote into an empty ledger.
func (l *Ledger) UnmarshalJSON(text []byte) error {
	err := json.Unmarshal(text, &l.entries)
	for _, e := range l.entries {
		l.tally(e, 1)
	}
	return err
}
