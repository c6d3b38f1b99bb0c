// Package instances reads, writes and describes SAT and MaxSAT formulas.
//
// [Load] takes DIMACS CNF and all three WCNF forms, plain or compressed. A [Formula] never
// changes, so any number of concurrent runs can share one. Costs are exact 64-bit integers;
// decimal weights are scaled to such.
package instances

import (
	"slices"
	"sync"
)

// A Formula is a list of hard clauses and weighted soft clauses, in the order and with the
// literals they were given: repeated literals, tautologies and empty clauses all stay.
// The soft weights sum to at most 2^64-1, so no cost overflows.
type Formula struct {
	clauseList
	notes []string
	wcnf  bool // it was read from a file with weights, though all may be 1

	featuresOnce sync.Once
	features     Features
	digestOnce   sync.Once
	digest       string
}

// clauseList holds the clauses in flat arrays.
type clauseList struct {
	variables  int
	literals   []int32
	ends       []uint32 // clause i ends before literals[ends[i]]
	weights    []uint64 // nil while every soft clause weighs 1
	hard       []bool   // nil while no clause is hard
	softWeight uint64
	decimals   int // the weights are those of the file times 10^decimals
}

// Variables returns the number of variables, which are numbered from 1. Some may be unused.
func (f *Formula) Variables() int { return f.variables }

// Clauses returns the number of clauses, hard and soft.
func (f *Formula) Clauses() int { return len(f.ends) }

// Literals returns the total length of all clauses.
func (f *Formula) Literals() int { return len(f.literals) }

// Clause returns the literals of clause i, counted from 0: v for variable v and -v for its
// negation. The caller must not change them.
func (f *Formula) Clause(i int) []int32 {
	start, end := uint32(0), f.ends[i]
	if i > 0 {
		start = f.ends[i-1]
	}
	return f.literals[start:end:end]
}

// Hard reports whether clause i must be satisfied.
func (f *Formula) Hard(i int) bool { return f.hard != nil && f.hard[i] }

// Weight returns the cost of leaving clause i false. It is 0 for a hard clause.
func (f *Formula) Weight(i int) uint64 {
	switch {
	case f.Hard(i):
		return 0
	case f.weights == nil:
		return 1
	}
	return f.weights[i]
}

// Cost returns the total weight of the soft clauses that an assignment leaves false, and the
// number of false hard clauses. The value of variable v is assignment[v-1].
func (f *Formula) Cost(assignment []bool) (cost uint64, falseHard int) {
	start := uint32(0)
	for i, end := range f.ends {
		// Counting without branches is quicker than stopping at the first true literal.
		var satisfied uint32
		for _, literal := range f.literals[start:end] {
			var value uint32
			if assignment[variableOf(literal)-1] {
				value = 1
			}
			satisfied |= value ^ uint32(literal)>>31
		}
		start = end
		switch {
		case satisfied != 0:
		case f.Hard(i):
			falseHard++
		default:
			cost += f.Weight(i)
		}
	}
	return cost, falseHard
}

// Bytes returns the memory that the formula holds.
func (f *Formula) Bytes() int {
	return 4*cap(f.literals) + 4*cap(f.ends) + 8*cap(f.weights) + cap(f.hard)
}

// Notes returns what was odd about the file without making it unreadable, such as a header that
// promises more clauses than follow. Each note is worth showing to the user.
func (f *Formula) Notes() []string { return slices.Clone(f.notes) }

func variableOf(literal int32) int32 {
	sign := literal >> 31
	return literal ^ sign - sign
}
