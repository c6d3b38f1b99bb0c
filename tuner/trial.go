package tuner

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"racetune/space"
)

// A Trial asks for one run of a configuration.
type Trial struct {
	ID       int // counts from 0, in the order of asking
	Config   space.Config
	Instance int     // from 0 to Options.Instances-1
	Seed     uint64  // from 1 to 2^31-1
	Cap      float64 // stop the run when its Value reaches this; 0 means no cap
}

// Status says how a run ended.
type Status int

// The ways in which a run can end.
const (
	OK         Status = iota // Value is the objective
	Infeasible               // no valid solution; Value counts the violations
	Timeout                  // stopped at the cutoff; Value is a lower bound
	Capped                   // stopped at Trial.Cap; Value is a lower bound
	Crashed                  // no usable answer
	Wrong                    // an answer that failed its check
)

var statusNames = []string{"ok", "infeasible", "timeout", "capped", "crashed", "wrong"}

func (s Status) String() string { return nameOf(statusNames, int(s)) }

// MarshalText returns the status's name.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a name that MarshalText wrote.
func (s *Status) UnmarshalText(text []byte) error { return parseName(s, "status", statusNames, text) }

// A Result is the outcome of one run.
type Result struct {
	Status  Status
	Value   float64 // lower is better
	Exact   uint64  // an integer cost, which breaks ties between rounded Values
	Effort  float64 // the work done until the best was reached; breaks remaining ties
	Seconds float64 // the run's CPU time; for the record, it never steers the search
	Note    string  // the cause of a failure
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
	if order := cmp.Compare(a.tier(), b.tier()); order != 0 || a.stopped() || a.failed() {
		return order
	}
	return cmp.Or(cmp.Compare(a.Value, b.Value), cmp.Compare(a.Exact, b.Exact), cmp.Compare(a.Effort, b.Effort))
}

func (r Result) stopped() bool { return r.Status == Timeout || r.Status == Capped }
func (r Result) failed() bool  { return r.Status == Crashed || r.Status == Wrong }

func (r Result) tier() int {
	switch {
	case r.Status == OK:
		return 0
	case r.stopped():
		return 1
	case r.Status == Infeasible:
		return 2
	}
	return 3
}

// A Run is a trial with its result.
type Run struct {
	Trial
	Result
}

// A Target runs the algorithm that is being tuned. Run is called from several
// goroutines at once. A run that goes wrong is a Result with a Status; an error
// ends the whole job.
type Target interface {
	Run(ctx context.Context, trial Trial) (Result, error)
}

// Func makes a Target of a function.
type Func func(ctx context.Context, trial Trial) (Result, error)

// Run calls f.
func (f Func) Run(ctx context.Context, trial Trial) (Result, error) { return f(ctx, trial) }

func nameOf(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}

func parseName[T ~int](into *T, what string, names []string, text []byte) error {
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: want one of %v", what, text, names)
	}
	*into = T(i)
	return nil
}
