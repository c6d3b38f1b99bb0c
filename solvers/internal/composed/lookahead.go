package composed

import (
	"math"

	"racetune/solvers/internal/search"
)

// lookahead is the escape of FPS, which looks two flips ahead. Where that samples the second
// flip, this finds the best among the variables whose scores the first one changes.
type lookahead struct {
	tries   int
	change  []int64 // by variable: what the first flip would add to its score; all 0 between calls
	touched search.Set
}

func newLookahead(s *search.State, tries int) lookahead {
	return lookahead{tries, search.Scratch[int64](s, s.Variables()), search.NewSet(s)}
}

// pick tries a random variable of c and of some more false clauses. It returns the first pair
// that gains, or else the best pair or single flip. The second of a single flip is None.
func (a *lookahead) pick(s *search.State, c search.Clause, hardFirst bool) (first, second search.Var) {
	top := int64(math.MinInt64)
	for left := min(a.tries, s.FalseCount()*s.Longest()); left > 0 && top <= 0; left-- {
		v := s.RandomVar(c)
		if next, gain := a.bestAfter(s, v); s.Score(v)+gain > top {
			first, second, top = v, next, s.Score(v)+gain
		}
		c = falseClause(s, hardFirst)
	}
	return first, second
}

// bestAfter returns the variable with the highest positive score after a flip of v, among those
// whose scores that changes. If there is none, it returns None and 0.
func (a *lookahead) bestAfter(s *search.State, v search.Var) (best search.Var, top int64) {
	lost := s.TrueLit(v)
	for _, c := range s.Occurrences(lost) {
		switch s.TrueCount(c) {
		case 1:
			a.add(s, c, false, s.Weight(c))
		case 2:
			a.add(s, c, true, -s.Weight(c))
		}
	}
	for _, c := range s.Occurrences(lost.Not()) {
		switch s.TrueCount(c) {
		case 0:
			a.add(s, c, false, -s.Weight(c))
		case 1:
			a.add(s, c, true, s.Weight(c))
		}
	}
	best = search.None
	touched := a.touched.Members()
	for i := len(touched) - 1; i >= 0; i-- {
		u := touched[i]
		if score := s.Score(u) + a.change[u]; score > top && a.change[u] != 0 && u != v {
			best, top = u, score
		}
		a.change[u] = 0
		a.touched.Remove(u)
	}
	s.Probe(10 + 3*(len(s.Occurrences(lost))+len(s.Occurrences(lost.Not()))) + len(touched))
	return best, top
}

// add changes the scores of the true or of the false literals of c.
func (a *lookahead) add(s *search.State, c search.Clause, truth bool, change int64) {
	literals := s.Literals(c)
	for _, l := range literals {
		if s.True(l) == truth {
			if a.change[l.Var()] += change; !a.touched.Has(l.Var()) {
				a.touched.Add(l.Var())
			}
		}
	}
	s.Probe(len(literals))
}
