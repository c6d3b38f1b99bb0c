package solvers

import (
	"fmt"

	"racetune/instances"
	"racetune/solvers/internal/family"
)

// Kind is a kind of formula.
type Kind uint

// The kinds of formula.
const (
	SAT             Kind = iota // every clause should hold
	MaxSAT                      // soft clauses of weight 1
	Weighted                    // soft clauses with weights
	Partial                     // hard clauses, and soft ones of weight 1
	WeightedPartial             // hard clauses, and soft ones with weights
)

// KindOf returns the kind of a formula. Plain CNF can be SAT or MaxSAT, and sat says which.
func KindOf(f instances.Features, sat bool) Kind {
	weighted := family.IsWeighted(f)
	switch {
	case f.HardClauses > 0 && f.SoftClauses == 0:
		return SAT
	case f.HardClauses > 0 && weighted:
		return WeightedPartial
	case f.HardClauses > 0:
		return Partial
	case weighted:
		return Weighted
	case sat:
		return SAT
	}
	return MaxSAT
}

// String returns "sat", "maxsat", "weighted", "partial" or "weighted-partial".
func (k Kind) String() string {
	if k > WeightedPartial {
		return fmt.Sprintf("Kind(%d)", uint(k))
	}
	return [...]string{"sat", "maxsat", "weighted", "partial", "weighted-partial"}[k]
}
