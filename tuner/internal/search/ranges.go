package search

import (
	"math"
	"slices"
	"strconv"
)

// A Range holds the values of a changed parameter that do about as well as the one chosen.
type Range struct {
	Name   string
	Values []string // the two ends for a number, and else each choice
}

// ranges finds, for each parameter that differs from its default, the values at which
// the model expects to keep nearly all of what that change gains.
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
			if !allowed || mean.At(c.Unit()) > limit {
				return "", false
			}
			return c.Text(p.Name), true
		}
		r := Range{Name: p.Name}
		if p.Numeric() {
			chosen := winner.config.Text(p.Name)
			r.Values = []string{lastGood(chosen, winner.point[i], -1, at), lastGood(chosen, winner.point[i], 1, at)}
		}
		for k := 0; k < len(p.Values) && !p.Numeric(); k++ {
			if value, good := at((float64(k) + 0.5) / float64(len(p.Values))); good {
				r.Values = append(r.Values, value)
			}
		}
		if len(slices.Compact(slices.Clone(r.Values))) > 1 {
			ranges = append(ranges, r)
		}
	}
	return ranges
}

// lastGood walks from a number's coordinate in one direction, and returns the last value that is good.
func lastGood(value string, u, direction float64, at func(float64) (string, bool)) string {
	for u != max(direction, 0) {
		u = min(max(u+direction/rangeSteps, 0), 1)
		next, good := at(u)
		if !good {
			break
		}
		x, _ := strconv.ParseFloat(next, 64) // a number's text always parses
		value = rounded(x, rangeDigits)
	}
	return value
}
