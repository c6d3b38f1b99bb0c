package generate

import (
	"cmp"
	"math"
	"slices"

	"racetune/instances"
)

// ModelRB is Xu and Li's Model RB at its phase transition with a hidden solution: the frb
// benchmarks. "frb30-15" has 30 groups of 15 variables.
//
// The formula asks for a largest independent set. Each variable has a unit clause of weight 1, and
// each conflict a binary clause that outweighs them all. The optimal cost is Groups*(Size-1).
type ModelRB struct {
	Groups int
	Size   int  // variables in each group; 0 means Groups^0.8, as in the benchmarks
	Hard   bool // conflicts are hard clauses
	SAT    bool // a satisfiable CNF instead, with one clause that asks for a variable of each group
}

// tightness is the share of pairs that a constraint forbids.
const tightness = 0.25

// Generate makes the formula for a seed.
func (g ModelRB) Generate(seed uint64) (*instances.Formula, error) {
	groups := float64(g.Groups)
	g.Size = cmp.Or(g.Size, int(math.Round(math.Pow(groups, 0.8))))
	if err := cmp.Or(
		within("the number of groups", g.Groups, 2, instances.MaxVariables),
		within("the size of a group", g.Size, 2, instances.MaxVariables),
	); err != nil {
		return nil, err
	}
	size := float64(g.Size)
	constraints := math.Round(0.8 / -math.Log(1-tightness) * groups * math.Log(groups))
	clauses := groups*size*(size+1)/2 + constraints*tightness*size*size
	d, err := newDraft(seed, groups*size, clauses, 2*clauses)
	if err != nil {
		return nil, err
	}
	conflicts := g.conflicts(d, int(constraints))
	variables := int32(g.Groups * g.Size)
	conflictWeight := uint64(variables) + 1
	if g.SAT {
		conflictWeight = 1
		g.addGroupClauses(d)
	} else {
		for v := range variables {
			d.AddSoft(1, v+1)
		}
		slices.Sort(conflicts)
		conflicts = slices.Compact(conflicts)
	}
	for _, pair := range conflicts {
		if a, b := -int32(pair>>32), -int32(pair); g.Hard && !g.SAT {
			d.AddHard(a, b)
		} else {
			d.AddSoft(conflictWeight, a, b)
		}
	}
	return d.Formula()
}

func (g ModelRB) addGroupClauses(d *draft) {
	clause := make([]int32, g.Size)
	for group := range g.Groups {
		for i := range clause {
			clause[i] = int32(group*g.Size + i + 1)
		}
		d.AddSoft(1, clause...)
	}
}

// conflicts returns the pairs of variables that cannot both be true, each packed in one number.
func (g ModelRB) conflicts(d *draft, constraints int) []int64 {
	var pairs []int64
	add := func(groupA, a, groupB, b int) {
		pairs = append(pairs, int64(groupA*g.Size+a+1)<<32|int64(groupB*g.Size+b+1))
	}
	hidden := make([]int, g.Groups)
	for group := range hidden {
		hidden[group] = d.rng.IntN(g.Size)
		for b := range g.Size {
			for a := range b {
				add(group, a, group, b)
			}
		}
	}
	all := g.Size * g.Size
	ends, forbidden := make([]int32, 2), make([]int32, int(math.Round(tightness*float64(all))))
	for range constraints {
		d.distinct(ends, g.Groups)
		first, second := int(slices.Min(ends))-1, int(slices.Max(ends))-1
		// Counting on from the hidden pair reaches every pair but that one.
		d.distinct(forbidden, all-1)
		for _, offset := range forbidden {
			pair := (hidden[first]*g.Size + hidden[second] + int(offset)) % all
			add(first, pair/g.Size, second, pair%g.Size)
		}
	}
	return pairs
}
