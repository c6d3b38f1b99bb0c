// Package decimation builds a first assignment by unit propagation (Cai, Luo
// and Zhang, IJCAI 2017), as SATLike and NuWLS do: it satisfies hard unit
// clauses first, then soft ones, and otherwise sets a random variable.
package decimation

import "racetune/solvers/internal/search"

const softSamples = 15

// What unit clauses ask of a literal.
const (
	byHard uint8 = 1 << iota
	bySoft
)

// Decimator holds the memory that each start of one run uses.
type Decimator struct {
	// Plain makes it mere unit propagation: of the hard clauses or, if there is none, of all alike.
	Plain bool

	s          *search.State
	softWeight []int64 // by literal
	values     []bool

	free, softUnits search.Set
	hardUnits       []search.Lit // a queue
	asked           []uint8      // by literal
	undecided       []int32      // by clause: its unset literals, or 0 once it is true
}

// New returns a Decimator for a run.
func New(s *search.State) *Decimator {
	n := s.Variables()
	d := &Decimator{
		s:          s,
		softWeight: search.Scratch[int64](s, 2*n),
		values:     search.Scratch[bool](s, n),
		free:       search.NewSet(s),
		softUnits:  search.NewSet(s),
		hardUnits:  search.Scratch[search.Lit](s, 2*n),
		asked:      search.Scratch[uint8](s, 2*n),
		undecided:  search.Scratch[int32](s, s.Clauses()),
	}
	for c := range s.EachClause {
		if !s.Hard(c) {
			for _, l := range s.Literals(c) {
				d.softWeight[l] += s.InputWeight(c)
			}
		}
	}
	return d
}

// Start builds an assignment and makes it the run's.
func (d *Decimator) Start() {
	s := d.s
	d.reset()
	for next := 0; len(d.free.Members()) > 0; {
		s.Checkpoint(len(d.free.Members()))
		switch {
		case next < len(d.hardUnits):
			d.satisfyHard(d.hardUnits[next])
			next++
		case len(d.softUnits.Members()) > 0:
			d.satisfySoft()
		default:
			d.set(d.randomLit(s.RandomOf(d.free.Members())))
		}
	}
	s.Assign(d.values)
}

func (d *Decimator) reset() {
	clear(d.asked)
	d.hardUnits = d.hardUnits[:0]
	for v := range search.Var(d.s.Variables()) {
		d.s.Checkpoint(int(v))
		d.free.Add(v)
	}
	for c := range d.s.EachClause {
		literals := d.s.Literals(c)
		if d.undecided[c] = int32(len(literals)); len(literals) == 1 {
			d.ask(c, literals[0])
		}
	}
	d.s.Spend(16*d.s.Clauses() + 4*d.s.Variables())
}

// satisfyHard settles opposed hard units by the soft weight on each side, or else at random.
func (d *Decimator) satisfyHard(l search.Lit) {
	if !d.free.Has(l.Var()) {
		return
	}
	switch own, other := d.softWeight[l], d.softWeight[l.Not()]; {
	case d.asked[l.Not()]&byHard == 0:
	case other > own:
		l = l.Not()
	case other == own: // to follow the first would spread the conflict through the formula
		l = d.randomLit(l.Var())
	}
	d.set(l)
}

// satisfySoft prefers a variable with much soft weight on one side, and settles opposed units at random.
func (d *Decimator) satisfySoft() {
	var best search.Lit
	most := int64(-1)
	for range softSamples {
		l := search.Positive(d.s.RandomOf(d.softUnits.Members()))
		if weight := max(d.softWeight[l], d.softWeight[l.Not()]); weight > most {
			best, most = l, weight
		}
	}
	d.s.Probe(softSamples)
	if d.asked[best] == 0 {
		best = best.Not()
	} else if d.asked[best.Not()] != 0 {
		best = d.randomLit(best.Var())
	}
	d.set(best)
}

func (d *Decimator) randomLit(v search.Var) search.Lit {
	return search.Positive(v) | search.Lit(d.s.Below(2))
}

// set makes l true, and finds the clauses that are left with one literal.
func (d *Decimator) set(l search.Lit) {
	d.values[l.Var()] = !l.Negated()
	d.free.Remove(l.Var())
	if d.softUnits.Has(l.Var()) {
		d.softUnits.Remove(l.Var())
	}
	satisfied, shortened := d.s.Occurrences(l), d.s.Occurrences(l.Not())
	for _, c := range satisfied {
		d.undecided[c] = 0
	}
	for _, c := range shortened {
		if d.undecided[c]--; d.undecided[c] != 1 {
			continue
		}
		for _, last := range d.s.Literals(c) {
			if d.free.Has(last.Var()) {
				d.ask(c, last)
				break
			}
		}
	}
	d.s.Probe(16 + len(satisfied) + 2*len(shortened))
}

func (d *Decimator) ask(c search.Clause, l search.Lit) {
	switch {
	case d.s.Hard(c) || d.Plain && d.s.HardClauses() == 0:
		if d.asked[l]&byHard == 0 {
			d.asked[l] |= byHard
			d.hardUnits = append(d.hardUnits, l)
		}
	case !d.Plain:
		d.asked[l] |= bySoft
		if !d.softUnits.Has(l.Var()) {
			d.softUnits.Add(l.Var())
		}
	}
}
