package composed

import "racetune/solvers/internal/search"

// tabuList bars the variables of the last flips from search.State.Best.
type tabuList struct {
	variables []search.Var // a ring, with None in its unused places
	times     []int32      // by variable: how often it is in the ring, since an escape may flip it again
	next      int
}

func newTabuList(s *search.State, tenure uint64) tabuList {
	t := tabuList{variables: search.Scratch[search.Var](s, int(tenure)), times: search.Scratch[int32](s, s.Variables())}
	for i := range t.variables {
		t.variables[i] = search.None
	}
	return t
}

func (t *tabuList) note(s *search.State, flipped search.Var) {
	t.times[flipped]++
	s.Bar(flipped, true)
	if oldest := t.variables[t.next]; oldest != search.None {
		t.times[oldest]--
		s.Bar(oldest, t.times[oldest] > 0)
	}
	t.variables[t.next] = flipped
	if t.next++; t.next == len(t.variables) {
		t.next = 0
	}
}
