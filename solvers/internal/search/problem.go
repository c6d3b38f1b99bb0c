package search

import (
	"math"
	"unsafe"
)

// Var is a variable, counted from 0.
type Var = int32

// None stands for no variable.
const None Var = -1

// Clause is the index of a clause in a Problem. Hard clauses come first.
type Clause = int32

// Lit is a literal: twice its variable, plus one if it is negated.
type Lit uint32

// Positive returns the literal that is true when v is.
func Positive(v Var) Lit { return Lit(v) << 1 }

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether the literal is true when its variable is false.
func (l Lit) Negated() bool { return l&1 == 1 }

// Problem is a formula laid out for search. It never changes once built.
//
// It has no empty, tautological or weightless clause and no repeated literal.
// Clauses are ordered: hard, hard binary, soft binary, soft. So both the hard
// and the binary clauses are one range.
type Problem struct {
	variables int
	hard      Clause // clauses below this are hard
	binary    Clause // the first binary clause
	longest   int
	degree    int // the most clauses that one variable is in

	// Clause c is literals[starts[c]:starts[c+1]]. Memory is what a flip waits for, so
	// the search reads nothing that it can compute, and equal weights are stored once.
	starts   []uint32
	width    uint32   // the length of all clauses, or 0 if they differ
	costs    []uint64 // the input weights: by clause, or just one if the soft ones are equal
	literals []Lit

	// The clauses of literal l are occurrences[lists[l].start:lists[l+1].start],
	// with the binary clauses first if l is positive and last if it is negated.
	// Those are also edges, starting at lists[l].edge.
	lists            []list
	occurrences      []Clause
	edges            []Lit      // the other literal of a binary clause, which needs no count of true literals
	inputEdgeWeights []int64    // by edge, or just one if all are equal
	edgesOf          [][2]int32 // where each binary clause is among the edges

	rows []row // by variable, or nil; see small.go

	shift     uint  // search weights are input weights divided by 2^shift
	heavy     int64 // the search weight of a hard clause
	softTotal uint64

	emptyCost uint64 // of the empty soft clauses
	floor     uint64 // no feasible assignment costs less; includes emptyCost
	hopeless  bool   // no assignment is feasible
}

type list struct{ start, edge uint32 }

// Variables returns the number of variables.
func (p *Problem) Variables() int { return p.variables }

// Clauses returns the number of clauses.
func (p *Problem) Clauses() int { return len(p.starts) - 1 }

// HardClauses returns the number of hard clauses, which is also the first soft one.
func (p *Problem) HardClauses() int { return int(p.hard) }

// Hard reports whether c is hard.
func (p *Problem) Hard(c Clause) bool { return c < p.hard }

// Longest returns the length of the longest clause.
func (p *Problem) Longest() int { return p.longest }

// Literals returns the literals of c, at least one.
func (p *Problem) Literals(c Clause) []Lit {
	if p.width != 0 {
		return p.literals[uint32(c)*p.width:][:p.width]
	}
	return p.literals[*at(p.starts, c):*at(p.starts, c+1)]
}

// Occurrences returns the clauses that hold l.
func (p *Problem) Occurrences(l Lit) []Clause {
	return p.occurrences[p.lists[l].start:p.lists[l+1].start]
}

// InputWeight returns the weight that c has in the search unless a family sets
// another: for a soft clause its own, scaled down only if sums could overflow,
// and for a hard clause more than all soft clauses together. It is at least 1,
// and the sum over all clauses is below 2^61.
func (p *Problem) InputWeight(c Clause) int64 {
	if c < p.hard {
		return p.heavy
	}
	return int64(max(p.costOf(c)>>p.shift, 1))
}

// costOf returns the exact weight of a soft clause.
func (p *Problem) costOf(c Clause) uint64 { return p.costs[min(int(c), len(p.costs)-1)] }

// MeanSoftWeight returns the mean InputWeight of the soft clauses, or 1 if there are none.
func (p *Problem) MeanSoftWeight() float64 {
	soft := p.Clauses() - int(p.hard)
	if soft == 0 {
		return 1
	}
	return math.Max(float64(p.softTotal>>p.shift)/float64(soft), 1)
}

// Weighted reports whether some soft clause has a weight other than 1.
func (p *Problem) Weighted() bool { return p.softTotal > uint64(p.Clauses())-uint64(p.hard) }

// Bytes returns the memory that the problem holds.
func (p *Problem) Bytes() int {
	return bytesOf(p.starts) + bytesOf(p.costs) + bytesOf(p.literals) + bytesOf(p.lists) + bytesOf(p.occurrences) +
		bytesOf(p.edges) + bytesOf(p.inputEdgeWeights) + bytesOf(p.edgesOf) + bytesOf(p.rows)
}

func bytesOf[T any](items []T) int {
	var item T
	return cap(items) * int(unsafe.Sizeof(item))
}

func (p *Problem) isBinary(c Clause) bool { return uint32(c-p.binary) < uint32(len(p.edgesOf)) }
