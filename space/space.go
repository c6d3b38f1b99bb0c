// Package space describes what can be tuned: parameters, the conditions under
// which they are active, and the combinations that are forbidden.
//
// Conditions, dependent bounds and forbidden rules are expressions such as
//
//	restarts == "luby" && unit > 10
//	heuristic in ["vsids", "chb"]
//
// The language is the part of R that irace uses, so R's spellings (%in%, c(),
// &, |) work too. A name with unusual characters goes in `backquotes`. An
// inactive parameter is NA, and a condition or rule that comes out NA does not hold.
//
// A Space and a Config never change, and are safe for concurrent use.
package space

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
)

// MaxParams is the most parameters that a space can have.
const MaxParams = 10_000

// maxFaults ends the checks early, since each fault may cost a search for the nearest name.
const maxFaults = 100

// Space is a set of parameters with its forbidden rules. Make one with [New] or [Union].
type Space struct {
	dims      []dimension
	index     map[string]int
	order     []int // every parameter comes after those it depends on
	forbidden []string
	rules     []rexpr.Func
	families  []Family
	work      int // roughly, the steps that checking one configuration takes
}

// dimension is a parameter ready for use. Its values are numbers, or positions in Values.
type dimension struct {
	Param
	fallback        float64 // the default, or NaN
	when, low, high rexpr.Func
	boundedBy       []int
	parents         []int
	choices         []rexpr.Value // Values as expressions see them
}

// Fault is one thing wrong with the arguments of [New], which joins all that it finds.
type Fault struct {
	Param  int // position of the parameter at fault, or -1
	Rule   int // position of the forbidden rule at fault, or -1
	Reason string
}

// Error returns the reason.
func (f *Fault) Error() string { return f.Reason }

// New checks the parameters and forbidden rules and returns their space.
func New(params []Param, forbidden ...string) (*Space, error) {
	if len(params) > MaxParams {
		reason := fmt.Sprintf("there are more parameters than the limit of %d", MaxParams)
		return nil, errors.Join(&Fault{Param: MaxParams, Rule: -1, Reason: reason})
	}
	s := &Space{dims: make([]dimension, len(params)), index: make(map[string]int, len(params)), forbidden: slices.Clone(forbidden)}
	var faults []error
	blame := func(i int, err error) {
		if err != nil {
			faults = append(faults, &Fault{Param: i, Rule: -1, Reason: fmt.Sprintf("parameter %s: %v", params[i].Name, err)})
		}
	}
	for i, p := range params {
		blame(i, s.declare(i, p))
	}
	for i := 0; i < len(s.dims) && len(faults) < maxFaults; i++ {
		blame(i, s.link(&s.dims[i]))
	}
	for i, rule := range forbidden {
		if len(faults) >= maxFaults {
			break
		}
		f, _, err := s.compile(rule)
		if err == nil && f == nil {
			err = errors.New("it is empty")
		}
		if err != nil {
			faults = append(faults, &Fault{Param: -1, Rule: i, Reason: fmt.Sprintf("forbidden rule %.80q: %v", rule, err)})
		}
		s.rules = append(s.rules, f)
	}
	blame(s.sort())
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return s, nil
}

func (s *Space) declare(i int, p Param) error {
	p.Values = slices.Clone(p.Values)
	if p.Kind == Boolean && len(p.Values) == 0 {
		p.Values = []string{"false", "true"}
	}
	d := &s.dims[i]
	d.Param, d.fallback = p, math.NaN()
	if _, taken := s.index[p.Name]; taken {
		return errors.New("it is declared twice")
	}
	s.index[p.Name] = i
	if err := p.check(); err != nil {
		return err
	}
	return d.readDefault()
}

