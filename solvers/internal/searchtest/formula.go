package searchtest

import (
	"math"
	"math/rand/v2"

	"pgregory.net/rapid"

	"racetune/instances"
)

// Formula draws a formula of up to so many variables. It may have hard clauses,
// weights from 0 to a sum near 2^64, and empty, unit, tautological and repetitive clauses.
func Formula(t *rapid.T, maxVariables int) *instances.Formula {
	variables := rapid.IntRange(1, maxVariables).Draw(t, "variables")
	clauses := variables * rapid.SampledFrom([]int{6, 3, 1, 12, 0}).Draw(t, "ratio")
	lengths := rapid.SampledFrom([][]int{{3}, {2}, {1, 2, 2, 2, 2}, {1, 2, 3, 4, 9}, {0, 1, 2, 2, 3, 3, 3}}).Draw(t, "lengths")
	heaviest := rapid.SampledFrom([]uint64{1, 10, 1e6, math.MaxUint64 / uint64(clauses+1)}).Draw(t, "heaviest")
	hardShare := rapid.SampledFrom([]float64{0, 0.2, 1}).Draw(t, "hard share")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "formula seed"), 0))

	var b instances.Builder
	b.SetVariables(variables)
	for range clauses {
		literals := make([]int32, lengths[rng.IntN(len(lengths))])
		for i := range literals {
			literals[i] = int32(1+rng.IntN(variables)) * int32(1-2*rng.IntN(2))
		}
		switch {
		case rng.Float64() < hardShare && len(literals) > 0:
			b.AddHard(literals...)
		case heaviest > 1:
			b.AddSoft(rng.Uint64N(heaviest), literals...)
		default:
			b.AddSoft(1, literals...)
		}
	}
	formula, err := b.Formula()
	if err != nil {
		t.Fatal(err)
	}
	return formula
}
