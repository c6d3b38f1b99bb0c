// Package family is the form in which a heuristic declares itself.
package family

import (
	"slices"
	"strconv"

	"racetune/instances"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// Kinds is a set of kinds of formula.
type Kinds uint

// The kinds of formula, in the order of solvers.Kind.
const (
	SAT Kinds = 1 << iota
	MaxSAT
	Weighted
	Partial
	WeightedPartial
)

// Definition is all that the rest of racetune knows of a family.
type Definition struct {
	Name  string
	Help  string // one line
	Suits Kinds
	// Params all have a default and a line of help.
	Params []space.Param
	// Limits holds, by name, the widest legal range of a number that is not the
	// usual one: 0 to 1 for a real declared within that, and otherwise from 0
	// (1 for an integer declared above 0) to a billion.
	Limits map[string]space.Range
	// Published returns those of the authors' values for a formula that may
	// differ from the defaults. It is nil if none does.
	Published func(instances.Features) []space.Setting
	// Mixes returns the published solvers that the family can express, for tuning to start from. It may be nil.
	Mixes func(instances.Features) [][]space.Setting
	// Explain describes the solver that a configuration makes, if the name does not say it.
	Explain func(space.Config) []string
	// Revision counts the mends that have changed a configuration's runs. It is nil if there has been none.
	Revision func(space.Config) int
	// Optional keeps the family from being tuned unless it is asked for.
	Optional bool
	// Search runs while s.Running(). It must cope with any formula, and with
	// any number within the limits, since a scenario can widen a range.
	Search func(s *search.State, config space.Config)
}

// Widest returns the parameters with their limits as ranges.
func (d Definition) Widest() []space.Param {
	params := slices.Clone(d.Params)
	for i := range params {
		p := &params[i]
		if !p.Numeric() {
			continue
		}
		limit, given := d.Limits[p.Name]
		switch {
		case given:
		case p.Kind == space.Integer:
			limit = space.Range{Low: min(p.Low, 1), High: max(p.High, 1e9)}
		case p.High <= 1:
			limit = space.Range{Low: min(p.Low, 0), High: 1}
		default:
			limit = space.Range{Low: min(p.Low, 0), High: max(p.High, 1e9)}
		}
		p.Low, p.High, p.Log = limit.Low, limit.High, p.Log && limit.Low > 0
	}
	return params
}

// Number is the setting of a real or integer parameter.
func Number(name string, value float64) space.Setting {
	return space.Setting{Name: name, Value: strconv.FormatFloat(value, 'f', -1, 64)}
}

// Choice is the setting of a categorical or boolean parameter.
func Choice(name, value string) space.Setting { return space.Setting{Name: name, Value: value} }

// IsWeighted reports whether the soft clauses have weights other than 1.
func IsWeighted(f instances.Features) bool { return f.MaxWeight > 1 }
