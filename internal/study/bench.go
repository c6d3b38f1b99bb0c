package study

import (
	"racetune/internal/run"
	"racetune/space"
)

// Bench is the last call of `racetune bench` on a study. Such a study has no stages.
type Bench struct {
	Solvers []string `json:"solvers"` // as they were given
	Seeds   int      `json:"seeds"`
	Columns []string `json:"columns,omitempty"`
	HeldOut bool     `json:"held_out,omitempty"`

	Finished bool `json:"finished,omitempty"`
	// Names are those of the solvers, and Classes those of the instances' rows.
	Names   []string `json:"names"`
	Classes []string `json:"classes"`
	// Asked gives the solvers that a run stands for, by its Purpose, unless it is stale.
	Asked map[string][]int `json:"asked"`
}

// Purpose identifies the runs of one solver on one instance.
func Purpose(r Run) string {
	const digits = 16
	return run.Digest(r.Target, ConfigID(r.Config), r.InstanceDigest, r.Cutoff.String())[:digits]
}

// ConfigID names a configuration alike in every study. It starts with a letter, so that no reader takes it for a number.
func ConfigID(settings []space.Setting) string {
	const digits = 11
	parts := make([]string, 0, 2*len(settings))
	for _, s := range settings {
		parts = append(parts, s.Name, s.Value)
	}
	return "c" + run.Digest(parts...)[:digits]
}
