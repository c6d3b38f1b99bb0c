package model

import (
	"math"
	"slices"

	"racetune/internal/base/rexpr"
	"racetune/space"
)

// A Point has one coordinate in [0, 1] for each parameter, and NaN where the
// parameter is inactive. It is what [space.Config.Unit] returns.
type Point = []float64

// A Cube is a space as the model sees it.
type Cube struct {
	space *space.Space
	axes  []axis
}

type axis struct {
	unordered bool
	cells     []float64 // the coordinates that exist; nil for a continuous axis
	governs   bool      // a condition or a forbidden rule reads it
	branches  bool      // a condition reads it
	preset    float64   // NaN if there is no preferred value
}

func (a *axis) fixed() bool { return len(a.cells) == 1 }

// snap returns the nearest coordinate that exists.
func (a *axis) snap(u float64) float64 {
	if a.cells == nil {
		return u
	}
	i, _ := slices.BinarySearch(a.cells, u)
	if i == len(a.cells) || i > 0 && u-a.cells[i-1] < a.cells[i]-u {
		i--
	}
	return a.cells[i]
}

// NewCube describes a space. the default holds each parameter's default, or NaN.
func NewCube(s *space.Space, preset Point) *Cube {
	c := &Cube{space: s, axes: make([]axis, len(preset))}
	for j, p := range s.Params() {
		a := &c.axes[j]
		a.unordered = p.Kind == space.Categorical || p.Kind == space.Boolean || len(p.Values) == 2
		a.cells, a.preset = cellsOf(p), preset[j]
		for _, source := range []string{p.When, p.LowExpr, p.HighExpr} {
			for _, parent := range c.readBy(source) {
				parent.governs, parent.branches = true, true
			}
		}
	}
	for _, rule := range s.Forbidden() {
		for _, a := range c.readBy(rule) {
			a.governs = true
		}
	}
	return c
}

func (c *Cube) readBy(source string) []*axis {
	expr, err := rexpr.Parse(source)
	if err != nil { // only an empty source, as the space has compiled the others
		return nil
	}
	var read []*axis
	for _, name := range expr.Names() {
		if j, ok := c.space.Index(name); ok {
			read = append(read, &c.axes[j])
		}
	}
	return read
}

func cellsOf(p space.Param) []float64 {
	var cells []float64
	switch {
	case p.Fixed():
		return []float64{0.5}
	case !p.Numeric():
		for i := range p.Values {
			cells = append(cells, (float64(i)+0.5)/float64(len(p.Values)))
		}
	case p.Kind == space.Integer && p.LowExpr == "" && p.HighExpr == "" && p.High-p.Low < maxCells:
		scale := p.Scale
		for i := range int(p.High-p.Low) + 1 {
			k := p.Low + float64(i)
			cells = append(cells, ((scale(k)+scale(k+1))/2-scale(p.Low))/(scale(p.High+1)-scale(p.Low)))
		}
	}
	return cells
}

// resolve applies conditions and rounding to a full set of coordinates.
func (c *Cube) resolve(u []float64) (Point, bool) {
	config, ok := c.space.FromUnit(u)
	if !ok {
		return nil, false
	}
	return config.Unit(), true
}

// Complete gives the inactive parameters of x their defaults, or the middle.
func (c *Cube) Complete(x Point) []float64 {
	u := slices.Clone(x)
	for j := range u {
		if !active(u[j]) {
			u[j] = c.axes[j].centre()
		}
	}
	return u
}

func (a *axis) centre() float64 {
	if active(a.preset) {
		return a.preset
	}
	return a.snap(0.5)
}

func active(u float64) bool { return !math.IsNaN(u) }

// dimensions counts the active parameters.
func dimensions(x Point) (n int) {
	for _, u := range x {
		if active(u) {
			n++
		}
	}
	return n
}

// DefaultCoordinate locates a parameter's default. It is NaN if there is none,
// or if the parameter's bounds depend on others.
func DefaultCoordinate(p space.Param) float64 {
	if p.LowExpr != "" || p.HighExpr != "" {
		return math.NaN()
	}
	p.When = ""
	if alone, err := space.New([]space.Param{p}); err == nil {
		if c, ok := alone.Default(); ok {
			return c.Unit()[0]
		}
	}
	return math.NaN()
}
