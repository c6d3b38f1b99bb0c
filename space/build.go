package space

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"racetune/internal/base/rexpr"
)

// ErrForbidden is wrapped by the error for a configuration that a rule forbids.
var ErrForbidden = errors.New("the configuration is forbidden")

var errEmptyRange = errors.New("its bounds leave no value")

// bounds returns the range of a numeric parameter, given the values of those it depends on.
func (d *dimension) bounds(values []float64) (low, high float64) {
	low, high = d.Low, d.High
	if d.low != nil {
		low = d.tidy(d.low(values))
	}
	if d.high != nil {
		high = d.tidy(d.high(values))
	}
	return low, high
}

// tidy makes a computed bound a value that the parameter can take.
func (d *dimension) tidy(bound rexpr.Value) float64 {
	if d.Kind == Integer {
		return math.Trunc(bound.Float())
	}
	return rexpr.Significant(bound.Float())
}

func (d *dimension) active(values []float64) bool {
	for _, i := range d.boundedBy {
		if math.IsNaN(values[i]) {
			return false
		}
	}
	return d.when == nil || d.when(values).IsTrue()
}

// chooser gives the value of the active parameter at position i.
type chooser func(i int, low, high float64) (float64, error)

// assign chooses a value for each active parameter, parents first. On failure it says at which one.
func (s *Space) assign(choose chooser) (values []float64, at int, err error) {
	values = make([]float64, len(s.dims))
	for _, i := range s.order {
		d := &s.dims[i]
		if !d.active(values) {
			values[i] = math.NaN()
			continue
		}
		low, high := d.bounds(values)
		if width := high - low; d.Numeric() && (width < 0 || math.IsNaN(width) || math.IsInf(width, 0)) {
			return nil, i, errEmptyRange
		}
		if values[i], err = choose(i, low, high); err != nil {
			return nil, i, err
		}
	}
	return values, 0, nil
}

// brokenRule returns the first forbidden rule that holds, or -1.
func (s *Space) brokenRule(values []float64) int {
	for i, rule := range s.rules {
		if rule(values).IsTrue() {
			return i
		}
	}
	return -1
}

// FromUnit returns the configuration at a point of the unit cube, which has one
// coordinate for each parameter. Choice i of n covers [i/n, (i+1)/n). A coordinate
// outside [0, 1] counts as the nearer end, and NaN as the default, or else the middle.
// It reports false if the configuration is forbidden.
func (s *Space) FromUnit(u []float64) (Config, bool) {
	values, _, err := s.assign(func(i int, low, high float64) (float64, error) {
		d := &s.dims[i]
		switch {
		case !math.IsNaN(u[i]):
			return d.fromUnit(min(max(u[i], 0), 1), low, high), nil
		case !math.IsNaN(d.fallback):
			return d.clamp(d.fallback, low, high), nil
		default:
			return d.fromUnit(0.5, low, high), nil
		}
	})
	if err != nil || s.brokenRule(values) >= 0 {
		return Config{}, false
	}
	return Config{s, values}, true
}

// Sample draws a configuration that is not forbidden, evenly on each parameter's scale.
func (s *Space) Sample(rng *rand.Rand) (Config, error) {
	tries := min(100_000, 100+50_000_000/(1+len(s.dims)+s.work))
	u := make([]float64, len(s.dims))
	for range tries {
		for i := range u {
			u[i] = rng.Float64()
		}
		if c, ok := s.FromUnit(u); ok {
			return c, nil
		}
	}
	return Config{}, fmt.Errorf("all of %d random configurations were forbidden; loosen the forbidden rules or the dependent bounds", tries)
}

// Default returns the configuration of all defaults. It reports false if an active
// parameter has no default, or if that configuration is forbidden.
func (s *Space) Default() (Config, bool) {
	c, err := s.Parse(nil)
	return c, err == nil
}

// Parse returns the configuration with the given settings. Parameters that are left
// out take their defaults, and settings of inactive parameters are dropped. An unknown
// name, a value outside its domain and a forbidden result are errors.
func (s *Space) Parse(settings []Setting) (Config, error) { return s.parse(settings, false) }

// Closest is like [Space.Parse], but moves a number outside its range to the nearer
// bound and replaces a value that is not on offer by the default. It carries
// settings over into a space that was narrowed.
func (s *Space) Closest(settings []Setting) (Config, error) { return s.parse(settings, true) }

func (s *Space) parse(settings []Setting, lenient bool) (Config, error) {
	given := make(map[int]string, len(settings))
	for _, setting := range settings {
		i, err := s.find(setting.Name)
		if err != nil {
			return Config{}, err
		}
		given[i] = setting.Value
	}
	values, at, err := s.assign(func(i int, low, high float64) (float64, error) {
		d := &s.dims[i]
		text, ok := given[i]
		if !ok {
			return d.defaultIn(low, high)
		}
		x, err := d.parse(text)
		switch {
		case err != nil && lenient:
			return d.defaultIn(low, high)
		case err == nil && !lenient && x != d.clamp(x, low, high):
			return 0, fmt.Errorf("%s is outside [%s, %s]", text, formatNumber(low), formatNumber(high))
		}
		return d.clamp(x, low, high), err
	})
	if err != nil {
		return Config{}, fmt.Errorf("parameter %s: %w", s.dims[at].Name, err)
	}
	if i := s.brokenRule(values); i >= 0 {
		return Config{}, fmt.Errorf("%w by the rule %s", ErrForbidden, s.forbidden[i])
	}
	return Config{s, values}, nil
}

func (d *dimension) defaultIn(low, high float64) (float64, error) {
	if math.IsNaN(d.fallback) {
		return 0, errors.New("it is active and has no default, so it needs a value")
	}
	return d.clamp(d.fallback, low, high), nil
}

func (d *dimension) clamp(x, low, high float64) float64 {
	if !d.Numeric() {
		return x
	}
	return min(max(x, low), high)
}
