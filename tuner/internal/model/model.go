// Package model learns which configurations are good from comparisons of runs.
//
// The loss of a configuration is a sum of one smooth curve for each parameter,
// and a kernel term for their interactions.
// The chance that one run beats another on the same instance is the logistic function
// of their difference in loss, so losses are in units of about one standard deviation
// of a run's noise. All terms are linear in their weights, which have a standard normal
// prior; the posterior is Laplace's approximation.
package model

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Data are runs and how they compare.
type Data struct {
	Points []Point
	Pairs  []Pair
}

// A Pair compares the runs at two positions of Data.Points.
type Pair struct {
	Winner, Loser int32
	Tie           bool
	Weight        float64
}

// A Model is a posterior over loss functions. It never changes.
type Model struct {
	cube   *Cube
	curves []curve
	kernel kernel
	mean   *Surface
	factor triangle  // Cholesky factor of the weights' precision
	learnt scales    // for the next fit
	losses []float64 // the mean at each of the data's points

	penalty *Penalty // nil without limits
}

// New returns the model that has seen nothing.
func New(cube *Cube) *Model {
	m := &Model{cube: cube, learnt: initialScales(cube)}
	return m.Fit(Data{})
}

// Fit returns the posterior for the data. It starts from m and takes one step
// in learning how much each parameter matters, so a first fit to much data
// should be repeated a few times.
func (m *Model) Fit(data Data) *Model {
	start, focused := m.lossesAt(data.Points)
	next := &Model{cube: m.cube}
	design := next.designMatrix(m.learnt, data.Points, focused)
	var weights []float64
	weights, next.losses, next.factor = design.regress(focus(data.Pairs, focused), start)
	next.mean = next.surface(weights)
	next.learnt = next.rescale(m.learnt, shares(data.Points, len(m.cube.axes)))
	return next
}

// designMatrix chooses the basis functions and evaluates them at the points.
func (m *Model) designMatrix(s scales, points []Point, losses []float64) *design {
	runs := make([]int, len(m.cube.axes))
	for _, x := range points {
		for j, u := range x {
			if active(u) {
				runs[j]++
			}
		}
	}
	m.curves = make([]curve, len(runs))
	size := math.MaxInt
	for threshold := visible; size > maxCurveTerms && threshold < maxThreshold; threshold *= thresholdStep {
		size = priorWeights
		for j := range m.curves {
			a := &m.cube.axes[j]
			slots, tried := triedSlots(a, j, points)
			m.curves[j] = curve{a, size, cmp.Or(tried, termsFor(a, s.curves[j], runs[j], threshold)), s.curves[j], slots}
			size += m.curves[j].size
		}
	}
	d := newDesign(size, len(points))
	terms := make([]float64, size)
	for i, x := range points {
		m.curveTerms(terms, x)
		d.offset[i] = priorWeightMean / priorWeightSpread * (terms[0] + terms[1])
		for k, value := range terms {
			d.columns[k][i] = value
		}
	}
	var columns [][]float64
	centres := min(int(centresPerRoot*math.Sqrt(float64(len(points)))), maxCentres)
	m.kernel, columns = newKernel(m.cube.axes, s.relevance(m.cube, runs, len(points)), points, interest(losses), centres, s.kernel)
	m.kernel.first = size
	d.columns = append(d.columns, columns...)
	return d
}

func (m *Model) curveTerms(into []float64, x Point) {
	clear(into)
	for j, u := range x {
		if c := &m.curves[j]; active(u) {
			c.terms(into[c.first:], u)
			into[c.priorWeight()] += priorWeightSpread * c.scale * c.distanceFromDefault(u)
		}
	}
}

// interest says where the kernel needs detail: near the best points.
func interest(losses []float64) []float64 {
	if len(losses) == 0 {
		return nil
	}
	best, interest := slices.Min(losses), make([]float64, len(losses))
	for i, loss := range losses {
		interest[i] = 1 / (1 + square((loss-best)/nearBest))
	}
	return interest
}

// focus plays down comparisons between two points that are both far from the
// best, so that the shape of hopeless regions does not bend the fit elsewhere.
func focus(pairs []Pair, losses []float64) []Pair {
	if len(pairs) == 0 {
		return nil
	}
	best, pairs := slices.Min(losses), slices.Clone(pairs)
	for i := range pairs {
		p := &pairs[i]
		p.Weight /= 1 + square(square((min(losses[p.Winner], losses[p.Loser])-best)/hopeless))
	}
	return pairs
}

// Mean returns the expected loss function.
func (m *Model) Mean() *Surface { return m.mean }

// Losses returns the expected loss at each point of the data. Do not change them.
func (m *Model) Losses() []float64 { return m.losses }

// Draw samples a loss function, with the posterior's spread multiplied by spread.
func (m *Model) Draw(rng *rand.Rand, spread float64) *Surface {
	weights := make([]float64, len(m.factor))
	for i := range weights {
		weights[i] = spread * rng.NormFloat64()
	}
	m.factor.solveTransposed(weights)
	floats.Add(weights, m.mean.weights)
	return m.surface(weights)
}

// StdErr is the standard error of the difference in loss between x and y.
func (m *Model) StdErr(x, y Point) float64 {
	difference := m.terms(x)
	floats.Sub(difference, m.terms(y))
	m.factor.solve(difference)
	return floats.Norm(difference, 2)
}

func (m *Model) terms(x Point) []float64 {
	terms := make([]float64, len(m.factor))
	m.curveTerms(terms, x)
	m.kernel.terms(terms[m.kernel.first:], x)
	return terms
}

// Slowness is 1 for a model of ordinary size, and up to 3 for one that is slow to fit.
func (m *Model) Slowness() float64 { return min(max(float64(len(m.factor))/usualSize, 1), maxSlowness) }

// Branches reports whether other parameters depend on parameter j.
func (m *Model) Branches(j int) bool { return m.cube.axes[j].branches }
