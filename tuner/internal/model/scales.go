package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// scales are the prior standard deviations of the curves and the kernel.
type scales struct {
	curves []float64
	kernel float64
}

func initialScales(cube *Cube) scales {
	scale := curveScale / math.Pow(max(float64(len(cube.axes))/fewParameters, 1), dilution)
	return scales{slices.Repeat([]float64{scale}, len(cube.axes)), kernelScale}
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
	logs, count := priorCount*math.Log(curveScale), priorCount
	for j, c := range m.curves {
		_, freedom := evidence(c.first, c.size)
		logs, count = logs+min(freedom, 1)*math.Log(c.scale/shares[j]), count+min(freedom, 1)
	}
	typical := max(typicalBias*math.Exp(logs/count), minScale)

	const precision = 1 / (scaleSpread * scaleSpread)
	next := scales{curves: make([]float64, len(m.curves))}
	for j, c := range m.curves {
		energy, freedom := evidence(c.first, c.size)
		prior := precision * math.Log(typical*shares[j]/c.scale)
		growth := math.Sqrt((energy + max(prior, 0) + precision/2) / (freedom + max(-prior, 0) + precision/2))
		next.curves[j] = min(c.scale*min(growth, maxGrowth), maxScale)
	}
	energy, freedom := evidence(m.kernel.first, len(m.kernel.factor))
	next.kernel = min(math.Sqrt((energy*square(old.kernel)+priorCount*square(kernelScale))/(freedom+priorCount)), maxGrowth*old.kernel, maxScale)
	return next
}

// shares expects more of each parameter of a much smaller family. Otherwise a family
// would look promising for its mere number of parameters, and starve the small ones.
func shares(points []Point, parameters int) []float64 {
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
		if own > 0 {
			shares[j] = min(math.Pow(max(largest/own/alikeFamily, 1), familySteepness), maxFamilyShare)
		}
	}
	return shares
}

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
