package search

import (
	"math"
	"math/bits"
)

// Formula is what Prepare reads. The soft weights must sum to less than 2^64.
type Formula interface {
	Variables() int
	Clauses() int
	Clause(i int) []int32
	Weight(i int) uint64
	Hard(i int) bool
}

// The groups that clauses are ordered by.
const (
	hardOther = iota
	hardBinary
	softBinary
	softOther
	dropped
	groups = dropped

	// repeats marks a clause of any group that has a literal twice.
	repeats = 8
)

// Prepare lays a formula out for search, in time and memory linear in its size.
func Prepare(f Formula) *Problem {
	p := &Problem{variables: f.Variables()}
	p.copyClauses(f)
	p.scaleWeights()
	p.listOccurrences()
	p.boundCost()
	return p
}

// copyClauses sorts the clauses into their groups, in a pass that counts and one that fills.
func (p *Problem) copyClauses(f Formula) {
	cleaner := cleaner{variables: p.variables}
	group := make([]uint8, f.Clauses())
	var next, nextLiteral [groups + 1]uint32
	for i := range group {
		given := f.Clause(i)
		clean, tautology := cleaner.clean(given)
		g := p.classify(len(clean), tautology, f.Hard(i), f.Weight(i))
		group[i] = g
		if g == dropped {
			continue
		}
		if len(clean) < len(given) {
			group[i] |= repeats
		}
		next[g+1]++
		nextLiteral[g+1] += uint32(len(clean))
		p.longest = max(p.longest, len(clean))
	}
	for g := range groups {
		next[g+1] += next[g]
		nextLiteral[g+1] += nextLiteral[g]
	}
	p.binary, p.hard = Clause(next[hardBinary]), Clause(next[softBinary])
	p.edgesOf = make([][2]int32, next[softOther]-next[hardBinary])
	p.clauses = make([]clause, next[groups])
	p.literals = make([]Lit, nextLiteral[groups])

	for i, g := range group {
		if g == dropped {
			continue
		}
		given := f.Clause(i)
		if g&repeats != 0 {
			given, _ = cleaner.clean(given)
			g &^= repeats
		}
		c := clause{start: nextLiteral[g], end: nextLiteral[g] + uint32(len(given))}
		if g >= softBinary {
			c.cost = f.Weight(i)
			p.softTotal += c.cost
		}
		into := p.literals[c.start:c.end]
		for k, literal := range given {
			into[k] = litOf(literal)
		}
		p.clauses[next[g]] = c
		next[g]++
		nextLiteral[g] = c.end
	}
}

// classify returns a clause's group, and accounts for it if it is empty.
func (p *Problem) classify(length int, tautology, hard bool, weight uint64) uint8 {
	switch {
	case tautology, !hard && weight == 0:
		return dropped
	case length == 0 && hard:
		p.hopeless = true
		return dropped
	case length == 0:
		p.emptyCost += weight
		return dropped
	case hard && length == 2:
		return hardBinary
	case hard:
		return hardOther
	case length == 2:
		return softBinary
	}
	return softOther
}

func litOf(dimacs int32) Lit {
	sign := dimacs >> 31
	return Lit((dimacs^sign)-sign-1)<<1 | Lit(sign&1)
}

// cleaner removes repeated literals and finds tautologies.
type cleaner struct {
	variables int
	seen      []bool // by literal; all false between calls
	kept      []int32
}

// clean returns the distinct literals, valid until the next call.
func (c *cleaner) clean(given []int32) (distinct []int32, tautology bool) {
	if len(given) <= 5 && !sharesVariable(given) {
		return given, false
	}
	if c.seen == nil {
		c.seen = make([]bool, 2*c.variables)
	}
	c.kept = c.kept[:0]
	for _, literal := range given {
		l := litOf(literal)
		tautology = tautology || c.seen[l.Not()]
		if !c.seen[l] {
			c.seen[l] = true
			c.kept = append(c.kept, literal)
		}
	}
	for _, literal := range c.kept {
		c.seen[litOf(literal)] = false
	}
	return c.kept, tautology
}

func sharesVariable(literals []int32) bool {
	for i, a := range literals {
		for _, b := range literals[:i] {
			if a == b || a == -b {
				return true
			}
		}
	}
	return false
}

// scaleWeights picks the least shift that keeps the sum of all search weights below 2^61.
func (p *Problem) scaleWeights() {
	room := 60 - bits.Len(uint(p.hard))
	p.shift = uint(max(bits.Len64(p.softTotal)-room, 0))
	p.heavy = 1
	for c := p.hard; int(c) < len(p.clauses); c++ {
		p.heavy += p.InputWeight(c)
	}
	// Weights rounded up to 1 can pass the bound, with hundreds of millions of clauses.
	p.heavy = min(p.heavy, 1<<room)
}

// listOccurrences is a counting sort of the clauses by literal.
func (p *Problem) listOccurrences() {
	lists := make([]list, 2*p.variables+1)
	for _, l := range p.literals {
		lists[l].start++
	}
	first, end := p.binary, p.binary+Clause(len(p.edgesOf))
	for c := first; c < end; c++ {
		for _, l := range p.Literals(c) {
			lists[l].edge++
		}
	}
	for l := 0; l < 2*p.variables; l += 2 {
		p.degree = max(p.degree, int(lists[l].start+lists[l+1].start))
	}
	// Each list points to its end, and is filled backwards.
	for l := 1; l < len(lists); l++ {
		lists[l].start += lists[l-1].start
		lists[l].edge += lists[l-1].edge
	}
	p.lists = lists
	p.occurrences = withSpare[Clause](len(p.literals))
	p.fillOccurrences(end, Clause(len(p.clauses)))
	p.fillOccurrences(0, first)
	p.fillOccurrences(first, end)
	p.fillEdges(first, end)
}

func (p *Problem) fillOccurrences(first, end Clause) {
	for c := end - 1; c >= first; c-- {
		for _, l := range p.Literals(c) {
			p.lists[l].start--
			p.occurrences[p.lists[l].start] = c
		}
	}
}

func (p *Problem) fillEdges(first, end Clause) {
	p.inputEdges = withSpare[edge](2 * int(end-first))
	for c := end - 1; c >= first; c-- {
		pair := p.Literals(c)
		for side, l := range pair {
			p.lists[l].edge--
			place := p.lists[l].edge
			p.inputEdges[place] = edge{pair[1-side], c, p.InputWeight(c)}
			p.edgesOf[c-first][side] = int32(place)
		}
	}
}

// withSpare leaves room after the items, so that an empty span at their end points inside the array.
func withSpare[T any](n int) []T { return make([]T, n, n+1) }

// boundCost finds the cost that empty clauses and opposed unit clauses make unavoidable.
func (p *Problem) boundCost() {
	const forbidden = math.MaxUint64
	var price []uint64 // by literal: what its unit clauses cost when it is false
	for c, clause := range p.clauses {
		if clause.end-clause.start != 1 {
			continue
		}
		if price == nil {
			price = make([]uint64, 2*p.variables)
		}
		if l := p.literals[clause.start]; p.Hard(Clause(c)) {
			price[l] = forbidden
		} else if price[l] != forbidden {
			price[l] += clause.cost
		}
	}
	p.floor = p.emptyCost
	for l := 0; l < len(price); l += 2 {
		if least := min(price[l], price[l+1]); least == forbidden {
			p.hopeless = true
		} else {
			p.floor += least
		}
	}
}
