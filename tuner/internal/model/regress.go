package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A design gives the losses at the points as offset + Σ weight × column.
type design struct {
	columns [][]float64
	offset  []float64
}

func newDesign(columns, points int) *design {
	d := &design{columns: make([][]float64, columns), offset: make([]float64, points)}
	for k := range d.columns {
		d.columns[k] = make([]float64, points)
	}
	return d
}

// regress finds the most probable weights by Newton's method. The curvature is
// the costly part, so it is computed once, at the losses of the previous fit.
func (d *design) regress(pairs []Pair, start []float64) (weights, losses []float64, factor triangle) {
	slope, curvature := make([]float64, len(start)), make([]float64, len(pairs))
	for i, p := range pairs {
		lead := math.Abs(start[p.Loser]-start[p.Winner]) + epsilon
		exact, bound := logistic(lead)*logistic(-lead), (logistic(lead)-0.5)/lead
		curvature[i] = p.Weight * (exact + caution*(bound-exact))
	}
	factor = d.precision(pairs, curvature)
	factor.factorise()

	gradient(slope, pairs, start)
	floats.Scale(-1, slope)
	spread(slope, floats.SubTo(make([]float64, len(start)), start, d.offset), pairs, curvature)
	weights = d.project(slope)
	factor.solve(weights)
	factor.solveTransposed(weights)
	losses = d.combine(weights)
	floats.Add(losses, d.offset)
	for range newtonSteps {
		if !d.improve(weights, losses, pairs, factor) {
			break
		}
	}
	return weights, losses, factor
}

// improve takes one step with the old curvature, shortened until it descends.
// It reports whether another is worth taking.
func (d *design) improve(weights, losses []float64, pairs []Pair, factor triangle) bool {
	slope := make([]float64, len(losses))
	gradient(slope, pairs, losses)
	step := d.project(slope)
	floats.Add(step, weights)
	factor.solve(step)
	promise := floats.Dot(step, step)
	factor.solveTransposed(step)
	change, trial := d.combine(step), make([]float64, len(losses))
	length := 1.0
	for range lineSearchSteps {
		gradient(slope, pairs, floats.AddScaledTo(trial, losses, -length, change))
		remaining := floats.Dot(slope, change) + floats.Dot(weights, step) - length*floats.Dot(step, step)
		if remaining >= -overshoot*promise-epsilon*epsilon {
			break
		}
		length *= promise / (promise - remaining)
	}
	floats.AddScaled(weights, -length, step)
	floats.AddScaled(losses, -length, change)
	return promise > worthAStep
}

// gradient writes the derivative of the negative log likelihood by each loss.
func gradient(into []float64, pairs []Pair, losses []float64) {
	clear(into)
	for _, p := range pairs {
		surprise := logistic(losses[p.Winner] - losses[p.Loser])
		if p.Tie {
			surprise -= 0.5
		}
		into[p.Winner] += p.Weight * surprise
		into[p.Loser] -= p.Weight * surprise
	}
}

// spread adds the likelihood's Hessian, a graph Laplacian, times v.
func spread(into, v []float64, pairs []Pair, curvature []float64) {
	for i := range pairs {
		a, b := pairs[i].Winner, pairs[i].Loser
		flow := curvature[i] * (v[a] - v[b])
		into[a] += flow
		into[b] -= flow
	}
}

func (d *design) project(v []float64) []float64 {
	result := make([]float64, len(d.columns))
	for k, column := range d.columns {
		result[k] = floats.Dot(column, v)
	}
	return result
}

func (d *design) combine(weights []float64) []float64 {
	result := make([]float64, len(d.offset))
	for k, column := range d.columns {
		floats.AddScaled(result, weights[k], column)
	}
	return result
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// Revise updates independent normal beliefs about a few losses by comparisons among them.
func Revise(means, variances []float64, pairs []Pair) []float64 {
	d := newDesign(len(means), len(means))
	copy(d.offset, means)
	for i, variance := range variances {
		d.columns[i][i] = math.Sqrt(variance)
	}
	_, losses, _ := d.regress(pairs, means)
	return losses
}
