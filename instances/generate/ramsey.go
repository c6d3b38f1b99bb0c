package generate

import (
	"cmp"

	"gonum.org/v1/gonum/stat/combin"

	"racetune/instances"
)

// Ramsey asks for a colouring of a complete graph's edges with no red clique of Red vertices and
// no blue one of Blue vertices. The benchmark ram_k3_n10 has 10 vertices, sizes 3 and 4, and
// weights up to 1,000. The seed changes only the weights.
type Ramsey struct {
	Vertices  int
	Red, Blue int
	MaxWeight uint64 // clique weights are uniform from 1 to this; 0 means 1
}

// Generate makes the formula for a seed.
func (g Ramsey) Generate(seed uint64) (*instances.Formula, error) {
	if err := cmp.Or(
		within("the number of vertices", g.Vertices, 2, instances.MaxVariables),
		within("the size of a red clique", g.Red, 2, g.Vertices),
		within("the size of a blue clique", g.Blue, 2, g.Vertices),
	); err != nil {
		return nil, err
	}
	cliques := func(size int) float64 { return combin.GeneralizedBinomial(float64(g.Vertices), float64(size)) }
	edges := func(size int) float64 { return float64(size * (size - 1) / 2) }
	d, err := newDraft(seed, edges(g.Vertices), cliques(g.Red)+cliques(g.Blue),
		cliques(g.Red)*edges(g.Red)+cliques(g.Blue)*edges(g.Blue))
	if err != nil {
		return nil, err
	}
	g.forbid(d, g.Red, 1)
	g.forbid(d, g.Blue, -1)
	return d.Formula()
}

// forbid adds a clause for each clique of the size, over its edges with the given sign.
func (g Ramsey) forbid(d *draft, size int, sign int32) {
	var clause []int32
	clique := make([]int, size)
	for all := combin.NewCombinationGenerator(g.Vertices, size); all.Next(); {
		all.Combination(clique)
		clause = clause[:0]
		for i, b := range clique {
			for _, a := range clique[:i] {
				clause = append(clause, sign*int32(b*(b-1)/2+a+1))
			}
		}
		d.AddSoft(d.weight(g.MaxWeight), clause...)
	}
}
