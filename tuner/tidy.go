package tuner

import (
	"math"
	"slices"
	"strconv"

	"racetune/space"
)

// tidy puts each parameter back to its preferred value, or else rounds it to
// the fewest digits, as far as the model sees no loss that matters.
func (b *belief) tidy(e entry) entry {
	mean := b.model.Mean()
	change := func(name, value string, tolerance float64) bool {
		c, err := e.config.With(name, value)
		if err != nil || mean.At(c.Unit())-mean.At(e.point) > tolerance {
			return false
		}
		e = entryOf(c)
		return true
	}
	for i, p := range b.Space.Params() {
		if math.IsNaN(e.point[i]) || e.point[i] == b.homes[i] {
			continue
		}
		if home, ok := b.homeValue(e, i, p); ok && (change(p.Name, home, k.Tidy) || b.idle(e, i, p) && change(p.Name, home, 25*k.Tidy)) {
			continue
		}
		for digits := 1; p.Numeric() && digits < 6; digits++ {
			if change(p.Name, rounded(e.config.Float(p.Name), digits), k.Tidy/4) {
				break
			}
		}
	}
	return e
}

func (b *belief) homeValue(e entry, i int, p space.Param) (string, bool) {
	x := slices.Clone(e.point)
	x[i] = b.homes[i]
	c, ok := b.Space.FromUnit(x)
	if !ok || math.IsNaN(x[i]) {
		return "", false
	}
	for _, start := range b.Start {
		if start.Active(p.Name) {
			return start.Text(p.Name), true
		}
	}
	return c.Text(p.Name), true
}

// idle reports whether even the worst value of a parameter is within chance of e's.
func (b *belief) idle(e entry, i int, p space.Param) bool {
	mean, steps := b.model.Mean(), len(p.Values)
	if p.Numeric() {
		steps = 6
	}
	worst := e.point
	for step := range steps {
		x := slices.Clone(e.point)
		if x[i] = (float64(step) + 0.5) / float64(steps); mean.At(x) > mean.At(worst) {
			worst = x
		}
	}
	return !b.model.Branches(i) && mean.At(worst)-mean.At(e.point) <= k.A*b.model.Doubt(worst, e.point)
}

// rounded keeps so many significant digits.
func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // cannot fail on its own output
	return strconv.FormatFloat(x, 'f', -1, 64)
}
