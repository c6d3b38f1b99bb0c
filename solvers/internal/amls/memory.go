package amls

import (
	"math"

	"racetune/solvers/internal/search"
)

// memory records, for each clause, which variable last satisfied and last falsified it.
type memory struct{ satisfier, falsifier []streak }

// A streak is a variable and the number of times in a row that it did the same to a clause.
// With a count of 0 it names none.
type streak struct {
	v     search.Var
	count int32
}

// longestStreak keeps the sums of 2^count finite.
const longestStreak = 900

func newMemory(s *search.State) memory {
	return memory{search.Scratch[streak](s, s.Clauses()), search.Scratch[streak](s, s.Clauses())}
}

// note records the flip of v that was just made.
func (m *memory) note(s *search.State, v search.Var) {
	for _, c := range s.Satisfied() {
		m.satisfier[c].extend(v)
	}
	for _, c := range s.Falsified() {
		m.falsifier[c].extend(v)
	}
	s.Spend(len(s.Satisfied()) + len(s.Falsified()))
}

func (k *streak) extend(v search.Var) {
	if k.v != v {
		*k = streak{v: v}
	}
	k.count = min(k.count+1, longestStreak)
}

// penalty is equation 8: how far a flip of v would repeat what v last did to its clauses.
func (m *memory) penalty(s *search.State, v search.Var) float64 {
	lost := s.TrueLit(v)
	return repetition(s, m.satisfier, lost.Not(), 0) + repetition(s, m.falsifier, lost, 1)
}

// repetition is one term of equation 8, over the clauses of l that have so many true literals.
func repetition(s *search.State, streaks []streak, l search.Lit, trueCount int) float64 {
	sum, size := 0.0, 0
	for _, c := range s.Occurrences(l) {
		if k := streaks[c]; k.v == l.Var() && k.count > 0 && s.TrueCount(c) == trueCount {
			sum += math.Ldexp(1, int(k.count))
			size++
		}
	}
	s.Spend(len(s.Occurrences(l)))
	return sum / float64(2*max(size, 1))
}
