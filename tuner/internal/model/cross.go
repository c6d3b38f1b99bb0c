package model

import (
	"math"
	"slices"
)

// A cross is the joint effect of two parameters: the products of their broadest terms.
// Unlike the kernel, it keeps its doubt where nothing has run, so a choice that is poor
// at the leader's numbers is still tried with others.
type cross struct {
	a, b  int
	first int // position of its weights among all weights
	scale float64
}

// crosses are all those of a model.
type crosses struct {
	axes        []axis
	all         []cross
	of          [][]cross // by parameter
	first, size int       // of their weights
}

const (
	maxCrossed        = 12 // parameters
	maxCrossedChoices = 8
)

// newCrosses pairs the parameters that matter most, as far as the runs can support.
// runs[j] of the points have parameter j active.
func newCrosses(axes []axis, s scales, points []Point, runs []int, first int) crosses {
	weight := make([]float64, len(axes))
	for j := range axes {
		if axes[j].broadSize() > 0 && Crosses.Used() {
			weight[j] = s.curves[j] * math.Sqrt(float64(runs[j]))
		}
	}
	sizeOf := func(a, b int) int { return axes[a].broadSize() * axes[b].broadSize() }
	leading := descending(weight)[:min(len(axes), maxCrossed)]
	var candidates []cross
	var promise []float64
	for place, a := range leading {
		for _, b := range leading[:place] {
			if weight[a] > 0 && vary(points, a, b) {
				candidates = append(candidates, cross{a: a, b: b, scale: s.cross * math.Sqrt(s.curves[a]*s.curves[b])})
				promise = append(promise, weight[a]*weight[b]/math.Pow(float64(sizeOf(a, b)), 0.25))
			}
		}
	}
	chosen := crosses{axes: axes, of: make([][]cross, len(axes)), first: first}
	most := min(maxCrossTerms, 3*len(points)/(2*len(axes)+1))
	for _, i := range descending(promise) {
		if c := candidates[i]; chosen.size+sizeOf(c.a, c.b) <= most {
			c.first, chosen.size = first+chosen.size, chosen.size+sizeOf(c.a, c.b)
			chosen.all, chosen.of[c.a], chosen.of[c.b] = append(chosen.all, c), append(chosen.of[c.a], c), append(chosen.of[c.b], c)
		}
	}
	return chosen
}

// vary reports whether both parameters take several values among the points where both are active.
func vary(points []Point, a, b int) bool {
	both := func(x Point) bool { return active(x[a]) && active(x[b]) }
	i := slices.IndexFunc(points, both)
	changes := func(j int) bool {
		return slices.ContainsFunc(points[i:], func(x Point) bool { return both(x) && x[j] != points[i][j] })
	}
	return i >= 0 && changes(a) && changes(b)
}

func (a *axis) broadSize() int {
	switch {
	case a.fixed() || a.unordered && len(a.cells) > maxCrossedChoices:
		return 0
	case len(a.cells) == 2:
		return 1
	case a.unordered:
		return len(a.cells)
	}
	return 2
}

// broad returns an axis's terms in a cross: one for each choice, or a line and a parabola.
// There are none where it is inactive.
func (a *axis) broad(buffer *[maxCrossedChoices]float64, u float64) []float64 {
	terms := buffer[:a.broadSize()]
	switch x := 2*u - 1; {
	case !active(u):
		return nil
	case len(terms) == 1:
		terms[0] = math.Copysign(math.Sqrt2/2, x)
	case a.unordered:
		for k := range terms {
			terms[k] = -1 / float64(len(terms))
		}
		terms[min(int(u*float64(len(terms))), len(terms)-1)]++
	default:
		terms[0], terms[1] = 1.2*x, 1.2*x*x-0.42
	}
	return terms
}

// terms writes the values of the basis functions at x, where both parameters are active.
func (cs *crosses) terms(into []float64, x Point) {
	var left, right [maxCrossedChoices]float64
	for _, c := range cs.all {
		others := cs.axes[c.b].broad(&right, x[c.b])
		for k, p := range cs.axes[c.a].broad(&left, x[c.a]) {
			for l, q := range others {
				into[c.first+k*len(others)+l] = c.scale * p * q
			}
		}
	}
}

// effect sums some of the crosses at x under the given weights.
func (cs *crosses) effect(some []cross, weights []float64, x Point) (sum float64) {
	var left, right [maxCrossedChoices]float64
	for _, c := range some {
		others := cs.axes[c.b].broad(&right, x[c.b])
		for k, p := range cs.axes[c.a].broad(&left, x[c.a]) {
			for l, q := range others {
				sum += c.scale * p * q * weights[c.first+k*len(others)+l]
			}
		}
	}
	return sum
}
