package instances

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// A Builder makes a formula clause by clause. The zero value is ready to use.
type Builder struct {
	clauseList
	err error
}

// SetVariables makes the formula have at least n variables, whether or not clauses use them.
func (b *Builder) SetVariables(n int) { b.variables = max(b.variables, n) }

// AddSoft adds a clause that costs weight when it is false.
func (b *Builder) AddSoft(weight uint64, literals ...int32) { b.add(weight, false, literals) }

// AddHard adds a clause that must be true.
func (b *Builder) AddHard(literals ...int32) { b.add(0, true, literals) }

// Formula returns the formula and empties the builder. It fails if a literal was 0, if the soft
// weights sum to more than 2^64-1, or if the formula is past the package's limits.
func (b *Builder) Formula() (*Formula, error) {
	list, err := b.clauseList, b.err
	*b = Builder{}
	if err == nil {
		err = checkSize(size{list.variables, len(list.ends), len(list.literals)})
	}
	if err != nil {
		return nil, err
	}
	return list.formula(), nil
}

func (b *Builder) add(weight uint64, hard bool, literals []int32) {
	if b.err != nil {
		return
	}
	for _, literal := range literals {
		if literal == 0 {
			b.err = fmt.Errorf("clause %d holds the literal 0; number variables from 1", len(b.ends)+1)
			return
		}
		b.variables = max(b.variables, int(literal), -int(literal))
	}
	b.literals = append(b.literals, literals...)
	if !b.endClause(weight, hard) {
		b.err = errWeightSum
	}
}

var errWeightSum = errors.New("the soft weights sum to more than 2^64-1; scale them down, or mark the clauses that must hold as hard")

// endClause makes a clause of the literals added since the last one, or reports false if the sum
// of the soft weights overflows.
func (l *clauseList) endClause(weight uint64, hard bool) bool {
	if hard {
		weight = 0
		if l.hard == nil {
			l.hard = make([]bool, len(l.ends), cap(l.ends))
		}
	} else if weight != 1 && l.weights == nil {
		l.storeWeights()
	}
	if l.hard != nil {
		l.hard = append(l.hard, hard)
	}
	if l.weights != nil {
		l.weights = append(l.weights, weight)
	}
	l.ends = append(l.ends, uint32(len(l.literals)))
	var carry uint64
	l.softWeight, carry = bits.Add64(l.softWeight, weight, 0)
	return carry == 0
}

// storeWeights spells out the weights of 1 that have been implied so far.
func (l *clauseList) storeWeights() {
	if l.weights != nil {
		return
	}
	l.weights = make([]uint64, len(l.ends), cap(l.ends))
	for i := range l.weights {
		l.weights[i] = 1
	}
}

// reserve makes room for the given totals.
func (l *clauseList) reserve(clauses, literals int) {
	l.literals = withCapacity(l.literals, literals)
	l.ends = withCapacity(l.ends, clauses)
	if l.weights != nil {
		l.weights = withCapacity(l.weights, clauses)
	}
	if l.hard != nil {
		l.hard = withCapacity(l.hard, clauses)
	}
}

// withCapacity differs from slices.Grow in not touching the spare room, which so costs no memory.
func withCapacity[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s
	}
	return append(make([]T, 0, n), s...)
}

func (l *clauseList) formula() *Formula {
	l.literals, l.ends = trimmed(l.literals), trimmed(l.ends)
	l.weights, l.hard = trimmed(l.weights), trimmed(l.hard)
	return &Formula{clauseList: *l}
}

func trimmed[T any](s []T) []T {
	if cap(s) > len(s)+len(s)/4 {
		return slices.Clone(s)
	}
	return s
}
