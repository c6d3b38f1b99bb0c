// Package family is the form in which a heuristic declares itself.
package family

import (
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
	// Published returns those of the authors' values for a formula that may
	// differ from the defaults. It is nil if none does.
	Published func(instances.Features) []space.Setting
	// Search runs while s.Running(). It must cope with any formula, and with
	// numbers outside the declared ranges, which a scenario can widen.
	Search func(s *search.State, config space.Config)
}

// Number is the setting of a real or integer parameter.
func Number(name string, value float64) space.Setting {
	return space.Setting{Name: name, Value: strconv.FormatFloat(value, 'f', -1, 64)}
}

// Choice is the setting of a categorical or boolean parameter.
func Choice(name, value string) space.Setting { return space.Setting{Name: name, Value: value} }

// IsWeighted reports whether the soft clauses have weights other than 1.
func IsWeighted(f instances.Features) bool { return f.MaxWeight > 1 }
