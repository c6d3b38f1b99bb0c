package solvers

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/solvers/internal/family"
	"racetune/space"
)

// Family is a heuristic with its parameters. Get one from [Families] or [Find].
type Family struct {
	Name string
	Help string // one line
	// Optional families are tuned only when they are asked for.
	Optional bool

	definition    family.Definition
	space, limits func() *space.Space
}

func newFamily(d family.Definition) *Family {
	return &Family{
		Name: d.Name, Help: d.Help, Optional: d.Optional, definition: d,
		space:  sync.OnceValue(func() *space.Space { return declared(space.New(d.Params)) }),
		limits: sync.OnceValue(func() *space.Space { return declared(space.New(d.Widest())) }),
	}
}

// declared panics on a fault in a family's own declarations, which the tests would show.
func declared[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("solvers: a family is declared wrongly: %w", err))
	}
	return value
}

// Families returns the built-in families.
func Families() []*Family { return slices.Clone(all) }

// Find returns the family with a name, in any letter case.
func Find(name string) (*Family, error) {
	names := make([]string, len(all))
	for i, f := range all {
		if strings.EqualFold(f.Name, name) {
			return f, nil
		}
		names[i] = f.Name
	}
	advice := input.Suggest(name, names)
	if advice == "" {
		advice = "; choose from " + strings.Join(names, ", ")
	}
	return nil, input.Usagef("unknown family %q%s", name, advice)
}

// Space returns the family's parameters. Each has a default.
func (f *Family) Space() *space.Space { return f.space() }

// Limits returns the same parameters with the widest ranges that are legal.
// Space has the narrower ones that are worth searching.
func (f *Family) Limits() *space.Space { return f.limits() }

// Suits reports whether the family was made for a kind of formula. It runs on
// the others too, and treats hard clauses as heavy ones if it has no better way.
func (f *Family) Suits(kind Kind) bool { return f.definition.Suits&(1<<kind) != 0 }

// Published returns the values that the family's authors give for a formula with these features.
func (f *Family) Published(features instances.Features) space.Config {
	var settings []space.Setting
	if f.definition.Published != nil {
		settings = f.definition.Published(features)
	}
	return declared(f.Space().Parse(settings))
}

// Mixes returns the published solvers that a family built from parts can express, with
// their authors' values for a formula. It returns nil for any other family.
func (f *Family) Mixes(features instances.Features) []space.Config {
	if f.definition.Mixes == nil {
		return nil
	}
	var mixes []space.Config
	for _, settings := range f.definition.Mixes(features) {
		mixes = append(mixes, declared(f.Space().Parse(settings)))
	}
	return mixes
}

// Explain returns lines of pseudocode for the solver that a configuration makes, and the
// nearest published one. It returns nil for a family that is a published solver itself.
func (f *Family) Explain(config space.Config) []string {
	if f.definition.Explain == nil {
		return nil
	}
	return f.definition.Explain(config)
}

// Revision counts the changes to the runs of a configuration that left the other families
// alone, and so did not raise [TickVersion]. Results of two revisions must not be mixed.
func (f *Family) Revision(config space.Config) int {
	if f.definition.Revision == nil {
		return 0
	}
	return f.definition.Revision(config)
}
