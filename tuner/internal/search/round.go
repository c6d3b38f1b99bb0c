package search

import (
	"math"
	"strconv"

	"racetune/space"
	"racetune/tuner/internal/model"
)

// round gives each parameter its default, or else the fewest digits, as far as the model sees no loss.
func (b *surrogate) round(x model.Point) entry {
	walk := b.model.Mean().Walk(x, b.rng)
	for i, u := range b.defaults {
		if !math.IsNaN(u) {
			walk.Move(i, u, negligible)
		}
	}
	e := b.at(walk.Point())
	for i, p := range b.Space.Params() {
		if !p.Numeric() || math.IsNaN(e.point[i]) {
			continue
		}
		for _, value := range b.plainValues(e, i, p) {
			if value == e.config.Text(p.Name) {
				break
			}
			if c, err := e.config.With(p.Name, value); err == nil && walk.Move(i, c.Unit()[i], negligible/2) {
				e = entryOf(c)
				break
			}
		}
	}
	return e
}

// plainValues lists what a number might be rounded to, plainest first. At its
// default it stays as the user wrote it.
func (b *surrogate) plainValues(e entry, i int, p space.Param) []string {
	if math.Abs(e.point[i]-b.defaults[i]) < sameValue {
		for _, start := range b.presets {
			if start.Active(p.Name) {
				return []string{start.Text(p.Name)}
			}
		}
		return []string{p.Default}
	}
	values := make([]string, maxDigits)
	for digits := range values {
		values[digits] = rounded(e.config.Float(p.Name), digits+1)
	}
	return values
}

// rounded keeps so many significant digits.
func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // cannot fail on its own output
	return strconv.FormatFloat(x, 'f', -1, 64)
}
