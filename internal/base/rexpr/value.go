// Package rexpr is the language of conditions, dependent bounds and forbidden
// rules: the part of R that irace files use, with R's coercions and its
// three-valued logic, plus `x in [a, b]`, true, false and `backquoted names`.
//
// A general expression library cannot serve here, because which parameters are
// active depends on how R treats NA and how it compares text with numbers.
package rexpr

import (
	"math"
	"strconv"
	"strings"
)

type kind uint8

const (
	missing kind = iota
	logical
	number
	text
)

// Value is a number, a text, a truth value or NA. The zero Value is NA.
type Value struct {
	kind kind
	num  float64 // NaN for a text that is no number
	text string  // unset for a number
}

// Number returns x as a Value. NaN is NA.
func Number(x float64) Value {
	if math.IsNaN(x) {
		return Value{}
	}
	return Value{kind: number, num: x}
}

// Text returns s as a Value.
func Text(s string) Value {
	x, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
	if err != nil {
		x = math.NaN()
	}
	return Value{kind: text, num: x, text: s}
}

// Bool returns a truth value that equals the text "true" or "false".
func Bool(b bool) Value {
	v := truth(b)
	v.text = strconv.FormatBool(b)
	return v
}

func truth(b bool) Value {
	if b {
		return Value{kind: logical, num: 1, text: "TRUE"}
	}
	return Value{kind: logical, text: "FALSE"}
}

// IsNA reports whether v is missing.
func (v Value) IsNA() bool { return v.kind == missing }

// IsTrue reports whether v holds. NA does not.
func (v Value) IsTrue() bool { return v.kind != missing && v.num != 0 && !math.IsNaN(v.num) }

func (v Value) isFalse() bool { return v.kind != missing && v.num == 0 }

// Float returns v as a number, or NaN if it is none.
func (v Value) Float() float64 {
	if v.kind == missing {
		return math.NaN()
	}
	return v.num
}

// String returns v as R's as.character would.
func (v Value) String() string {
	switch v.kind {
	case missing:
		return "NA"
	case number:
		return formatLikeR(v.num)
	default:
		return v.text
	}
}

// Significant rounds x to the 15 digits that R prints, so that 3*0.1 is 0.3.
func Significant(x float64) float64 {
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64); err == nil {
		return rounded
	}
	return x
}

// formatLikeR keeps 15 significant digits, and uses an exponent when that is shorter.
func formatLikeR(x float64) string {
	if math.IsInf(x, 0) {
		return strings.TrimPrefix(strconv.FormatFloat(x, 'f', 0, 64), "+")
	}
	if x == math.Trunc(x) && math.Abs(x) < 1e5 {
		return strconv.Itoa(int(x))
	}
	x = Significant(x)
	fixed, scientific := strconv.FormatFloat(x, 'f', -1, 64), strconv.FormatFloat(x, 'e', -1, 64)
	if len(scientific) < len(fixed) {
		return scientific
	}
	return fixed
}

// order compares two values that are not NA. As in R, one text makes it a comparison of texts.
func order(a, b Value) int {
	switch {
	case a.kind == text || b.kind == text:
		return strings.Compare(a.String(), b.String())
	case a.num < b.num:
		return -1
	case a.num > b.num:
		return 1
	default:
		return 0
	}
}
