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
	p.listEdges()
	p.listRows()
	p.boundCost()
	return p
}

// copyClauses sorts the clauses into their groups, in a pass that counts and one that fills.
func (p *Problem) copyClauses(f Formula) {
	cleaner := cleaner{variables: p.variables}
	group := make([]uint8, f.Clauses())
	var next, nextLiteral [groups + 1]uint32
	lightest, heaviest := uint64(math.MaxUint64), uint64(0)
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
		if g >= softBinary {
			p.softTotal += f.Weight(i)
			lightest, heaviest = min(lightest, f.Weight(i)), max(heaviest, f.Weight(i))
		}
	}
	for g := range groups {
		next[g+1] += next[g]
		nextLiteral[g+1] += nextLiteral[g]
	}
	p.binary, p.hard = Clause(next[hardBinary]), Clause(next[softBinary])
	p.edgesOf = make([][2]int32, next[softOther]-next[hardBinary])
	p.starts = make([]uint32, next[groups]+1)
	p.starts[next[groups]] = nextLiteral[groups]
	if p.longest*p.Clauses() == int(nextLiteral[groups]) {
		p.width = uint32(p.longest)
	}
	p.costs = []uint64{heaviest}
	if lightest < heaviest {
		p.costs = make([]uint64, p.Clauses())
	}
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
		c, into := next[g], p.literals[nextLiteral[g]:]
		if g >= softBinary && len(p.costs) > 1 {
			p.costs[c] = f.Weight(i)
		}
		for k, literal := range given {
			into[k] = litOf(literal)
		}
		p.starts[c] = nextLiteral[g]
		next[g]++
		nextLiteral[g] += uint32(len(given))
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
	for c := p.hard; int(c) < p.Clauses(); c++ {
		p.heavy += p.InputWeight(c)
	}
	// Weights rounded up to 1 can pass the bound, with hundreds of millions of clauses.
	p.heavy = min(p.heavy, 1<<room)
}

// boundCost finds the cost that empty clauses and opposed unit clauses make unavoidable.
func (p *Problem) boundCost() {
	const forbidden = math.MaxUint64
	var price []uint64 // by literal: what its unit clauses cost when it is false
	for c := range Clause(p.Clauses()) {
		if p.starts[c+1]-p.starts[c] != 1 {
			continue
		}
		if price == nil {
			price = make([]uint64, 2*p.variables)
		}
		if l := p.Literals(c)[0]; p.Hard(c) {
			price[l] = forbidden
		} else if price[l] != forbidden {
			price[l] += p.costOf(c)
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
