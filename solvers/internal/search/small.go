package search

// The papers' random benchmarks are dense 3-SAT with about a hundred variables. Their whole assignment fits
// one vector register, so a flip can look at all of its clauses at once and needs no tallies. It then visits only
// the clauses whose state matters, in the order of updatePlain, and leaves the same scores, lists and ticks.

const (
	smallVariables = 128
	lanes          = 64 // the most clauses that a variable may be in
)

// row holds the clauses of one variable, one in each lane: those of its positive literal first.
type row struct {
	others  [2][lanes]uint8 // the clause's other variables, in its order
	negated [2][lanes]uint8 // all bits are set where one of them is
	words   [lanes]uint16   // where the clause's status starts, at two words for each
	own     [2]uint64       // the lanes of the positive literal, and of the negated one
}

// variableBitSet has variable v in bit v/16 of byte v%16, which is how a byte shuffle finds it.
type variableBitSet [smallVariables / 8]uint8

func (b *variableBitSet) toggle(v Var, on uint8) { b[v&15] ^= on << (v >> 4 & 7) }

// small is the assignment and the marks of being unchanged, for a run that flips by rows.
type small struct {
	used              bool
	values, unchanged variableBitSet //nolint:unused // the assembly reads and writes them
}

// listRows does nothing unless the formula is small and the processor has the instructions.
func (p *Problem) listRows() {
	if !hasVectors || p.width != 3 || p.variables > smallVariables || p.degree > lanes || p.hard > 0 || p.shift > 0 {
		return
	}
	p.rows = make([]row, p.variables)
	for v := range Var(p.variables) {
		r, lane := &p.rows[v], 0
		for sign := range Lit(2) {
			for _, c := range p.Occurrences(Positive(v) | sign) {
				r.words[lane] = uint16(2 * c)
				r.own[sign] |= 1 << lane
				side := 0
				for _, l := range p.Literals(c) {
					if l.Var() != v {
						r.others[side][lane] = uint8(l.Var())
						r.negated[side][lane] = -uint8(l & 1)
						side++
					}
				}
				lane++
			}
		}
	}
}

// begin is called with each new assignment.
func (m *small) begin(s *State) {
	*m = small{used: m.used}
	if m.used {
		for v := range Var(s.variables) {
			m.values.toggle(v, bit(s.Value(v)))
		}
	}
}
