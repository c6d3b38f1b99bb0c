package generate

import (
	"cmp"
	"math"

	"racetune/instances"
)

// MaxCut asks for the largest cut of a uniform random graph. The cost is the weight of the edges
// that are not cut.
type MaxCut struct {
	Vertices  int
	Edges     int
	MaxWeight uint64 // edge weights are uniform from 1 to this; 0 means 1
}

// Generate makes the formula for a seed.
func (g MaxCut) Generate(seed uint64) (*instances.Formula, error) {
	if err := cmp.Or(
		within("the number of vertices", g.Vertices, 2, instances.MaxVariables),
		within("the number of edges", g.Edges, 0, g.Vertices*(g.Vertices-1)/2),
	); err != nil {
		return nil, err
	}
	d, err := newDraft(seed, float64(g.Vertices), 2*float64(g.Edges), 4*float64(g.Edges))
	if err != nil {
		return nil, err
	}
	seen := make(map[[2]int32]bool, g.Edges)
	for ends := make([]int32, 2); len(seen) < g.Edges; {
		d.distinct(ends, g.Vertices)
		if edge := [2]int32{min(ends[0], ends[1]), max(ends[0], ends[1])}; !seen[edge] {
			seen[edge] = true
			d.addEdge(d.weight(g.MaxWeight), edge[0], edge[1])
		}
	}
	return d.Formula()
}

// SpinGlass asks for the ground state of an Ising spin glass on a three-dimensional torus, like
// the benchmarks t7pm3 and t7g3. The cost is the strength of the frustrated couplings.
type SpinGlass struct {
	Side     int
	Gaussian bool // couplings are normal with deviation 100,000; otherwise they are +1 or -1
}

// Generate makes the formula for a seed.
func (g SpinGlass) Generate(seed uint64) (*instances.Formula, error) {
	if err := within("the side", g.Side, 3, instances.MaxVariables); err != nil {
		return nil, err
	}
	spins := math.Pow(float64(g.Side), 3)
	d, err := newDraft(seed, spins, 6*spins, 12*spins)
	if err != nil {
		return nil, err
	}
	for spin := range int(spins) {
		for _, stride := range []int{1, g.Side, g.Side * g.Side} {
			next := spin + stride
			if spin/stride%g.Side == g.Side-1 {
				next -= stride * g.Side
			}
			coupling, strength := d.rng.NormFloat64(), uint64(1)
			if g.Gaussian {
				strength = max(1, uint64(math.Round(1e5*math.Abs(coupling))))
			}
			other := int32(next + 1)
			if coupling > 0 { // the two spins want to agree
				other = -other
			}
			d.addEdge(strength, int32(spin+1), other)
		}
	}
	return d.Formula()
}
