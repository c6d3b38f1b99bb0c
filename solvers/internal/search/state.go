package search

import (
	"context"
	"sync"
)

// Tracking says what a State keeps up to date. A family pays only for what it asks for.
type Tracking uint

const (
	// Breaks keeps Break and nothing more, which is the cheapest flip. It goes with no other.
	Breaks Tracking = 0
	// Scores keeps Score. All that follow include it.
	Scores Tracking = 1
	// Changes keeps Changed, for configuration checking.
	Changes = Scores | 1<<1
	// Makes keeps IsCritical.
	Makes = Scores | 1<<2
	// Criticals keeps the list Critical as well.
	Criticals = Makes | 1<<3
	// Gains keeps the list Improving.
	Gains = Scores | 1<<4
	// Promises makes all but the promising variables Forbidden. It does not go with Changes.
	Promises = Gains | 1<<5
	// Ranks allows Best and Bar. It does not go with Gains.
	Ranks = Scores | 1<<6
	// Weights allows SetWeight and AddWeight.
	Weights = Scores | 1<<7
	// Rests keeps a variable just flipped out of Improving until a neighbour
	// flips or a weight raises its score, so that an uphill flip is not taken straight back.
	Rests = Gains | Changes | 1<<8
)

// State is one run on a Problem. It is not safe for concurrent use.
type State struct {
	layout // a copy of the Problem's slices, which saves a load at each use
	Rand

	tracking    Tracking
	truth       []uint8  // by literal: 1 if it is true, plus its variable's mark of being unchanged
	cells       []cell   // by variable
	flipped     []uint64 // by variable: the step of its last flip
	status      status
	edgeWeights []int64 // Problem.inputEdgeWeights, or a copy if the weights change
	edgeStride  uint64  // 0 if all edges share one weight, else 1
	prices      prices
	small       small

	// The false clauses: the hard ones from 0 and the soft ones from Problem.hard.
	open    []Clause
	openEnd [2]int32 // of the hard and of the soft ones
	cost    uint64
	penalty int64

	// What the last flip did.
	satisfied, falsified []Clause

	risen    []Var // see cell
	watching bool  // some cell may have a watch, or Changes are tracked
	settled  bool  // no score has changed since risen was made exact
	known    int   // how many of risen were there then

	lastFlipped []Var   // by clause
	makes       []int32 // by variable: the false clauses it is in
	critical    Set
	forbidden   []uint8 // by literal, marked like truth
	ranking     ranking

	budget
	record record
	stats  []Stat
	arena  arena
}

// unchanged marks, in truth, a variable none of whose neighbours has flipped since it did.
const unchanged = 0x80

// layout gives the embedded Problem a name that the assembly can use.
type layout = Problem

var idle = sync.Pool{New: func() any { return new(State) }}

// Run lets a family search p within the limits, and returns the best that it found.
// When ctx ends, so does the search.
func Run(ctx context.Context, p *Problem, limits Limits, search func(*State)) Outcome {
	s := idle.Get().(*State)
	s.layout, s.Rand = *p, NewRand(limits.Seed)
	release := s.begin(ctx, limits)
	defer release()
	s.host(search)
	outcome := s.outcome()
	*s = State{arena: arena{blocks: s.arena.blocks}, ranking: ranking{levels: s.ranking.levels}}
	idle.Put(s)
	return outcome
}

// host runs the family, which a Checkpoint may abandon.
func (s *State) host(search func(*State)) {
	defer func() {
		if cause := recover(); cause != nil && cause != (abandoned{}) {
			panic(cause)
		}
	}()
	s.record.begin(s)
	if !s.hopeless {
		search(s)
	}
}

// Track sets up what the family needs, with every clause at its InputWeight.
// It is the first call of a run, and Randomize or Assign must follow.
func (s *State) Track(tracking Tracking) {
	n, m := s.variables, s.Clauses()
	s.tracking = tracking
	s.truth = Scratch[uint8](s, 2*n+2)     // variable n stands for none in lastFlipped
	s.cells = Scratch[cell](s, n+s.degree) // see update_amd64.s for the spare ones
	s.flipped = Scratch[uint64](s, n)
	s.small.used = s.rows != nil && s.Tracks(Scores)
	s.status.begin(s)
	s.open = Scratch[Clause](s, m+1)
	s.openEnd = [2]int32{0, s.hard}
	s.satisfied = Scratch[Clause](s, s.degree+1)[:0]
	s.falsified = Scratch[Clause](s, s.degree+1)[:0]
	s.risen = Scratch[Var](s, n+1)[:0]
	s.prices = pricesFor(s)
	s.watching = s.Tracks(Gains) || s.Tracks(Ranks) || s.Tracks(Changes)
	s.edgeWeights = s.inputEdgeWeights
	if s.Tracks(Weights) {
		s.edgeWeights = Scratch[int64](s, len(s.edges))
	}
	s.edgeStride = uint64(bit(len(s.edgeWeights) > 1))
	if s.Tracks(Changes) {
		s.lastFlipped = Scratch[Var](s, m)
	}
	if s.Tracks(Makes) {
		s.makes = Scratch[int32](s, n+1)
	}
	if s.Tracks(Criticals) {
		s.critical = NewSet(s)
	}
	if s.forbidden = s.truth; s.Tracks(Promises) || s.Tracks(Rests) {
		s.forbidden = Scratch[uint8](s, 2*n)
	}
	if s.Tracks(Ranks) {
		s.ranking.begin(s)
	}
}

// Tracks reports whether all of t is kept up to date.
func (s *State) Tracks(t Tracking) bool { return s.tracking&t == t }