func (d *dimension) readDefault() (err error) {
	switch {
	case d.Default != "" || slices.Contains(d.Values, ""):
		if d.fallback, err = d.parse(d.Default); err != nil {
			return fmt.Errorf("its default %w", err)
		}
		if d.Numeric() && !d.dependent() && (d.fallback < d.Low || d.fallback > d.High) {
			return fmt.Errorf("its default %s is outside %s", d.Default, d.Domain())
		}
	case d.Fixed() && d.Numeric():
		d.fallback = d.Low
	case d.Fixed():
		d.fallback = 0
	}
	return nil
}

// link compiles the expressions of d and notes what they depend on.
func (s *Space) link(d *dimension) (err error) {
	var inLow, inHigh []int
	if d.when, d.parents, err = s.compile(d.When); err != nil {
		return fmt.Errorf("in its condition, %w", err)
	}
	if d.low, inLow, err = s.compile(d.LowExpr); err != nil {
		return fmt.Errorf("in its lower bound, %w", err)
	}
	if d.high, inHigh, err = s.compile(d.HighExpr); err != nil {
		return fmt.Errorf("in its upper bound, %w", err)
	}
	d.boundedBy = slices.Concat(inLow, inHigh)
	d.parents = append(d.parents, d.boundedBy...)
	return nil
}

// compile returns nil for an empty source.
func (s *Space) compile(source string) (f rexpr.Func, reads []int, err error) {
	if source == "" {
		return nil, nil, nil
	}
	s.work += 1 + len(source)/8
	e, err := rexpr.Parse(source)
	if err != nil {
		return nil, nil, err
	}
	f, err = e.Compile(func(name string) (rexpr.Func, error) {
		i, err := s.find(name)
		if err != nil {
			return nil, err
		}
		reads = append(reads, i)
		return s.dims[i].reader(i), nil
	})
	return f, reads, err
}

func (d *dimension) reader(i int) rexpr.Func {
	if d.Numeric() {
		return func(values []float64) rexpr.Value { return rexpr.Number(values[i]) }
	}
	if d.choices == nil {
		for _, v := range d.Values {
			choice := rexpr.Text(v)
			if d.Kind == Boolean {
				choice = rexpr.Bool(v == "true")
			}
			d.choices = append(d.choices, choice)
		}
	}
	return func(values []float64) rexpr.Value {
		if math.IsNaN(values[i]) {
			return rexpr.Value{}
		}
		return d.choices[int(values[i])]
	}
}

func (s *Space) find(name string) (int, error) {
	if i, ok := s.index[name]; ok {
		return i, nil
	}
	names := make([]string, len(s.dims))
	for i := range s.dims {
		names[i] = s.dims[i].Name
	}
	return 0, fmt.Errorf("there is no parameter %q%s", name, input.Suggest(name, names))
}

// sort fills s.order, or returns a parameter that lies on a cycle.
func (s *Space) sort() (culprit int, err error) {
	const unseen, open, placed = 0, 1, 2
	state := make([]int, len(s.dims))
	var visit func(i int)
	visit = func(i int) {
		if state[i] == open && err == nil {
			culprit, err = i, errors.New("it depends on itself through a cycle of conditions or bounds")
		}
		if state[i] != unseen {
			return
		}
		state[i] = open
		for _, parent := range s.dims[i].parents {
			visit(parent)
		}
		state[i] = placed
		s.order = append(s.order, i)
	}
	for i := range s.dims {
		visit(i)
	}
	return culprit, err
}

// Params returns a copy of the parameters, in the order they were declared.
func (s *Space) Params() []Param {
	params := make([]Param, len(s.dims))
	for i := range s.dims {
		params[i] = s.dims[i].Param
		params[i].Values = slices.Clone(params[i].Values)
	}
	return params
}

// Forbidden returns the forbidden rules.
func (s *Space) Forbidden() []string { return slices.Clone(s.forbidden) }

// Index returns the position of a parameter in [Space.Params] and [Config.Unit].
func (s *Space) Index(name string) (int, bool) {
	i, ok := s.index[name]
	return i, ok
}
