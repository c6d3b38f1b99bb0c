package search

import "math/bits"

// listOccurrences sorts the clauses by literal. A counting sort would miss the
// cache twice for each literal of a large formula. So this first deals the
// clauses into buckets of neighbouring literals, and then sorts each in the cache.
func (p *Problem) listOccurrences() {
	p.lists = make([]list, 2*p.variables+1)
	p.occurrences = make([]Clause, len(p.literals))
	d := newDealer(p)
	first, end := p.binary, p.binary+Clause(len(p.edgesOf))
	d.deal(first, end, 1, 0)
	d.deal(0, first, 0, 0)
	d.deal(end, Clause(p.Clauses()), 0, 0)
	d.deal(first, end, 1, 1)

	var start, edge uint32
	for bucket, end := range d.next {
		edge = d.sort(bucket, start, end, edge)
		start = end
	}
	for l := 0; l < 2*p.variables; l += 2 {
		p.degree = max(p.degree, int(p.lists[l+2].start-p.lists[l].start))
	}
}

type dealer struct {
	*Problem
	shift uint     // a bucket has 2^shift literals
	next  []uint32 // by bucket: where its next occurrence goes
	low   []uint16 // by occurrence: its literal's place in the bucket
	dealt []Clause // a copy of the bucket being sorted
}

func newDealer(p *Problem) *dealer {
	const bucketBits = 8 // few enough that all buckets' ends stay in the cache
	shift := uint(min(max(bits.Len(uint(len(p.lists)))-bucketBits, 4), 16))
	next := make([]uint32, (len(p.lists)-1)>>shift+2)
	for _, l := range p.literals {
		next[l>>shift+1]++
	}
	for bucket := 1; bucket < len(next); bucket++ {
		next[bucket] += next[bucket-1]
	}
	return &dealer{Problem: p, shift: shift, next: next[:len(next)-1], low: make([]uint16, len(p.literals))}
}

// deal adds a range of clauses to the buckets of those literals l for which l&mask is sign.
func (d *dealer) deal(first, end Clause, mask, sign Lit) {
	next, occurrences, low, shift := d.next, d.occurrences, d.low, d.shift%32
	for c := first; c < end; c++ {
		for _, l := range d.Literals(c) {
			if l&mask == sign {
				place := next[l>>shift]
				next[l>>shift]++
				occurrences[place], low[place] = c, uint16(l&(1<<shift-1))
			}
		}
	}
}

// sort orders one bucket's occurrences and sets its lists. It returns the next bucket's first edge.
func (d *dealer) sort(bucket int, start, end, edge uint32) uint32 {
	lists := d.lists[bucket<<d.shift : min((bucket+1)<<d.shift, len(d.lists))]
	low := d.low[start:end]
	d.dealt = append(d.dealt[:0], d.occurrences[start:end]...)
	for i, c := range d.dealt {
		lists[low[i]].start++
		lists[low[i]].edge += uint32(bit(d.isBinary(c)))
	}
	// Each list points to its end, and is filled backwards.
	for l, counts := range lists {
		start += counts.start
		lists[l] = list{start, edge}
		edge += counts.edge
	}
	for i := len(low) - 1; i >= 0; i-- {
		list := &lists[low[i]]
		list.start--
		d.occurrences[list.start] = d.dealt[i]
	}
	return edge
}

// binaryClauses returns the clauses that the edges of l stand for.
func (p *Problem) binaryClauses(l Lit) []Clause {
	all, edges := p.Occurrences(l), int(p.lists[l+1].edge-p.lists[l].edge)
	if l.Negated() {
		return all[len(all)-edges:]
	}
	return all[:edges]
}

func (p *Problem) listEdges() {
	if len(p.edgesOf) == 0 {
		return
	}
	p.edges = make([]Lit, 2*len(p.edgesOf))
	pairs, edge := p.literals[p.starts[p.binary]:], 0
	for l := range Lit(2 * p.variables) {
		for _, c := range p.binaryClauses(l) {
			i := c - p.binary
			side := bit(pairs[2*i] != l)
			p.edges[edge], p.edgesOf[i][side] = pairs[2*i+int32(1-side)], int32(edge)
			edge++
		}
	}
	p.weighInputEdges()
}

func (p *Problem) weighInputEdges() {
	first, uniform := p.InputWeight(p.binary), true
	for i := range p.edgesOf {
		uniform = uniform && p.InputWeight(p.binary+Clause(i)) == first
	}
	if uniform {
		p.inputEdgeWeights = []int64{first}
		return
	}
	p.inputEdgeWeights = make([]int64, len(p.edges))
	for i, edges := range p.edgesOf {
		weight := p.InputWeight(p.binary + Clause(i))
		p.inputEdgeWeights[edges[0]], p.inputEdgeWeights[edges[1]] = weight, weight
	}
}
