package features

import (
	"cmp"
	"math"
	"slices"
)

// Column is one feature of every instance: Numbers (NaN where missing) or Texts ("" where missing).
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// Complete reports whether every one of the instances has a value in the column.
func (c *Column) Complete(instances []int) bool {
	return !slices.ContainsFunc(instances, c.Missing)
}

// Missing reports whether an instance has no value.
func (c *Column) Missing(instance int) bool {
	if c.Texts != nil {
		return c.Texts[instance] == ""
	}
	return math.IsNaN(c.Numbers[instance])
}

// Sorted lists the instances that have a value, lowest value first.
func (c *Column) Sorted(instances []int) []int {
	sorted := slices.DeleteFunc(slices.Clone(instances), c.Missing)
	slices.SortStableFunc(sorted, c.Compare)
	return sorted
}

// Compare orders two instances by their values.
func (c *Column) Compare(i, j int) int {
	if c.Texts != nil {
		return cmp.Compare(c.Texts[i], c.Texts[j])
	}
	return cmp.Compare(c.Numbers[i], c.Numbers[j])
}

// Same reports whether two instances have the same value.
func (c *Column) Same(i, j int) bool { return c.Compare(i, j) == 0 }

// largestCategory bounds the whole numbers that name a kind, as a clause length does, and not a size.
const largestCategory = 10

// Discrete reports whether an instance's value is one that a rule may test for equality.
func (c *Column) Discrete(instance int) bool {
	if c.Texts != nil {
		return true
	}
	x := c.Numbers[instance]
	return x == math.Trunc(x) && x >= 0 && x <= largestCategory
}

// At returns an instance's value, and false if it has none.
func (c *Column) At(instance int) (Value, bool) {
	if c.Texts != nil {
		return Value{Name: c.Name, Text: c.Texts[instance]}, !c.Missing(instance)
	}
	return Value{Name: c.Name, Number: c.Numbers[instance]}, !c.Missing(instance)
}

// Columns lays the sets out by feature, in order of first appearance. It returns nil if they are all empty.
func Columns(sets []Set) []Column {
	var columns []Column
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

func emptyColumn(first Value, instances int) Column {
	if first.IsText() {
		return Column{Name: first.Name, Texts: make([]string, instances)}
	}
	return Column{Name: first.Name, Numbers: slices.Repeat([]float64{math.NaN()}, instances)}
}
