package keeper

import (
	"cmp"
	"slices"
	"time"
)

// An Arrival says that all of an output but its last Left bytes had come when the run had used so much CPU time.
type Arrival struct {
	Left int64
	CPU  time.Duration
}

// read is the length of an output at some moment.
type read struct {
	total int64
	at    time.Time
}

// reading is the CPU time that a run had used at some moment.
type reading struct {
	at  time.Time
	cpu time.Duration
}

// note records a read. Those within 1% of the run's age of each other count as the last of them,
// so that even a flood leaves a few thousand.
func (c *capture) note() {
	now := read{c.total, time.Now()}
	if n := len(c.reads); n > 1 && now.at.Sub(c.reads[n-2].at) < now.at.Sub(c.opened)/100 {
		c.reads = c.reads[:n-1]
	}
	c.reads = append(c.reads, now)
}

// noteReading keeps readings that lie at least 1% of the run's age apart.
func (r *run) noteReading(cpu time.Duration) {
	if now := time.Now(); now.Sub(r.readings[len(r.readings)-1].at) >= now.Sub(r.began)/100 {
		r.readings = append(r.readings, reading{now, cpu})
	}
}

// arrivals dates the reads by the readings around them, since a reading for each would slow the run.
func (c *capture) arrivals(readings []reading) []Arrival {
	arrivals := make([]Arrival, len(c.reads))
	for i, r := range c.reads {
		next, _ := slices.BinarySearchFunc(readings, r.at, func(x reading, at time.Time) int { return x.at.Compare(at) })
		before, after := readings[max(next-1, 0)], readings[min(next, len(readings)-1)]
		share := float64(r.at.Sub(before.at)) / float64(cmp.Or(after.at.Sub(before.at), 1))
		arrivals[i] = Arrival{c.total - r.total, before.cpu + time.Duration(share*float64(after.cpu-before.cpu))}
	}
	return arrivals
}
