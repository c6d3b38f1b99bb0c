package space

import (
	"errors"
	"fmt"
	"slices"

	"racetune/internal/base/rexpr"
)

const familyParam = "family"

// Family is a named space: one algorithm among several.
type Family struct {
	Name  string `json:"name"`
	Space *Space `json:"space"`
}

// Union returns the space that chooses one of the families and then its parameters.
// Its first parameter is the categorical "family", whose default is the first family.
// Parameter p of family f is named "f.p".
func Union(families ...Family) (*Space, error) {
	if len(families) == 0 {
		return nil, errors.New("a union needs at least one family")
	}
	params := []Param{{Name: familyParam, Help: "the algorithm", Kind: Categorical, Default: families[0].Name}}
	var forbidden []string
	for _, f := range families {
		if f.Space == nil {
			return nil, fmt.Errorf("family %s has no space", f.Name)
		}
		params[0].Values = append(params[0].Values, f.Name)
		for _, p := range f.Space.Params() {
			p.Name, p.When = f.qualify(p.Name), f.guard(p.When)
			p.LowExpr, p.HighExpr = f.rename(p.LowExpr), f.rename(p.HighExpr)
			params = append(params, p)
		}
		for _, rule := range f.Space.forbidden {
			forbidden = append(forbidden, f.guard(rule))
		}
	}
	s, err := New(params, forbidden...)
	if err != nil {
		return nil, err
	}
	s.families = slices.Clone(families)
	return s, nil
}

func (f Family) qualify(name string) string { return f.Name + "." + name }

// rename qualifies the names in one of the family's expressions.
func (f Family) rename(source string) string {
	e, err := rexpr.Parse(source)
	if err != nil { // only an empty one, as New has compiled the others
		return source
	}
	return e.Replace(func(name string) string { return rexpr.Name(f.qualify(name)) })
}

// guard makes a condition hold only when the family is chosen.
func (f Family) guard(source string) string {
	chosen := familyParam + " == " + rexpr.Quote(f.Name)
	if source == "" {
		return chosen
	}
	return chosen + " && (" + f.rename(source) + ")"
}

// Families returns the members of a [Union], and nil for any other space.
func (s *Space) Families() []Family { return slices.Clone(s.families) }

// Join returns a family's own configuration as one of the union. If the family's
// ranges were narrowed, it is the [Space.Closest] one.
// In a space that is no union, the family is "".
func (s *Space) Join(family string, c Config) (Config, error) {
	if s.families == nil && family == "" {
		return s.Closest(c.Settings())
	}
	i := slices.IndexFunc(s.families, func(f Family) bool { return f.Name == family })
	if i < 0 {
		return Config{}, fmt.Errorf("the space has no family %q", family)
	}
	settings := []Setting{{familyParam, family}}
	for _, own := range c.Settings() {
		settings = append(settings, Setting{s.families[i].qualify(own.Name), own.Value})
	}
	return s.Closest(settings)
}

// Split returns the chosen family and its own configuration.
// Outside a [Union] it returns "" and c.
func (c Config) Split() (family string, own Config) {
	if c.IsZero() || c.space.families == nil {
		return "", c
	}
	chosen, start := int(c.values[0]), 1
	for _, f := range c.space.families[:chosen] {
		start += len(f.Space.dims)
	}
	f := c.space.families[chosen]
	return f.Name, Config{f.Space, c.values[start : start+len(f.Space.dims)]}
}
