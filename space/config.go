package space

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"racetune/internal/base/rexpr"
)

// Setting is the value of one parameter, as text.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Config gives a value to each active parameter of a space.
//
// Float, Int, Bool and Text return the zero value for an inactive parameter,
// and panic on a name that the space does not have.
type Config struct {
	space  *Space
	values []float64 // NaN where inactive
}

// IsZero reports whether c is the zero Config, which belongs to no space.
func (c Config) IsZero() bool { return c.space == nil }

// Active reports whether the parameter exists and its condition holds.
func (c Config) Active(name string) bool {
	if c.IsZero() {
		return false
	}
	i, ok := c.space.index[name]
	return ok && !math.IsNaN(c.values[i])
}

func (c Config) lookUp(name string) (d *dimension, x float64, active bool) {
	i, err := c.space.find(name)
	if err != nil {
		panic(fmt.Sprintf("space: %v", err))
	}
	return &c.space.dims[i], c.values[i], !math.IsNaN(c.values[i])
}

// Text returns a value as a program would be given it.
func (c Config) Text(name string) string {
	if d, x, active := c.lookUp(name); active {
		return d.format(x)
	}
	return ""
}

// Float returns a number. A choice is read as a number, and is NaN if it is none.
func (c Config) Float(name string) float64 {
	switch d, x, active := c.lookUp(name); {
	case !active:
		return 0
	case d.Numeric():
		return x
	case d.Kind == Boolean:
		return rexpr.Bool(c.Bool(name)).Float()
	default:
		return rexpr.Text(d.format(x)).Float()
	}
}

// Int returns [Config.Float] without its fraction.
func (c Config) Int(name string) int { return int(c.Float(name)) }

// Bool reports whether the value is "true".
func (c Config) Bool(name string) bool { return c.Text(name) == "true" }

// Unit returns the point of the unit cube that [Space.FromUnit] maps to c,
// with NaN for inactive parameters.
func (c Config) Unit() []float64 {
	u := make([]float64, len(c.values))
	for i, x := range c.values {
		if u[i] = x; !math.IsNaN(x) {
			d := &c.space.dims[i]
			low, high := d.bounds(c.values)
			u[i] = d.toUnit(x, low, high)
		}
	}
	return u
}

// Settings returns the active parameters in the order they were declared.
func (c Config) Settings() []Setting {
	settings := make([]Setting, 0, len(c.values))
	for i, x := range c.values {
		if !math.IsNaN(x) {
			d := &c.space.dims[i]
			settings = append(settings, Setting{d.Name, d.format(x)})
		}
	}
	return settings
}

// With returns c with one value changed. Parameters that become active take their defaults.
func (c Config) With(name, value string) (Config, error) {
	return c.space.Parse(append(c.Settings(), Setting{name, value}))
}

// Key is equal for two configurations exactly when their settings are.
func (c Config) Key() string { return c.String() }

// String returns the settings as name=value, separated by blanks.
func (c Config) String() string {
	var b strings.Builder
	for i, s := range c.Settings() {
		if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(quoteIfNeeded(s.Name))
		b.WriteByte('=')
		b.WriteString(quoteIfNeeded(s.Value))
	}
	return b.String()
}

func quoteIfNeeded(s string) string {
	if s == "" || strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r == '=' || r == '"' || r > '~' }) {
		return strconv.Quote(s)
	}
	return s
}
