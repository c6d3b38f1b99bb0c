package features

import "cmp"

// A Condition compares a feature with Number or, for a text feature, with Text.
type Condition struct {
	Feature string
	Op      string // one of < <= > >= == !=
	Number  float64
	Text    string
}

// Holds reports whether a value of the feature meets the condition.
func (c Condition) Holds(v Value) bool {
	if v.IsText() {
		return compare(v.Text, c.Op, c.Text)
	}
	return compare(v.Number, c.Op, c.Number)
}

func compare[T cmp.Ordered](a T, op string, b T) bool {
	switch op {
	case "==":
		return a == b
	case "!=":
		return a != b
	case "<":
		return a < b
	case "<=":
		return a <= b
	case ">":
		return a > b
	default:
		return a >= b
	}
}
