package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// leastNoise is the smallest variance of a run, in a sample whose standard deviation is ValueSpread. It stands for the model's misfit.
const leastNoise = 0.01

// ValueSpread is the standard deviation to which values should be scaled, so that the priors suit them.
const ValueSpread = 5

// Values are measured numbers at some points. Those of one group share an unknown offset.
type Values struct {
	Points []Point
	Values []float64
	Groups [][]int // positions in Points; each is in one group
}

// FitValues is Fit for numbers in place of comparisons: a linear mixed model with a random
// offset for each group. The surface follows the values up to a constant.
func (m *Model) FitValues(data Values) *Model {
	start, focused := m.lossesAt(data.Points)
	next := &Model{cube: m.cube}
	d := next.designMatrix(m.learnt, data.Points, focused)
	whiten := whitener(floats.SubTo(start, data.Values, start), data.Groups, m.freedom())

	constant := whiten(slices.Repeat([]float64{1}, len(start)))
	floats.Scale(1/floats.Norm(constant, 2), constant)
	white := &design{columns: make([][]float64, len(d.columns))}
	next.factor = newTriangle(len(d.columns))
	for k, column := range d.columns {
		w := whiten(slices.Clone(column))
		floats.AddScaled(w, -floats.Dot(w, constant), constant)
		white.columns[k] = w
		for l, other := range white.columns[:k+1] {
			next.factor[k][l] = floats.Dot(w, other)
		}
		next.factor[k][k]++
	}
	next.factor.factorise()
	weights := white.project(whiten(floats.SubTo(start, data.Values, d.offset)))
	next.factor.solve(weights)
	next.factor.solveTransposed(weights)
	next.losses, next.mean = d.combine(weights), next.surface(weights)
	floats.Add(next.losses, d.offset)
	next.learnt = next.rescale(m.learnt, shares(data.Points, len(m.cube.axes)))
	return next
}

// freedom is the number of weights that the data have settled.
func (m *Model) freedom() float64 {
	return float64(len(m.factor)) - floats.Sum(m.factor.inverseDiagonal())
}

// whitener estimates the variance within and between groups from the residuals of the last fit.
// It returns the map, in place, that makes such errors independent and standard normal.
func whitener(residuals []float64, groups [][]int, freedom float64) func([]float64) []float64 {
	meanOf := func(v []float64, group []int) (mean float64) {
		for _, i := range group {
			mean += v[i] / float64(len(group))
		}
		return mean
	}
	n := float64(len(residuals))
	centre := floats.Sum(residuals) / n
	var within, total float64
	for _, group := range groups {
		mean := meanOf(residuals, group)
		for _, i := range group {
			within, total = within+square(residuals[i]-mean), total+square(residuals[i]-centre)
		}
	}
	total /= max(n-freedom, n/4)
	noise := max((within+total)/(max(n-float64(len(groups))-freedom, 0)+1), leastNoise)
	between := max(total-noise, 0)
	return func(v []float64) []float64 {
		for _, group := range groups {
			shared := meanOf(v, group) * (1 - math.Sqrt(noise/(noise+float64(len(group))*between)))
			for _, i := range group {
				v[i] = (v[i] - shared) / math.Sqrt(noise)
			}
		}
		return v
	}
}
