package g2wsat

import "racetune/solvers/internal/search"

// lookahead works out what a flip would do to the other scores, without making it.
type lookahead struct {
	change  []int64 // by variable; all 0 between calls
	changed search.Set
}

func newLookahead(s *search.State) *lookahead {
	return &lookahead{change: search.Scratch[int64](s, s.Variables()), changed: search.NewSet(s)}
}

// score returns the score of x plus that of the best variable that flipping x would make promising.
func (a *lookahead) score(s *search.State, x search.Var) int64 {
	lost := s.TrueLit(x)
	for _, c := range s.Occurrences(lost) {
		switch s.TrueCount(c) {
		case 1: // c turns false, so each of its variables could mend it
			a.addToAll(s, c, s.Weight(c))
		case 2: // the other true literal comes to hold c alone
			a.add(otherTrue(s, c, lost), -s.Weight(c))
		}
	}
	for _, c := range s.Occurrences(lost.Not()) {
		switch s.TrueCount(c) {
		case 0:
			a.addToAll(s, c, -s.Weight(c))
		case 1:
			a.add(s.SoleTrue(c), s.Weight(c))
		}
	}
	s.Spend(2 * (len(s.Occurrences(lost)) + len(s.Occurrences(lost.Not())) + len(a.changed.Members())))

	var next int64
	for members := a.changed.Members(); len(members) > 0; members = a.changed.Members() {
		v := members[len(members)-1]
		if v != x && s.Score(v) <= 0 {
			next = max(next, s.Score(v)+a.change[v])
		}
		a.change[v] = 0
		a.changed.Remove(v)
	}
	return s.Score(x) + next
}

func (a *lookahead) add(v search.Var, change int64) {
	if !a.changed.Has(v) {
		a.changed.Add(v)
	}
	a.change[v] += change
}

func (a *lookahead) addToAll(s *search.State, c search.Clause, change int64) {
	for _, l := range s.Literals(c) {
		a.add(l.Var(), change)
	}
	s.Spend(len(s.Literals(c)))
}

// otherTrue returns the variable of the second true literal of c, which must have one.
func otherTrue(s *search.State, c search.Clause, first search.Lit) search.Var {
	literals, i := s.Literals(c), 0
	for literals[i] == first || !s.True(literals[i]) {
		i++
	}
	s.Spend(i)
	return literals[i].Var()
}
