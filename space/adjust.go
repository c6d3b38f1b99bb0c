package space

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Range is a new domain for a parameter: either Values or, if there are none, Low and High.
type Range struct {
	// Low and High narrow or widen a Real or an Integer.
	Low, High float64
	// Values are the choices to keep. A single value fixes a parameter of any kind.
	Values []string
}

// Adjust returns a copy of s in which one parameter has another domain.
// A default outside the new domain moves into it.
func (s *Space) Adjust(name string, r Range) (*Space, error) {
	i, err := s.find(name)
	if err != nil {
		return nil, err
	}
	if s.families != nil {
		return s.adjustFamily(name, r)
	}
	params := s.Params()
	if params[i].Numeric() {
		params[i], err = s.dims[i].withBounds(r)
	} else {
		params[i], err = s.dims[i].withValues(r.Values)
	}
	if err != nil {
		return nil, fmt.Errorf("parameter %s: %w", name, err)
	}
	return New(params, s.forbidden...)
}

func (s *Space) adjustFamily(name string, r Range) (_ *Space, err error) {
	families := s.Families()
	for i, f := range families {
		own, prefixed := strings.CutPrefix(name, f.qualify(""))
		if _, known := f.Space.index[own]; prefixed && known {
			if families[i].Space, err = f.Space.Adjust(own, r); err != nil {
				return nil, err
			}
			return Union(families...)
		}
	}
	choice, err := s.dims[0].withValues(r.Values)
	if err != nil {
		return nil, fmt.Errorf("parameter %s: %w", name, err)
	}
	return Union(slices.DeleteFunc(families, func(f Family) bool { return !slices.Contains(choice.Values, f.Name) })...)
}

func (d *dimension) withBounds(r Range) (p Param, err error) {
	p = d.Param
	p.Low, p.High, p.LowExpr, p.HighExpr = r.Low, r.High, "", ""
	if len(r.Values) > 1 {
		return p, fmt.Errorf("kind %v takes two bounds or one value, not a list", p.Kind)
	}
	if len(r.Values) == 1 {
		if p.Low, err = p.parse(r.Values[0]); err != nil {
			return p, err
		}
		p.High, p.Log = p.Low, false
	}
	if !math.IsNaN(d.fallback) {
		p.Default = formatNumber(d.clamp(d.fallback, p.Low, p.High))
	}
	return p, nil
}

func (d *dimension) withValues(values []string) (Param, error) {
	p := d.Param
	if len(values) == 0 {
		return p, fmt.Errorf("kind %v takes some of the values %s, not bounds", p.Kind, p.Domain())
	}
	kept := make([]bool, len(d.Values))
	for _, v := range values {
		x, err := d.parse(v)
		if err != nil {
			return p, err
		}
		kept[int(x)] = true
	}
	p.Values = nil
	for i, v := range d.Values {
		if kept[i] {
			p.Values = append(p.Values, v)
		}
	}
	if !math.IsNaN(d.fallback) && !kept[int(d.fallback)] {
		p.Default = p.Values[0]
	}
	return p, nil
}
