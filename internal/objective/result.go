package objective

import (
	"cmp"
	"math"
	"strings"

	"racetune/internal/base/enum"
)

// Status says how a run ended.
type Status int

// The ways in which a run can end.
const (
	OK         Status = iota // Value is the objective
	Infeasible               // no valid solution; Value counts the violations
	Timeout                  // stopped at the cutoff; Value is a lower bound
	Capped                   // stopped at Trial.Cap, where Value is a lower bound, or by Trial.Envelope
	Crashed                  // no usable answer
	Wrong                    // an answer that failed its check
)

var statusNames = []string{"ok", "infeasible", "timeout", "capped", "crashed", "wrong"}

func (s Status) String() string { return enum.Name(statusNames, int(s)) }

// MarshalText returns the status's name.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (s *Status) UnmarshalText(text []byte) error { return enum.Parse(s, "status", statusNames, text) }

// A Result is the outcome of one run.
type Result struct {
	Status  Status
	Value   float64 // lower is better
	Exact   uint64  // an integer cost, which breaks ties between rounded Values; for a Value below zero, the complement of its size
	Effort  float64 // the work done until the best was reached; breaks remaining ties
	Seconds float64 // the run's CPU time; for the record, it never steers the search
	Note    string  // the cause of a failure
	// Progress is the best cost along the way, even where Value is a time.
	Progress Progress `json:",omitempty"`
	// Work is the whole run's effort, or 0 if unknown: ticks for a built-in family, and else in the unit of Progress.
	Work     float64  `json:",omitempty"`
	Claim    Claim    `json:",omitzero"`
	Measures Measures `json:",omitempty"`
}

// Compare orders two results on one instance: negative if a is better, positive
// if b is, and 0 for a tie. A finished run beats a stopped one, which beats an
// infeasible one, which beats a failed one. Two stopped runs tie, as do two
// failed ones. A capped run ties with a finished run that took longer.
func Compare(a, b Result) int {
	if a.Status == Capped && b.Status == OK && a.Value < b.Value ||
		b.Status == Capped && a.Status == OK && b.Value < a.Value {
		return 0
	}
	if order := cmp.Compare(a.tier(), b.tier()); order != 0 || a.Stopped() || a.Broken() {
		return order
	}
	return cmp.Or(cmp.Compare(a.Value, b.Value), cmp.Compare(a.Exact, b.Exact), cmp.Compare(a.Effort, b.Effort))
}

// Solved reports whether the run ended with a value.
func (r Result) Solved() bool { return r.Status == OK }

// Stopped reports whether a limit ended the run, so that its value is only a bound.
func (r Result) Stopped() bool { return r.Status == Timeout || r.Status == Capped }

// Broken reports whether the run crashed or gave a wrong answer.
func (r Result) Broken() bool { return r.Status == Crashed || r.Status == Wrong }

func (r Result) tier() int {
	switch {
	case r.Status == OK:
		return 0
	case r.Stopped():
		return 1
	case r.Status == Infeasible:
		return 2
	}
	return 3
}

// Unbounded is the least size of a value that stands for "no solution", as the largest double
// does in many wrappers. Sums of squares of smaller values stay finite.
const Unbounded = 1e100

// Negated is a solved run's result under the opposite sense of the objective.
func (r Result) Negated() Result {
	if r.Value = -r.Value; r.Exact != 0 {
		r.Exact = ^r.Exact
	}
	return r
}

const rejection = "the target rejected the configuration with an infinite or enormous cost"

// Rejected reports whether a run counts as a crash because the target said so with its value.
func (r Result) Rejected() bool { return strings.HasPrefix(r.Note, rejection) }

// Sanitised makes a crash of a result that is no number, or is Unbounded.
func Sanitised(r Result) Result {
	if math.IsNaN(r.Value) || math.IsInf(r.Value, 0) || r.Status < OK || r.Status > Wrong {
		r.Status, r.Value = max(min(r.Status, Wrong), Crashed), 0
	}
	if math.Abs(r.Value) >= Unbounded && !r.Broken() {
		r.Status, r.Value, r.Exact, r.Note = Crashed, 0, 0, rejection
	}
	if !(r.Effort >= 0) || math.IsInf(r.Effort, 0) {
		r.Effort = 0
	}
	if !(r.Work >= 0) || math.IsInf(r.Work, 0) {
		r.Work = 0
	}
	return r
}
