// Package target runs a configuration on an instance, whether its family is
// built in or an outside program.
package target

import (
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/space"
)

// Spec is all that a machine needs to run requests. It is plain data.
type Spec struct {
	// Space holds every configuration that may be requested, baselines included.
	Space *space.Space `json:"space"`
	// Programs holds the outside families by name ("" for a lone one). All others are built in.
	Programs  map[string]*program.Spec `json:"programs,omitempty"`
	Instances []run.Instance           `json:"instances"`
	// Depends names further files whose content decides an outside program's results.
	Depends []string `json:"depends,omitempty"`
	// Runtime makes a result's value the work until the goal was reached, not the cost.
	Runtime  bool `json:"runtime,omitempty"`
	Maximise bool `json:"maximise,omitempty"`
	// Anytime makes it the area under the run's progress.
	Anytime bool `json:"anytime,omitempty"`
}

// WithoutSecrets returns a copy that may be written to a file.
func (s *Spec) WithoutSecrets() *Spec {
	public := *s
	public.Programs = program.WithoutSecrets(s.Programs)
	return &public
}
