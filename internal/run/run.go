// Package run says what one run is: a request, and a runner that answers it. The packages below it
// make runs: target on this machine, program for an outside solver, and cluster on other machines.
package run

import (
	"context"

	"racetune/internal/objective"
	"racetune/space"
)

// A Trial is a run as the search asks for it.
type Trial struct {
	ID       int // counts from 0, in the order of asking
	Config   space.Config
	Instance int     // an index into the job's instances
	Seed     uint64  // from 1 to 2^31-1
	Cap      float64 // stop the run when its Value reaches this; 0 means no cap
	// Envelope stops a run that falls behind, where the objective is not the time. Its efforts are those of Result.Progress.
	Envelope objective.Envelope
}

// A Request is a trial under a cutoff, in whose unit the cap is.
type Request struct {
	Trial
	Cutoff Cutoff
}

// Capped reports whether the cap, not the cutoff, ends the run.
func (r Request) Capped() bool { return r.Cap > 0 && (r.Cutoff.IsZero() || r.Cap < r.Cutoff.Amount) }

// Bound is the work that the run may do, or 0 without a limit.
func (r Request) Bound() float64 {
	if r.Capped() {
		return r.Cap
	}
	return r.Cutoff.Amount
}

// Instance is one input of a target.
type Instance struct {
	Name string `json:"name"`           // as the user wrote it
	Path string `json:"path,omitempty"` // absolute; "" if the instance is no file
	// Argument and Info are what an outside program is given.
	Argument string `json:"argument"`
	Info     string `json:"info,omitempty"`
	// ID, unless empty, is what an irace runner is told in place of the instance's number.
	ID string `json:"id,omitempty"`
	// Seeds, unless empty, are the only ones that a SMAC wrapper gets.
	Seeds []string `json:"seeds,omitempty"`
	// Digest identifies the content: of the formula if Formula is set, else see target.Identify.
	Digest  string `json:"digest"`
	Formula bool   `json:"formula,omitempty"`
	// Goal is the cost at which a built-in family stops.
	Goal uint64 `json:"goal,omitempty"`
}

// Runner runs requests. Any number of goroutines may call it; it queues those
// for which it has no worker. A run that goes wrong is a result, not an error.
type Runner interface {
	Run(ctx context.Context, request Request) (objective.Result, error)
}

// Func makes a Runner of a function.
type Func func(ctx context.Context, request Request) (objective.Result, error)

// Run calls f.
func (f Func) Run(ctx context.Context, request Request) (objective.Result, error) {
	return f(ctx, request)
}
