package model

import "math"

// A curve is the effect of one parameter on its own. On an ordered axis it is
// a line plus cosines, whose variances fall off as a Matérn 3/2 spectrum does.
// On an unordered axis it is one value for each choice.
type curve struct {
	axis  *axis
	first int     // position of its weights among all weights
	size  int     // number of weights
	scale float64 // prior standard deviation of the effect
	slots []int   // for an axis of many choices, each one's weight; see triedSlots
}

// manyChoices is the most that an axis can have and keep a weight for each, as a fit is cubic in its weights.
const manyChoices = 64

// triedSlots gives a weight to each choice of axis j that a point has. All others share weight 0.
func triedSlots(a *axis, j int, points []Point) (slots []int, size int) {
	if !a.unordered || len(a.cells) <= manyChoices {
		return nil, 0
	}
	slots = make([]int, len(a.cells))
	for _, x := range points {
		if active(x[j]) && slots[a.choice(x[j])] == 0 {
			size++
			slots[a.choice(x[j])] = size
		}
	}
	return slots, max(size+1, 2)
}

func (a *axis) choice(u float64) int { return min(int(u*float64(len(a.cells))), len(a.cells)-1) }

// slot is the position among the curve's weights of the choice at u.
func (c *curve) slot(u float64) int {
	if c.slots == nil {
		return c.axis.choice(u)
	}
	return c.slots[c.axis.choice(u)]
}

// amplitudes[k] is the prior standard deviation of term k, where the scale is 1.
var amplitudes = func() (a [maxTerms]float64) {
	a[0] = lineAmplitude
	for k := 1; k < maxTerms; k++ {
		a[k] = 1 / (1 + square(float64(k)/spectrumKnee))
	}
	return a
}()

// termsFor keeps the terms that so many runs could hope to see.
func termsFor(a *axis, scale float64, runs int, threshold float64) int {
	switch {
	case a.fixed():
		return 0
	case a.unordered && len(a.cells) == 2:
		return 1
	case a.unordered:
		return len(a.cells)
	}
	terms := minTerms
	if threshold > crowded {
		terms = 1 // the space is so large that the basis must shrink
	}
	for terms < maxTerms && square(scale*amplitudes[terms])*float64(runs) > threshold {
		terms++
	}
	if a.cells != nil {
		return min(terms, len(a.cells))
	}
	return terms
}

// terms writes the values of the basis functions at u.
func (c *curve) terms(into []float64, u float64) {
	switch {
	case c.size == 0:
	case c.axis.unordered && c.size == 1:
		into[0] = math.Copysign(c.scale*math.Sqrt2/2, u-0.5)
	case c.axis.unordered:
		for k := range c.size {
			into[k] = -c.scale / float64(c.size)
		}
		into[c.slot(u)] += c.scale
	default:
		into[0] = c.scale * amplitudes[0] * (2*u - 1)
		first := math.Cos(math.Pi * u)
		for k, before, cos := 1, 1.0, first; k < c.size; k++ {
			into[k] = c.scale * amplitudes[k] * cos
			before, cos = cos, 2*first*cos-before
		}
	}
}

// distanceFromDefault is 0 at the default and approaches 1 far from it.
// An ordered axis without such a value prefers its middle.
func (c *curve) distanceFromDefault(u float64) float64 {
	switch a := c.axis; {
	case a.fixed() || a.unordered && (!active(a.preset) || u == a.preset):
		return 0
	case a.unordered:
		return 1
	default:
		d := square((u - a.centre()) / defaultReach)
		return d / (1 + d) * 2
	}
}

// priorWeight says which of the two shared weights prices the distance from the default.
func (c *curve) priorWeight() int {
	if c.axis.unordered {
		return 1
	}
	return 0
}

// effect is the curve's value at u under the given weights.
func (c *curve) effect(weights []float64, u float64) float64 {
	sum := (priorWeightMean + priorWeightSpread*weights[c.priorWeight()]) * c.scale * c.distanceFromDefault(u)
	own := weights[c.first : c.first+c.size]
	if c.axis.unordered && c.size > 1 {
		for _, w := range own {
			sum -= w * c.scale / float64(c.size)
		}
		return sum + c.scale*own[c.slot(u)]
	}
	var terms [maxTerms]float64
	c.terms(terms[:], u)
	for k, w := range own {
		sum += w * terms[k]
	}
	return sum
}

func square(x float64) float64 { return x * x }
