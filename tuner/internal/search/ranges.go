package search

import (
	"math"
	"slices"
	"strconv"
)

// A Range holds the values of a changed parameter that do about as well as the one chosen.
type Range struct {
	Name      string
	Low, High float64  // for a number
	Choices   []string // for any other
}

// ranges finds, for each parameter that differs from its default, the values at which
// the model expects to keep nearly all of what that change gains, or to lose under a standard error.
func (b *surrogate) ranges(winner entry) []Range {
	var ranges []Range
	mean := b.model.Mean()
	best := mean.At(winner.point)
	for i, p := range b.Space.Params() {
		walk := mean.Walk(winner.point, nil)
		if u := b.defaults[i]; !(math.Abs(u-winner.point[i]) > sameValue) || b.model.Branches(i) || !walk.Move(i, u, math.Inf(1)) {
			continue
		}
		limit := best + rangeShare*max(walk.Loss()-best, 0)
		at := func(u float64) (string, bool) {
			x := slices.Clone(winner.point)
			x[i] = u
			c, allowed := b.Space.FromUnit(x)
			if !allowed || mean.At(c.Unit()) > max(limit, best+b.model.StdErr(c.Unit(), winner.point)) {
				return "", false
			}
			return c.Text(p.Name), true
		}
		r := Range{Name: p.Name}
		if p.Numeric() {
			chosen := winner.config.Float(p.Name)
			r.Low, r.High = min(lastGood(chosen, winner.point[i], -1, at), chosen), max(lastGood(chosen, winner.point[i], 1, at), chosen)
		}
		for k := 0; k < len(p.Values) && !p.Numeric(); k++ {
			if value, good := at((float64(k) + 0.5) / float64(len(p.Values))); good {
				r.Choices = append(r.Choices, value)
			}
		}
		if r.Low < r.High || len(r.Choices) > 1 {
			ranges = append(ranges, r)
		}
	}
	return ranges
}

// lastGood walks from a number's coordinate in one direction, and returns the last value that is good.
func lastGood(value, u, direction float64, at func(float64) (string, bool)) float64 {
	for u != max(direction, 0) {
		u = min(max(u+direction/rangeSteps, 0), 1)
		next, good := at(u)
		if !good {
			break
		}
		value, _ = strconv.ParseFloat(next, 64) // a number's text always parses
		value, _ = strconv.ParseFloat(rounded(value, rangeDigits), 64)
	}
	return value
}
