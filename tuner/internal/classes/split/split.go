package split

import (
	"math"
	"strconv"

	"racetune/internal/scenario/features"
)

// A Split is a condition on a column.
type Split struct {
	features.Condition
	Column int // its place among the columns; an earlier one is simpler
}

// Columns are the features of a job.
type Columns []features.Column

// Holds reports whether an instance meets the split. A missing value meets none.
func (columns Columns) Holds(c Split, instance int) bool {
	value, known := columns[c.Column].At(instance)
	return known && c.Holds(value)
}

// Divide sorts instances into those that meet the split and the rest.
func (columns Columns) Divide(c Split, instances []int) (in, out []int) {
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
func (c Split) Opposite() Split {
	c.Op = opposites[c.Op]
	return c
}

var opposites = map[string]string{"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}

// Below returns a split that low meets and high does not, at the roundest number near their middle.
func (columns Columns) Below(column int, low, high float64) Split {
	c := Split{Column: column, Condition: features.Condition{Feature: columns[column].Name, Op: "<"}}
	if c.Number = Round(low, high); c.Number == low {
		c.Op = "<="
	}
	return c
}

// Equal returns the split that is met by the value which the instance has.
func (columns Columns) Equal(column, instance int) Split {
	c := Split{Column: column, Condition: features.Condition{Feature: columns[column].Name, Op: "=="}}
	if texts := columns[column].Texts; texts != nil {
		c.Text = texts[instance]
	} else {
		c.Number = columns[column].Numbers[instance]
	}
	return c
}

// Round returns a round threshold between two values. Zero beats all others, as
// "none or some" is the plainest split, and between neighbouring whole numbers it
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
	from, middle, to := at(clearance), at(0.5), at(1-clearance)
	if high < narrowGap*low { // no room to keep clear
		from, to = low, high
	}
	for digits := range maxDigits {
		round, err := strconv.ParseFloat(strconv.FormatFloat(middle, 'e', digits, 64), 64)
		if err == nil && round >= from && round <= to && round > low && round <= high {
			return round
		}
	}
	return high
}
