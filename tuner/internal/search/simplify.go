package search

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"racetune/space"
	"racetune/tuner/internal/model"
)

// simplify puts each parameter back to its default unless the model shows a gain from the change.
// The changes are tested from the weakest up by Benjamini and Hochberg's rule, so the more
// parameters are idle, the more evidence a change needs.
func (b *surrogate) simplify(x model.Point) entry { return b.simplifyTo(x, 0) }

// simplifyTo keeps at least so many of the strongest changes.
func (b *surrogate) simplifyTo(x model.Point, fewest int) entry {
	walk := b.model.Mean().Walk(x, b.rng)
	params := b.Space.Params()
	var changed []int
	scores, tested := make([]float64, len(x)), 0
	for i, u := range b.defaults {
		if math.IsNaN(u + x[i]) {
			continue
		}
		if tested++; u != x[i] {
			changed, scores[i] = append(changed, i), b.evidence(x, i)
		}
	}
	slices.SortStableFunc(changed, func(i, j int) int { return cmp.Compare(scores[i], scores[j]) })
	for place, i := range changed[:max(len(changed)-fewest, 0)] {
		level := falseChanges * float64(len(changed)-place) / float64(tested) / alternatives(params[i])
		if b.evidence(walk.Point(), i) > -distuv.UnitNormal.Quantile(level) {
			break
		}
		walk.Move(i, b.defaults[i], math.Inf(1))
	}
	return b.round(walk.Point())
}

// evidence is the z score of what parameter i gains over its default, with the others as in x.
func (b *surrogate) evidence(x model.Point, i int) float64 {
	walk := b.model.Mean().Walk(x, nil)
	before := walk.Loss()
	if walk.Move(i, b.defaults[i], math.Inf(1)); walk.Loss()-before < negligible {
		return 0
	}
	return (walk.Loss() - before) / b.model.StdErr(x, walk.Point())
}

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

// alternatives is the number of values of which a change is the best, so that it has had as many chances to be lucky.
func alternatives(p space.Param) float64 {
	if p.Numeric() {
		return numericAlternatives
	}
	return float64(max(len(p.Values)-1, 1))
}
