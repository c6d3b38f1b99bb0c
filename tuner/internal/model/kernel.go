package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A cloud holds points axis by axis, to measure one point's distance to all of
// them at once. Two random values of an axis are about its relevance apart.
type cloud struct {
	axes  []axis
	spans []span
	empty []float64 // the distances from a point with no active parameter
}

// A span is one axis of a cloud.
type span struct {
	relevance float64
	at        []float64 // the points' coordinates; 0 where inactive
	present   []float64 // 1 where active, else 0
}

func newCloud(axes []axis, relevance []float64, points []Point) *cloud {
	c := &cloud{axes: axes, spans: make([]span, len(axes)), empty: make([]float64, len(points))}
	for j := range axes {
		if relevance[j] == 0 {
			continue
		}
		s := span{relevance[j], make([]float64, len(points)), make([]float64, len(points))}
		for i, x := range points {
			if active(x[j]) {
				s.at[i], s.present[i] = x[j], 1
				c.empty[i] += absence * s.relevance
			}
		}
		c.spans[j] = s
	}
	return c
}

// distances writes the squared distance from x to each point.
func (c *cloud) distances(into []float64, x Point) {
	copy(into, c.empty)
	for j, u := range x {
		s := &c.spans[j]
		if s.relevance == 0 || !active(u) {
			continue
		}
		present, into, relevance := s.present[:len(s.at)], into[:len(s.at)], s.relevance
		if c.axes[j].unordered {
			for i, at := range s.at {
				into[i] += relevance * (absence + present[i]*(differs(u, at)-2*absence))
			}
			continue
		}
		for i, at := range s.at {
			into[i] += relevance * (absence + present[i]*(orderedStretch*(u-at)*(u-at)-2*absence))
		}
	}
}

// shift writes what the distances become when coordinate j goes from u to v.
func (c *cloud) shift(into, distances []float64, j int, u, v float64) {
	s := &c.spans[j]
	present, distances, into := s.present[:len(s.at)], distances[:len(s.at)], into[:len(s.at)]
	if c.axes[j].unordered {
		for i, at := range s.at {
			into[i] = distances[i] + s.relevance*present[i]*(differs(v, at)-differs(u, at))
		}
		return
	}
	step := orderedStretch * s.relevance * (v - u)
	for i, at := range s.at {
		into[i] = distances[i] + step*present[i]*(u+v-2*at)
	}
}

// differs is 0 or 1, without a branch that could be mispredicted.
func differs(u, v float64) float64 {
	var one uint64
	if math.Float64bits(u) != math.Float64bits(v) {
		one = math.Float64bits(1)
	}
	return math.Float64frombits(one)
}

// similarity is the rational quadratic kernel, a mixture of length scales.
func similarity(distance float64) float64 { return 1 / square(1+distance) }

// A kernel carries the interactions: a Gaussian process in all parameters at
// once, reduced to its values at a few centres (the Nyström approximation).
type kernel struct {
	centres *cloud
	factor  triangle // Cholesky factor of the similarities among the centres
	first   int      // position of its weights among all weights
	scale   float64
}

// newKernel picks centres by pivoted Cholesky, favouring points of high
// interest, and returns the basis functions' values at all points.
func newKernel(axes []axis, relevance []float64, points []Point, interest []float64, size int, scale float64) (kernel, [][]float64) {
	all := newCloud(axes, relevance, points)
	residual := make([]float64, len(points))
	floats.AddConst(1, residual)
	k := kernel{scale: scale}
	var columns [][]float64
	var centres []Point
	for len(columns) < size && len(points) > 0 {
		pivot := 0
		for i, r := range residual {
			if r*interest[i] > residual[pivot]*interest[pivot] {
				pivot = i
			}
		}
		if residual[pivot] < epsilon {
			break
		}
		column, row := make([]float64, len(points)), make([]float64, len(columns)+1)
		all.distances(column, points[pivot])
		for i, d := range column {
			column[i] = similarity(d)
		}
		for m, earlier := range columns {
			row[m] = earlier[pivot]
			floats.AddScaled(column, -row[m], earlier)
		}
		row[len(columns)] = math.Sqrt(residual[pivot])
		for i := range column {
			column[i] /= row[len(columns)]
			residual[i] -= square(column[i])
		}
		columns, centres, k.factor = append(columns, column), append(centres, points[pivot]), append(k.factor, row)
	}
	for _, column := range columns {
		floats.Scale(scale, column)
	}
	k.centres = newCloud(axes, relevance, centres)
	return k, columns
}

// terms writes the values of the basis functions at x.
func (k *kernel) terms(into []float64, x Point) {
	k.centres.distances(into, x)
	for i, d := range into {
		into[i] = k.scale * similarity(d)
	}
	k.factor.solve(into)
}

// heights converts weights into one coefficient for each centre's similarity.
func (k *kernel) heights(weights []float64) []float64 {
	heights := floats.ScaleTo(make([]float64, len(k.factor)), k.scale, weights[k.first:])
	k.factor.solveTransposed(heights)
	return heights
}
