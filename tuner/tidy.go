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
	loss := mean.At(e.point)
	accept := func(c space.Config, tolerance float64) bool {
		simpler := entryOf(c)
		cost := mean.At(simpler.point) - loss
		if cost > tolerance && (cost > 5*tolerance || cost > k.A*b.model.Doubt(simpler.point, e.point)) {
			return false
		}
		e, loss = simpler, loss+cost
		return true
	}
	for i, p := range b.Space.Params() {
		if math.IsNaN(e.point[i]) {
			continue
		}
		if home := b.homes[i]; !math.IsNaN(home) {
			x := slices.Clone(e.point)
			x[i] = home
			if c, ok := b.Space.FromUnit(x); ok && withValue(e.config, p.Name, c.Text(p.Name), accept, k.Tidy) {
				continue
			}
		}
		for digits := 1; p.Numeric() && digits < 6; digits++ {
			if withValue(e.config, p.Name, rounded(e.config.Float(p.Name), digits), accept, k.Tidy/3) {
				break
			}
		}
	}
	return e
}

func withValue(c space.Config, name, value string, accept func(space.Config, float64) bool, tolerance float64) bool {
	changed, err := c.With(name, value)
	return err == nil && accept(changed, tolerance)
}

// rounded keeps so many significant digits.
func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // cannot fail on its own output
	return strconv.FormatFloat(x, 'f', -1, 64)
}
