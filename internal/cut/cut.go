// Package cut lists the ways in which one readable condition on one feature can
// divide a set of instances. Learned classes and the rules of folder classes
// are both made of these.
package cut

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// Column is one feature of every instance: Numbers (NaN where missing) or Texts ("" where missing).
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// Condition compares a feature with Number or, in a column of texts, with Text.
type Condition struct {
	Feature string
	Op      string
	Number  float64
	Text    string
}

// A Cut is a condition on a column.
type Cut struct {
	Condition
	Column int // its place among the columns; an earlier one is simpler
}

// Columns are the features of a job.
type Columns []Column

// Holds reports whether an instance meets the cut. A missing value meets none.
func (columns Columns) Holds(c Cut, instance int) bool {
	column := &columns[c.Column]
	if column.Texts != nil {
		text := column.Texts[instance]
		return text != "" && (text == c.Text) == (c.Op == "==")
	}
	switch x := column.Numbers[instance]; c.Op {
	case "<":
		return x < c.Number
	case "<=":
		return x <= c.Number
	case ">":
		return x > c.Number
	case ">=":
		return x >= c.Number
	case "==":
		return x == c.Number
	default:
		return x != c.Number && !math.IsNaN(x)
	}
}

// Divide sorts instances into those that meet the cut and the rest.
func (columns Columns) Divide(c Cut, instances []int) (in, out []int) {
	for _, i := range instances {
		if columns.Holds(c, i) {
			in = append(in, i)
		} else {
			out = append(out, i)
		}
	}
	return in, out
}

// Opposite holds exactly where c does not, except on a missing value.
func (c Cut) Opposite() Cut {
	c.Op = opposites[c.Op]
	return c
}

var opposites = map[string]string{"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}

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

// Below returns a cut that low meets and high does not, at the roundest number near their middle.
func (columns Columns) Below(column int, low, high float64) Cut {
	c := Cut{Column: column, Condition: Condition{Feature: columns[column].Name, Op: "<"}}
	if c.Number = Round(low, high); c.Number == low {
		c.Op = "<="
	}
	return c
}

// Equal returns the cut that is met by the value which the instance has.
func (columns Columns) Equal(column, instance int) Cut {
	c := Cut{Column: column, Condition: Condition{Feature: columns[column].Name, Op: "=="}}
	if texts := columns[column].Texts; texts != nil {
		c.Text = texts[instance]
	} else {
		c.Number = columns[column].Numbers[instance]
	}
	return c
}

// Round returns a round threshold between two values. Zero beats all others, as
// "none or some" is the plainest cut, and between neighbouring whole numbers it
// is the higher. Otherwise it keeps clear of both values, so that a new instance
// close to one of them falls on the same side.
func Round(low, high float64) float64 {
	switch {
	case low <= 0 && high >= 0:
		return 0
	case high-low == 1 && low == math.Trunc(low):
		return high
	case high < 0:
		return -Round(-high, -low)
	}
	// Sizes and weights span orders of magnitude, so the middle is the geometric one.
	at := func(share float64) float64 { return math.Exp((1-share)*math.Log(low) + share*math.Log(high)) }
	from, middle, to := at(0.15), at(0.5), at(0.85)
	if high < 1.1*low { // no room to keep clear
		from, to = low, high
	}
	for digits := range 15 {
		round, err := strconv.ParseFloat(strconv.FormatFloat(middle, 'e', digits, 64), 64)
		if err == nil && round >= from && round <= to && round > low && round <= high {
			return round
		}
	}
	return high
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
