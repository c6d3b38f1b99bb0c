package space

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
)

// Kind is the type of a parameter.
type Kind int

// The kinds of parameter. The values of an Ordinal have an order; those of a Categorical have none.
const (
	Real Kind = iota
	Integer
	Categorical
	Ordinal
	Boolean
)

var kindNames = []string{"real", "integer", "categorical", "ordinal", "boolean"}

// String returns the name of k in lower case.
func (k Kind) String() string {
	if k < Real || k > Boolean {
		return "kind " + strconv.Itoa(int(k))
	}
	return kindNames[k]
}

// MarshalText writes the name of k.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads the name of a kind, in any letter case.
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("unknown kind %q; use one of %s", text, strings.Join(kindNames, ", "))
	}
	*k = Kind(i)
	return nil
}

// Param declares one parameter.
type Param struct {
	Name string `json:"name"`
	Help string `json:"help,omitempty"`
	Kind Kind   `json:"kind"`

	// Low and High are the inclusive bounds of a Real or an Integer.
	Low  float64 `json:"low,omitempty"`
	High float64 `json:"high,omitempty"`
	// LowExpr and HighExpr replace Low and High by expressions over other parameters.
	// The parameter is inactive whenever one of those is.
	LowExpr  string `json:"low_expr,omitempty"`
	HighExpr string `json:"high_expr,omitempty"`
	// Log searches a Real or an Integer on a logarithmic scale, which may start at 0.
	Log bool `json:"log,omitempty"`
	// Digits is the number of decimals to which a proposed Real is rounded.
	// With 0 it is rounded to about a millionth of its range.
	Digits int `json:"digits,omitempty"`

	// Values are the choices of a Categorical or an Ordinal. A Boolean gets "false" and "true".
	Values []string `json:"values,omitempty"`

	// Default is the value to start from. Empty means none, unless "" is one of the Values.
	Default string `json:"default,omitempty"`
	// When is the condition under which the parameter is active. Empty means always.
	When string `json:"when,omitempty"`
}

// Numeric reports whether p has bounds, not a list of values.
func (p Param) Numeric() bool { return p.Kind == Real || p.Kind == Integer }

// Fixed reports whether p can take one value only.
func (p Param) Fixed() bool {
	if p.Numeric() {
		return p.Low == p.High && !p.dependent()
	}
	return len(p.Values) == 1
}

// Domain describes the values of p, such as "[1, 100] log" or "{a, b}".
func (p Param) Domain() string {
	if !p.Numeric() {
		return "{" + strings.Join(p.Values, ", ") + "}"
	}
	domain := "[" + describeBound(p.LowExpr, p.Low) + ", " + describeBound(p.HighExpr, p.High) + "]"
	if p.Log {
		domain += " log"
	}
	return domain
}

func describeBound(expression string, x float64) string {
	if expression != "" {
		return expression
	}
	return formatNumber(x)
}

func (p Param) dependent() bool { return p.LowExpr != "" || p.HighExpr != "" }

// maxExact is the size up to which a float64 holds every integer.
const maxExact = 1 << 53

func (p Param) check() error {
	switch {
	case p.Name == "":
		return errors.New("it has no name")
	case p.Kind < Real || p.Kind > Boolean:
		return fmt.Errorf("unknown %v", p.Kind)
	case p.Numeric():
		return p.checkBounds()
	default:
		return p.checkValues()
	}
}

func (p Param) checkBounds() error {
	whole := func(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= maxExact }
	switch width := p.High - p.Low; {
	case len(p.Values) > 0:
		return fmt.Errorf("kind %v takes bounds, not a list of values", p.Kind)
	case math.IsNaN(width) || math.IsInf(width, 0):
		return errors.New("its bounds must be finite numbers")
	case p.Kind == Integer && (!whole(p.Low) || !whole(p.High)):
		return errors.New("its bounds must be whole numbers, at most 2^53 in size")
	case p.Digits < 0 || p.Digits > 15:
		return errors.New("its digits must be between 0 and 15")
	case p.dependent() && p.Log:
		return errors.New("a log scale cannot have bounds that depend on other parameters")
	case !p.dependent() && width < 0:
		return fmt.Errorf("its lower bound %v is above its upper bound %v", p.Low, p.High)
	case p.Log && p.Low < 0:
		return errors.New("a log scale needs bounds of 0 or more")
	}
	return nil
}

func (p Param) checkValues() error {
	if len(p.Values) == 0 {
		return errors.New("it has no values")
	}
	if p.Log || p.dependent() {
		return fmt.Errorf("kind %v takes a list of values, not bounds or a log scale", p.Kind)
	}
	seen := make(map[string]bool, len(p.Values))
	for _, v := range p.Values {
		if seen[v] {
			return fmt.Errorf("the value %q is listed twice", v)
		}
		if p.Kind == Boolean && v != "false" && v != "true" {
			return fmt.Errorf("a boolean cannot take the value %q", v)
		}
		seen[v] = true
	}
	return nil
}

// parse reads a number, or finds the position of a choice. It does not check bounds.
func (p Param) parse(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	isNumber := err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
	switch {
	case p.Numeric() && !isNumber:
		return 0, fmt.Errorf("%q is not a number", text)
	case p.Kind == Integer && x != math.Trunc(x):
		return 0, fmt.Errorf("%s is not a whole number", text)
	case p.Numeric():
		return x, nil
	}
	if b, err := input.ParseBool(text); err == nil && p.Kind == Boolean {
		text = strconv.FormatBool(b)
	}
	i := slices.Index(p.Values, text)
	if i < 0 && isNumber { // a table may have stored the choice "1.0" as the number 1
		i = slices.IndexFunc(p.Values, func(v string) bool {
			y, err := strconv.ParseFloat(v, 64)
			return err == nil && x == y
		})
	}
	if i < 0 {
		return 0, fmt.Errorf("%q is not one of %s", text, p.Domain())
	}
	return float64(i), nil
}

func (p Param) format(x float64) string {
	if p.Numeric() {
		return formatNumber(x)
	}
	return p.Values[int(x)]
}

// formatNumber uses no exponent, which many programs cannot read.
func formatNumber(x float64) string {
	if x == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
