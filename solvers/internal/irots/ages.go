package irots

import "racetune/solvers/internal/search"

// An ageList keeps the variables in the order of their last flips. So neither the tabu variables
// nor the oldest one take a scan of them all.
type ageList struct {
	// The variables are a ring through one more node, which stands between the newest and the oldest.
	nodes []node
	// recent[first:] are the variables of the latest steps, which are tabu. One may be there twice.
	recent []search.Var
	first  int
}

type node struct {
	older, newer search.Var
	flipped      uint64 // unlike LastFlip, not changed by a return to an earlier assignment
}

func newAgeList(s *search.State) ageList {
	size := search.Var(s.Variables() + 1)
	nodes := search.Scratch[node](s, int(size))
	for v := range size {
		nodes[v].older, nodes[v].newer = v-1, v+1
	}
	nodes[0].older, nodes[size-1].newer = size-1, 0
	s.Spend(int(size))
	return ageList{nodes: nodes, recent: search.Scratch[search.Var](s, 2*int(size))[:0]}
}

func (a *ageList) tabu() []search.Var { return a.recent[a.first:] }

func (a *ageList) oldest() (v search.Var, flipped uint64) {
	v = a.nodes[len(a.nodes)-1].newer
	return v, a.nodes[v].flipped
}

// forbid makes the variable that was just flipped the newest, and tabu.
func (a *ageList) forbid(s *search.State, v search.Var) {
	end := search.Var(len(a.nodes) - 1)
	at := a.nodes[v]
	a.nodes[at.older].newer, a.nodes[at.newer].older = at.newer, at.older
	newest := a.nodes[end].older
	a.nodes[v] = node{older: newest, newer: end, flipped: s.Flips()}
	a.nodes[newest].newer, a.nodes[end].older = v, v

	if len(a.recent) == cap(a.recent) {
		a.recent, a.first = a.recent[:copy(a.recent, a.tabu())], 0
	}
	a.recent = append(a.recent, v)
	s.Bar(v, true)
}

// release leaves tabu only the variables of the last tenure steps, and of no more steps than there are variables.
func (a *ageList) release(s *search.State, tenure uint64) {
	for tenure = min(tenure, uint64(s.Variables())); uint64(len(a.tabu())) > tenure; a.first++ {
		v, step := a.recent[a.first], s.Flips()+1-uint64(len(a.tabu()))
		if a.nodes[v].flipped == step {
			s.Bar(v, false)
		}
	}
}
