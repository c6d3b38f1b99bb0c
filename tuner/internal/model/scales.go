package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// scales are the prior standard deviations of the curves, the kernel and the crosses.
type scales struct {
	curves []float64
	kernel float64
	cross  float64 // as a share of the two curves' scales
}

const (
	curveScale  = 0.6  // before any run, in a space of few parameters
	kernelScale = 0.7  // before any run
	crossScale  = 0.18 // before any run
	scaleSpread = 1.15 // standard deviation of the logarithms of the curves' scales
	maxScale    = 1e3
)

func initialScales(cube *Cube) scales {
	scale := curveScale / math.Pow(max(float64(len(cube.axes))/8, 1), 0.25)
	return scales{slices.Repeat([]float64{scale}, len(cube.axes)), kernelScale, crossScale}
}

// rescale is one step of MacKay's evidence update. The curves' scales have a
// log-normal prior around the typical one times their shares, so that most parameters
// may matter little, while one that has hardly been tried may yet matter much.
func (m *Model) rescale(old scales, shares []float64) scales {
	variances := m.factor.inverseDiagonal()
	evidence := func(first, size int) (energy, freedom float64) {
		for k := first; k < first+size; k++ {
			energy, freedom = energy+square(m.mean.weights[k]), freedom+1-variances[k]
		}
		return energy, max(freedom, 0)
	}
	logs, count := 2*math.Log(curveScale), 2.0
	for j, c := range m.curves {
		_, freedom := evidence(c.first, c.size)
		logs, count = logs+min(freedom, 1)*math.Log(c.scale/shares[j]), count+min(freedom, 1)
	}
	typical := max(1.1*math.Exp(logs/count), 0.02)

	const precision = 1 / (scaleSpread * scaleSpread)
	next := scales{curves: make([]float64, len(m.curves))}
	for j, c := range m.curves {
		energy, freedom := evidence(c.first, c.size)
		pull := precision * math.Log(typical*shares[j]/c.scale)
		growth := math.Sqrt((energy + max(pull, 0) + precision/2) / (freedom + max(-pull, 0) + precision/2))
		next.curves[j] = min(c.scale*min(growth, 2), maxScale)
	}
	shared := func(scale, prior float64, first, size int) float64 {
		energy, freedom := evidence(first, size)
		return min(math.Sqrt((energy*square(scale)+2*square(prior))/(freedom+2)), 2*scale)
	}
	next.kernel = min(shared(old.kernel, kernelScale, m.kernel.first, len(m.kernel.factor)), maxScale)
	next.cross = min(shared(old.cross, crossScale, m.crosses.first, m.crosses.size), 2)
	return next
}

// shares expects more of each parameter of a much smaller family. Otherwise a family
// would look promising for its mere number of parameters, and starve the small ones.
func shares(points []Point, parameters int) []float64 {
	const alike, steepness, most = 1.5, 3, 5
	company, runs := make([]float64, parameters), make([]float64, parameters)
	for _, x := range points {
		n := float64(dimensions(x))
		for j, u := range x {
			if active(u) {
				runs[j]++
				company[j] += (n - company[j]) / runs[j]
			}
		}
	}
	largest := 0.0
	for _, own := range company {
		largest = max(largest, own)
	}
	shares := slices.Repeat([]float64{1}, parameters)
	for j, own := range company {
		if own > 0 && Shares.Used() {
			shares[j] = min(math.Pow(max(largest/own/alike, 1), steepness), most)
		}
	}
	return shares
}

const (
	maxInteracting = 16  // about how many active parameters the kernel looks at
	reach          = 1.5 // the squared distance between two random points
)

// relevance assumes that parameters interact as much as they matter alone.
// runs[j] of the n points have parameter j active.
func (s scales) relevance(cube *Cube, runs []int, n int) []float64 {
	relevance, total, taken := make([]float64, len(runs)), 0.0, 0.0
	for _, j := range descending(s.curves) {
		if !cube.axes[j].fixed() && runs[j] > 0 && taken < maxInteracting {
			share := float64(runs[j]) / float64(n)
			relevance[j] = s.curves[j]
			total, taken = total+relevance[j]*share, taken+share
		}
	}
	if total > 0 {
		floats.Scale(reach/total, relevance)
	}
	return relevance
}

// descending orders positions by their values.
func descending(values []float64) []int {
	order := make([]int, len(values))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(values[j], values[i]) })
	return order
}
