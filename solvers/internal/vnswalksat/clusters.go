package vnswalksat

import (
	"math"

	"racetune/solvers/internal/search"
)

// clusters holds all levels in one random order of the variables: a cluster of level k is an
// aligned run of 2^k of them. That is the same as pairing clusters at random, level by level.
type clusters struct {
	s     *search.State
	level int
	order []search.Var
	place []int32 // by variable: its index in order

	listed     []bool // by cluster; all false between steps
	candidates []int32
}

func newClusters(s *search.State, level int) clusters {
	n := s.Variables()
	k := clusters{
		s: s, level: level,
		order: search.Scratch[search.Var](s, n), place: search.Scratch[int32](s, n),
		listed: search.Scratch[bool](s, n), candidates: search.Scratch[int32](s, s.Longest()),
	}
	for v := range n {
		i := s.Below(v + 1)
		k.order[v] = k.order[i]
		k.order[i] = search.Var(v)
	}
	for i, v := range k.order {
		k.place[v] = int32(i)
	}
	s.Spend(20 * n)
	return k
}

func (k *clusters) of(v search.Var) int32 { return k.place[v] >> k.level }

func (k *clusters) members(cluster int32) []search.Var {
	start := int(cluster) << k.level
	return k.order[start:min(start+1<<k.level, len(k.order))]
}

// randomValues returns an assignment in which the variables of each cluster agree.
func (k *clusters) randomValues() []bool {
	values, value := search.Scratch[bool](k.s, len(k.order)), false
	for i, v := range k.order {
		if i&(1<<k.level-1) == 0 {
			value = k.s.Chance(0.5)
		}
		values[v] = value
	}
	return values
}

func (k *clusters) flip(cluster int32) {
	for _, v := range k.members(cluster) {
		k.s.Toggle(v)
	}
	k.s.Step()
}

// pick makes WalkSAT's choice among the clusters of a false clause.
func (k *clusters) pick(c search.Clause, noise float64) int32 {
	s, candidates := k.s, k.candidates[:0]
	for _, l := range s.Literals(c) {
		if cluster := k.of(l.Var()); !k.listed[cluster] {
			k.listed[cluster] = true
			candidates = append(candidates, cluster)
		}
	}
	s.Probe(3 * len(s.Literals(c)))
	chosen, least, ties := candidates[0], int64(math.MaxInt64), 0
	for _, cluster := range candidates {
		k.listed[cluster] = false
		broken := k.breakOf(cluster, least)
		if broken < least {
			chosen, least, ties = cluster, broken, 1
		} else if broken == least {
			if ties++; s.Below(ties) == 0 {
				chosen = cluster
			}
		}
	}
	if least > 0 && s.Chance(noise) {
		return candidates[s.Below(len(candidates))]
	}
	return chosen
}

// breakOf returns the weight of the clauses that a flip of the cluster would make false, or any
// weight above the limit once it is sure to pass that.
func (k *clusters) breakOf(cluster int32, limit int64) int64 {
	s, members := k.s, k.members(cluster)
	var broken int64
	for _, v := range members {
		lost := s.TrueLit(v)
		for _, c := range s.Occurrences(lost) {
			if s.TrueCount(c) <= len(members) && k.falsifies(cluster, c, lost) {
				broken += s.Weight(c)
			}
		}
		s.Probe(9 + 3*len(s.Occurrences(lost))/2)
		if broken > limit {
			break
		}
	}
	return broken
}

// falsifies reports whether the cluster holds all true literals of c and no false one. So that c
// counts once, lost must also be the first of them.
func (k *clusters) falsifies(cluster int32, c search.Clause, lost search.Lit) bool {
	seen := false
	for _, l := range k.s.Literals(c) {
		k.s.Probe(2)
		seen = seen || l == lost
		if inside := k.of(l.Var()) == cluster; inside != k.s.True(l) || inside && !seen {
			return false
		}
	}
	return true
}
