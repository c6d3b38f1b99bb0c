package search

import (
	"math"
	"strconv"

	"racetune/tuner/internal/model"
)

// simplify puts each parameter back to its default, or else steps it to
// the fewest digits, as far as the model sees no loss that matters. It also gives
// up gains that the runs do not tell from chance, the smallest first, as far as
// the allowance goes.
func (b *surrogate) simplify(x model.Point, allowance float64) entry {
	walk := b.model.Mean().Walk(x, b.rng)
	for _, tolerance := range []float64{0, allowance / 4, allowance} {
		for i, u := range b.defaults {
			if math.IsNaN(u) || walk.Move(i, u, negligible) {
				continue
			}
			if before := walk.Loss(); min(tolerance, allowance) > negligible && b.model.Idle(walk.Point(), i) {
				walk.Move(i, u, min(tolerance, allowance))
				allowance -= walk.Loss() - before
			}
		}
	}
	e := b.at(walk.Point())
	for i, p := range b.Space.Params() {
		if !p.Numeric() || math.IsNaN(e.point[i]) {
			continue
		}
		for _, value := range b.plainValues(e, i, p.Name) {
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

// allowance is what the answer may give up for simplicity: a small share of its lead, and less
// where that lead is hardly more than the noise. A lone parameter with no sign of an effect most
// likely has none, and may give up all that chance lends it. Among many, some are only weak.
func (b *surrogate) allowance() float64 {
	lead, idle := b.lead(b.optima[0]), 0.0
	for i, u := range b.optima[0] {
		if !math.IsNaN(u+b.defaults[i]) && b.model.Idle(b.optima[0], i) {
			idle++
		}
	}
	lone := chanceGain / math.Sqrt(float64(b.size)) / max(idle*idle, 1)
	return max(lead*min(max(lead/clearLead, minAllowance), maxAllowance), min(lone, maxLoneAllowance*lead))
}

// plainValues lists what a number might be rounded to, plainest first. At its
// default it stays as the user wrote it.
func (b *surrogate) plainValues(e entry, i int, name string) []string {
	if math.Abs(e.point[i]-b.defaults[i]) < sameValue {
		for _, start := range b.Start {
			if start.Active(name) {
				return []string{start.Text(name)}
			}
		}
		return nil
	}
	values := make([]string, maxDigits)
	for digits := range values {
		values[digits] = rounded(e.config.Float(name), digits+1)
	}
	return values
}

// rounded keeps so many significant digits.
func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // cannot fail on its own output
	return strconv.FormatFloat(x, 'f', -1, 64)
}
