package search

import (
	"math"
	"time"
)

// Outcome is the best assignment of a run and what it took.
type Outcome struct {
	Assignment           []bool
	Found                bool // if not, the run ended in its set-up, and every variable is false
	Flips, Ticks         uint64
	BestFlips, BestTicks uint64
	Used, BestUsed       time.Duration
	Stats                []Stat
	Trace                []Improvement
}

// Improvement is a feasible assignment that was the best so far, and the effort until it was found.
type Improvement struct {
	Cost, Flips, Ticks uint64
	Used               time.Duration
}

// record keeps the best assignment: the fewest false hard clauses, then the least cost.
//
// Copying it at each improvement would be quadratic in a long descent. So the
// best is values with the flips of trail[:mark] applied. When the trail fills
// up it is dropped, and the next improvement makes one copy.
type record struct {
	falseHard int32
	cost      uint64

	values   []bool
	trail    []Var
	length   int // of the trail; it wraps round once detached
	mark     int
	attached bool // values with the whole trail applied is the current assignment

	flips, ticks uint64
	used         time.Duration
	fresh        bool // improved since the clock was last read

	trace []Improvement
	dated int // how many of trace have their time
}

func (r *record) begin(s *State) {
	*r = record{
		falseHard: math.MaxInt32,
		cost:      math.MaxUint64,
		values:    make([]bool, s.variables),
	}
	r.trail = Scratch[Var](s, max(s.variables, 1024))
}

func (r *record) note(v Var) {
	if r.length == len(r.trail) {
		r.detach()
	}
	*at(r.trail, r.length) = v
	r.length++
}

func (r *record) detach() {
	for _, v := range r.trail[:r.mark] {
		r.values[v] = !r.values[v]
	}
	r.length, r.mark, r.attached = 0, 0, false
}

// improves reports whether the current assignment is the best so far. It has one branch, which is rarely taken.
func (s *State) improves() bool {
	return s.openEnd[0]-int32(bit(s.cost < s.record.cost)) < s.record.falseHard
}

func (s *State) improve() {
	r := &s.record
	if !r.attached {
		s.CopyValues(r.values)
		r.length, r.attached = 0, true
	}
	r.mark = r.length
	r.falseHard, r.cost = s.openEnd[0], s.cost
	r.flips, r.ticks, r.fresh = s.flips, s.ticks, true
	if s.limits.Trace && r.falseHard == 0 {
		r.trace = append(r.trace, Improvement{Cost: r.cost, Flips: r.flips, Ticks: r.ticks})
	}
	if r.falseHard == 0 && r.cost <= max(s.floor, s.limits.Target) {
		s.stop()
	}
}

// announce reports an improvement made between two readings of the clock, and
// dates it by its ticks: a system call at each one would slow the descent.
func (r *record) announce(before, now reading, improved func(uint64)) {
	if !r.fresh {
		return
	}
	r.fresh = false
	r.used = timeAt(r.ticks, before, now)
	for ; r.dated < len(r.trace); r.dated++ {
		r.trace[r.dated].Used = timeAt(r.trace[r.dated].Ticks, before, now)
	}
	if improved != nil && r.falseHard == 0 {
		improved(r.cost)
	}
}

func timeAt(ticks uint64, before, after reading) time.Duration {
	share := float64(ticks-before.ticks) / float64(max(after.ticks-before.ticks, 1))
	return before.used + time.Duration(share*float64(after.used-before.used))
}

// BestCost returns the Cost of the best feasible assignment so far, or the largest uint64 if there is none.
func (s *State) BestCost() uint64 {
	if s.record.falseHard > 0 {
		return math.MaxUint64
	}
	return s.record.cost
}

// CopyBest writes the best assignment so far into values.
func (s *State) CopyBest(values []bool) {
	r := &s.record
	copy(values, r.values)
	for _, v := range r.trail[:r.mark] {
		values[v] = !values[v]
	}
	s.ticks += uint64(len(values))
}

func (s *State) outcome() Outcome {
	r := &s.record
	r.detach()
	s.readClock()
	return Outcome{
		Assignment: r.values, Found: r.falseHard != math.MaxInt32,
		Flips: s.flips, Ticks: s.ticks, Used: s.clock.used,
		BestFlips: r.flips, BestTicks: r.ticks, BestUsed: r.used,
		Stats: s.stats, Trace: r.trace,
	}
}
