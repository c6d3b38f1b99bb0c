package search

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// Limits bound a run. A zero Flips, Ticks or CPU is no bound.
type Limits struct {
	Seed         uint64
	Flips, Ticks uint64
	CPU          time.Duration
	Cap          Bounds                   // ends the run too, but does not count in Progress
	Extend       func(best uint64) Bounds // is asked at each cap for the next; the same one ends the run
	Target       uint64                   // a feasible assignment of this cost or less ends the run
	Improved     func(cost uint64)
	Stats, Trace bool
}

// Bounds are amounts of effort. Zero is no bound.
type Bounds struct {
	Flips, Ticks uint64
	CPU          time.Duration
}

var unbounded = Bounds{math.MaxUint64, math.MaxUint64, math.MaxInt64}

// within returns the lower of each bound. The outer ones are not zero.
func (b Bounds) within(outer Bounds) Bounds {
	return Bounds{
		Flips: min(cmp.Or(b.Flips, outer.Flips), outer.Flips),
		Ticks: min(cmp.Or(b.Ticks, outer.Ticks), outer.Ticks),
		CPU:   min(cmp.Or(b.CPU, outer.CPU), outer.CPU),
	}
}

// The context and the clock are looked at after so many ticks, or items of a long loop: about every 0.1 ms.
const (
	checkTicks = 100_000
	checkItems = 1 << 12
)

type budget struct {
	flips, ticks uint64
	end, cutoff  Bounds // with the cap, and without
	nextCheck    uint64 // in ticks; 0 makes Running look at once
	over         bool

	limits Limits
	done   <-chan struct{}
	began  time.Duration
	clock  reading // the last one
}

// reading is the CPU time that a run had used at some tick.
type reading struct {
	ticks uint64
	used  time.Duration
}

// begin starts the clock. The goroutine keeps its thread until release, since
// the thread's CPU time is the run's.
func (b *budget) begin(ctx context.Context, limits Limits) (release func()) {
	runtime.LockOSThread()
	cutoff := Bounds{limits.Flips, limits.Ticks, limits.CPU}.within(unbounded)
	*b = budget{limits: limits, end: limits.Cap.within(cutoff), cutoff: cutoff, done: ctx.Done(), began: threadTime()}
	return runtime.UnlockOSThread
}

func threadTime() time.Duration {
	var now unix.Timespec
	// The call fails only for an unknown clock, and Linux and macOS both have this one.
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now)
	return time.Duration(now.Nano())
}

// Flips returns the number of steps made.
func (s *State) Flips() uint64 { return s.flips }

// Running reports whether the run should go on. Once it is false it stays so,
// and the family must return without another flip.
func (s *State) Running() bool {
	return s.ticks < s.nextCheck && s.flips < s.end.Flips || s.check()
}

func (s *State) check() bool {
	s.over = s.over || (s.flips >= s.end.Flips || s.ticks >= s.end.Ticks) && !s.extend() || s.expired()
	if !s.over {
		s.nextCheck = min(s.ticks+checkTicks, s.end.Ticks)
	}
	return !s.over
}

// extend reports whether a run at its end gets a later cap.
func (s *State) extend() bool {
	for s.reached(s.end) {
		before := s.end
		if s.limits.Extend != nil && !s.reached(s.cutoff) {
			s.end = s.limits.Extend(s.BestCost()).within(s.cutoff)
		}
		if s.end == before {
			return false
		}
	}
	return true
}

func (s *State) reached(b Bounds) bool {
	return s.flips >= b.Flips || s.ticks >= b.Ticks || s.clock.used >= b.CPU
}

// expired reports whether time is up or the context has ended.
func (s *State) expired() bool {
	if s.end.CPU < unbounded.CPU || s.record.fresh { // the clock takes a system call
		s.readClock()
	}
	select {
	case <-s.done:
		return true
	default:
		return s.clock.used >= s.end.CPU && !s.extend()
	}
}

func (s *State) readClock() {
	now := reading{s.ticks, threadTime() - s.began}
	s.record.announce(s.clock, now, s.limits.Improved)
	s.clock = now
}

func (s *State) stop() { s.over, s.nextCheck = true, 0 }

// abandoned is what Checkpoint panics with, and Run recovers.
type abandoned struct{}

// Checkpoint is for long work that leaves the state invalid until it is done, such as
// building an assignment. It is called with a count that goes up or down by one. Now
// and then it looks at the clock and the context, and if either ends the run it does not
// return: Run takes over, with the best assignment so far.
func (s *State) Checkpoint(count int) {
	if s.overdue(count) {
		panic(abandoned{})
	}
}

// overdue is Checkpoint for work that can be left half done. Once it is true, Running is false.
func (s *State) overdue(count int) bool { return count%checkItems == checkItems-1 && s.stopIfExpired() }

func (s *State) stopIfExpired() bool {
	expired := s.expired()
	if expired {
		s.stop()
	}
	return expired
}

// EachClause yields the clauses in order, with a Checkpoint for each.
func (s *State) EachClause(yield func(Clause) bool) {
	for c := range s.Clauses() {
		if s.Checkpoint(c); !yield(Clause(c)) {
			return
		}
	}
}
