package features

import (
	"math"
	"slices"

	"racetune/tuner"
)

// Columns lays the sets out by feature, in order of first appearance. It returns nil if they are all empty.
func Columns(sets []Set) []tuner.Feature {
	var columns []tuner.Feature
	places := map[string]int{}
	for instance, set := range sets {
		for _, v := range set {
			place, known := places[v.Name]
			if !known {
				place, places[v.Name] = len(columns), len(columns)
				columns = append(columns, emptyColumn(v, len(sets)))
			}
			// A value of the other type stays missing, as it does in a rule.
			if column := columns[place]; column.Texts != nil {
				column.Texts[instance] = v.Text
			} else if !v.IsText() {
				column.Numbers[instance] = v.Number
			}
		}
	}
	return columns
}

func emptyColumn(first Value, instances int) tuner.Feature {
	if first.IsText() {
		return tuner.Feature{Name: first.Name, Texts: make([]string, instances)}
	}
	return tuner.Feature{Name: first.Name, Numbers: slices.Repeat([]float64{math.NaN()}, instances)}
}
