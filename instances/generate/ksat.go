package generate

import (
	"cmp"

	"racetune/instances"
)

// KSAT is uniform random k-SAT: each clause has K different variables with random signs.
type KSAT struct {
	Variables int
	Clauses   int // hard and soft together
	K         int
	Hard      int    // how many of the clauses are hard
	MaxWeight uint64 // soft weights are uniform from 1 to this; 0 means 1
	// Planted keeps only clauses that a hidden assignment satisfies: the hard ones, or all if
	// none is hard. Planted formulas are easier than those that are satisfiable by chance.
	Planted bool
}

// Generate makes the formula for a seed.
func (g KSAT) Generate(seed uint64) (*instances.Formula, error) {
	if err := cmp.Or(
		within("the number of variables", g.Variables, 1, instances.MaxVariables),
		within("the number of clauses", g.Clauses, 0, instances.MaxClauses),
		within("k", g.K, 1, g.Variables),
		within("the number of hard clauses", g.Hard, 0, g.Clauses),
	); err != nil {
		return nil, err
	}
	d, err := newDraft(seed, float64(g.Variables), float64(g.Clauses), float64(g.Clauses)*float64(g.K))
	if err != nil {
		return nil, err
	}
	var hidden []bool
	if g.Planted {
		hidden = make([]bool, g.Variables+1)
		for v := range hidden {
			hidden[v] = d.rng.IntN(2) == 0
		}
	}
	clause := make([]int32, g.K)
	for i := range g.Clauses {
		d.distinct(clause, g.Variables)
		d.rng.Shuffle(g.K, func(a, b int) { clause[a], clause[b] = clause[b], clause[a] })
		d.drawSigns(clause)
		for g.Planted && (i < g.Hard || g.Hard == 0) && !satisfies(hidden, clause) {
			d.drawSigns(clause)
		}
		if i < g.Hard {
			d.AddHard(clause...)
		} else {
			d.AddSoft(d.weight(g.MaxWeight), clause...)
		}
	}
	return d.Formula()
}

func (d *draft) drawSigns(clause []int32) {
	for i := range clause {
		clause[i] *= 1 - 2*d.rng.Int32N(2)
	}
}

func satisfies(values []bool, clause []int32) bool {
	for _, literal := range clause {
		if values[max(literal, -literal)] == (literal > 0) {
			return true
		}
	}
	return false
}
