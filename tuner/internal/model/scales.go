package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// scales are the prior standard deviations of the curves and of the kernel.
type scales struct {
	curves []float64
	kernel float64
}

func initialScales(cube *Cube) scales {
	s := scales{curves: make([]float64, len(cube.axes)), kernel: K.Kernel0}
	for j := range s.curves {
		s.curves[j] = K.Scale0 / math.Sqrt(math.Sqrt(max(float64(len(s.curves))/8, 1)))
	}
	return s
}

// rescale is one step of MacKay's evidence update. Each curve's scale is drawn
// towards the typical one as if by a fraction of an observation, so that a few
// parameters may matter greatly and one that has hardly been tried may yet.
func (m *Model) rescale(old scales) scales {
	variances := m.factor.inverseDiagonal()
	evidence := func(first, size int) (energy, freedom float64) {
		for k := first; k < first+size; k++ {
			energy, freedom = energy+square(m.mean.weights[k]), freedom+1-variances[k]
		}
		return energy, max(freedom, 0)
	}
	initial := initialScales(m.cube)
	logs, count := 2*math.Log(initial.kernel/K.Kernel0*K.Scale0), 2.0
	for _, c := range m.curves {
		_, freedom := evidence(c.first, c.size)
		logs, count = logs+min(freedom, 1)*math.Log(c.scale), count+min(freedom, 1)
	}
	typical := max(math.Exp(logs/count)*K.Typical, 0.02)
	update := func(scale, towards, strength float64, first, size int) float64 {
		energy, freedom := evidence(first, size)
		return min(math.Sqrt((energy*square(scale)+strength*square(towards))/(freedom+strength)), 2*scale, 1e3)
	}
	next := scales{curves: make([]float64, len(m.curves))}
	for j, c := range m.curves {
		next.curves[j] = update(c.scale, typical, K.Strength, c.first, c.size)
		if K.LogSD > 0 {
			energy, freedom := evidence(c.first, c.size)
			precision := 1 / square(K.LogSD)
			pull := precision * math.Log(typical/c.scale)
			next.curves[j] = min(c.scale*math.Sqrt((energy+max(pull, 0)+precision/2)/(freedom+max(-pull, 0)+precision/2)), 2*c.scale, 1e3)
		}
	}
	next.kernel = update(old.kernel, K.Kernel0, K.KernelStrength, m.kernel.first, len(m.kernel.factor))
	return next
}

// maxInteracting is about how many active parameters the kernel looks at.
const maxInteracting = 16

// relevance assumes that parameters interact as much as they matter alone.
// runs[j] of the n points have parameter j active.
func (s scales) relevance(cube *Cube, runs []int, n int) []float64 {
	relevance, total, taken := make([]float64, len(runs)), 0.0, 0.0
	for _, j := range descending(s.curves) {
		if !cube.axes[j].fixed() && runs[j] > 0 && taken < maxInteracting {
			share := float64(runs[j]) / float64(n)
			relevance[j] = math.Pow(s.curves[j], K.Power)
			total, taken = total+relevance[j]*share, taken+share
		}
	}
	if total > 0 {
		floats.Scale(K.Reach/total, relevance)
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
