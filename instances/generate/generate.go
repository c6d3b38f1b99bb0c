// Package generate makes benchmark formulas of well-known families.
//
// Each family is a struct of sizes with a Generate method. The same struct and seed always give
// the same formula.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/instances"
)

// A Generator makes one formula of its family for each seed.
type Generator interface {
	Generate(seed uint64) (*instances.Formula, error)
}

// A draft is a formula in the making.
type draft struct {
	instances.Builder
	rng *rand.Rand
}

// newDraft refuses a formula past the limits before any of it is made. The sizes are floats
// because their products may overflow an int.
func newDraft(seed uint64, variables, clauses, literals float64) (*draft, error) {
	if variables > instances.MaxVariables || clauses > instances.MaxClauses || literals > instances.MaxLiterals {
		return nil, fmt.Errorf("%.4g variables, %.4g clauses and %.4g literals are past the limits of %d, %d and %d; ask for less",
			variables, clauses, literals, instances.MaxVariables, instances.MaxClauses, instances.MaxLiterals)
	}
	// PCG's first outputs are alike for nearby seeds unless both halves of its state differ.
	const golden = 0x9e3779b97f4a7c15
	d := &draft{rng: rand.New(rand.NewPCG(seed*golden, seed^golden))}
	d.SetVariables(int(variables))
	return d, nil
}

// weight draws from 1 to largest; 0 counts as 1.
func (d *draft) weight(largest uint64) uint64 {
	if largest <= 1 {
		return 1
	}
	return 1 + d.rng.Uint64N(largest)
}

// distinct fills chosen with different numbers from 1 to n, by Floyd's method.
func (d *draft) distinct(chosen []int32, n int) {
	const fewEnoughToScan = 64
	var seen map[int32]bool
	if len(chosen) > fewEnoughToScan {
		seen = make(map[int32]bool, len(chosen))
	}
	for i := range chosen {
		top := int32(n - len(chosen) + i + 1)
		pick := 1 + d.rng.Int32N(top)
		if seen[pick] || seen == nil && slices.Contains(chosen[:i], pick) {
			pick = top
		}
		if chosen[i] = pick; seen != nil {
			seen[pick] = true
		}
	}
}

// addEdge adds two clauses, of which one is false unless a and b differ.
func (d *draft) addEdge(weight uint64, a, b int32) {
	d.AddSoft(weight, a, b)
	d.AddSoft(weight, -a, -b)
}

func within(name string, value, low, high int) error {
	if value < low || value > high {
		return fmt.Errorf("%s is %d but must be from %d to %d", name, value, low, high)
	}
	return nil
}
