package search

import "fmt"

const LevelCount = levelCount

var LevelOf, IsExact = levelOf, isExact

// WithoutRows returns the same problem, to be flipped like any larger one.
func (p *Problem) WithoutRows() (plain *Problem, hadRows bool) {
	copied := *p
	copied.rows = nil
	return &copied, p.rows != nil
}

// Visible describes all that a family can learn of the state, and all that decides what it learns later.
func (s *State) Visible() string {
	return fmt.Sprint(fmt.Sprintf("%x ", s.truth), s.cells[:s.variables], s.FalseSoft(), s.cost, s.penalty, s.satisfied, s.falsified, s.risen, s.makes, s.ticks)
}

// Trace flips v by the assembly or by its plain twin, and describes all that either may change.
func (s *State) Trace(v Var, plain bool) string {
	flip, sort := update, settle
	if plain {
		flip, sort = updatePlain, settlePlain
	}
	s.flips++
	s.flipped[v] = s.flips
	flip(s, v)
	trace := fmt.Sprint(string(s.truth), s.cells[:s.variables], s.status.words, s.FalseHard(), s.FalseSoft(),
		s.cost, s.penalty, s.satisfied, s.falsified, s.risen, s.makes, s.lastFlipped, s.ticks)
	if s.Tracks(Gains) {
		trace += fmt.Sprint(sort(s, 1+int64(v)%3, s.flips-uint64(v)%2), s.risen)
	}
	return trace
}
