package features

import "racetune/instances"

// FromFormula gives the built-in features of a formula.
func FromFormula(f instances.Features) Set {
	var set Set
	for _, feature := range f.List() {
		set = append(set, Value{Name: feature.Name, Number: feature.Value})
	}
	return set
}
