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

	clauses  []clause
	literals []Lit

	// The clauses of literal l are occurrences[lists[l].start:lists[l+1].start],
	// binary clauses first. Those are also edges, starting at lists[l].edge.
	lists       []list
	occurrences []Clause
	inputEdges  []edge
	edgesOf     [][2]int32 // where each binary clause is among the edges

	shift     uint  // search weights are input weights divided by 2^shift
	heavy     int64 // the search weight of a hard clause
	softTotal uint64

	emptyCost uint64 // of the empty soft clauses
	floor     uint64 // no feasible assignment costs less; includes emptyCost
	hopeless  bool   // no assignment is feasible
}

type clause struct {
	cost       uint64 // 0 if hard
	start, end uint32
}

// edge is a binary clause as one of its literals sees it. It needs no count of true literals.
type edge struct {
	other  Lit
	clause Clause
	weight int64
}

type list struct{ start, edge uint32 }

// Variables returns the number of variables.
func (p *Problem) Variables() int { return p.variables }

// Clauses returns the number of clauses.
func (p *Problem) Clauses() int { return len(p.clauses) }

// HardClauses returns the number of hard clauses, which is also the first soft one.
func (p *Problem) HardClauses() int { return int(p.hard) }

// Hard reports whether c is hard.
func (p *Problem) Hard(c Clause) bool { return c < p.hard }

// Longest returns the length of the longest clause.
func (p *Problem) Longest() int { return p.longest }

// Literals returns the literals of c, at least one.
func (p *Problem) Literals(c Clause) []Lit {
	clause := at(p.clauses, c)
	return span(p.literals, clause.start, clause.end)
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
	return int64(max(p.clauses[c].cost>>p.shift, 1))
}

// MeanSoftWeight returns the mean InputWeight of the soft clauses, or 1 if there are none.
func (p *Problem) MeanSoftWeight() float64 {
	soft := len(p.clauses) - int(p.hard)
	if soft == 0 {
		return 1
	}
	return math.Max(float64(p.softTotal>>p.shift)/float64(soft), 1)
}

// Weighted reports whether some soft clause has a weight other than 1.
func (p *Problem) Weighted() bool { return p.softTotal > uint64(len(p.clauses))-uint64(p.hard) }

// Bytes returns the memory that the problem holds.
func (p *Problem) Bytes() int {
	return bytesOf(p.clauses) + bytesOf(p.literals) + bytesOf(p.lists) + bytesOf(p.occurrences) +
		bytesOf(p.inputEdges) + bytesOf(p.edgesOf)
}

func bytesOf[T any](items []T) int {
	var item T
	return cap(items) * int(unsafe.Sizeof(item))
}

func (p *Problem) isBinary(c Clause) bool { return uint32(c-p.binary) < uint32(len(p.edgesOf)) }
