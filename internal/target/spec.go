// Package target runs a configuration on an instance, whether its family is
// built in or an outside program.
package target

import (
	"context"

	"racetune/internal/cutoff"
	"racetune/internal/program"
	"racetune/space"
	"racetune/tuner"
)

// Spec is all that a machine needs to run requests. It is plain data.
type Spec struct {
	// Space holds every configuration that may be requested, rivals included.
	Space *space.Space `json:"space"`
	// Programs holds the outside families by name ("" for a lone one). All others are built in.
	Programs  map[string]*program.Spec `json:"programs,omitempty"`
	Instances []Instance               `json:"instances"`
	// Depends names further files whose content decides an outside program's results.
	Depends []string `json:"depends,omitempty"`
	// Runtime makes a result's value the work until the goal was reached, not the cost.
	Runtime  bool `json:"runtime,omitempty"`
	Maximise bool `json:"maximise,omitempty"`
}

// Instance is one input of a target.
type Instance struct {
	Name string `json:"name"`           // as the user wrote it
	Path string `json:"path,omitempty"` // absolute; "" if the instance is no file
	// Argument and Info are what an outside program is given.
	Argument string `json:"argument"`
	Info     string `json:"info,omitempty"`
	// Digest identifies the content: of the formula if Formula is set, else see Identify.
	Digest  string `json:"digest"`
	Formula bool   `json:"formula,omitempty"`
	// Goal is the cost at which a built-in family stops.
	Goal uint64 `json:"goal,omitempty"`
}

// Request asks for one run.
type Request struct {
	ID       int
	Config   space.Config
	Instance int // index in Spec.Instances
	Seed     uint64
	Cutoff   cutoff.Cutoff
	Cap      float64 // in the cutoff's unit; 0 means none
}

// Runner runs requests. Any number of goroutines may call it; it queues those
// for which it has no worker. A run that goes wrong is a result, not an error.
type Runner interface {
	Run(ctx context.Context, request Request) (tuner.Result, error)
}
