package search

import (
	"cmp"
	"math"
)

// A schedule is the state of the search's walk through the instances.
type schedule struct {
	order    *instanceOrder
	current  block
	filled   int     // trials on the current block
	opened   int     // blocks so far
	variants []entry // nil until they are chosen
	varied   int     // those that have been asked for
	upcoming []block // drawn early, so that a pilot run's time is known when they open
}

func (g *guided) blockSize(left int) int {
	size := min(max((g.trials+left)/blocksPerSearch, minBlock), maxBlock, cmp.Or(g.BlockLimit, math.MaxInt))
	if g.Unordered {
		size = min(size, max(g.seen/earlyBlocks, minBlock))
	}
	if folders := len(g.schedule.order.first); folders > 0 {
		return min(size, max((left-g.reserve(left))/(folders+1+len(g.schedule.upcoming)), 2))
	}
	return size
}

// unseenFolders draws an instance from each folder that has had no run.
func (g *guided) unseenFolders() (instances []int) {
	if g.Folders == nil {
		return nil
	}
	seen := map[int]bool{}
	for instance := range g.latest {
		seen[g.Folders[instance]] = true
	}
	for _, place := range g.rng.Perm(len(g.Instances)) {
		if instance := g.Instances[place]; !seen[g.Folders[instance]] {
			seen[g.Folders[instance]], instances = true, append(instances, instance)
		}
	}
	return instances
}

// nextInSearch returns the next run of the search proper.
func (g *guided) nextInSearch(left int) (entry, block, bool) {
	if e, b, ok := g.pilot(left); ok {
		return e, b, true
	}
	if g.schedule.opened == 0 || g.blockIsDone(left) && g.startToRun(left) < 0 {
		g.openBlock()
	}
	e, ok := g.proposal(left)
	if !ok && g.schedule.filled > 0 {
		g.openBlock()
		e, ok = g.proposal(left)
	}
	if !ok {
		return g.anyNewRun()
	}
	g.schedule.filled++
	return e, g.schedule.current, true
}

// blockIsDone reports whether the current block is full, or has had a few runs on an instance where all tie.
func (g *guided) blockIsDone(left int) bool {
	s := &g.schedule
	return s.filled >= g.blockSize(left) || s.filled >= minBlock && g.uninformative(s.current.instance)
}

// pilot runs the incumbent on an instance some time before its block opens, so
// that the block's runs can be capped or stopped from the first. It waits for an incumbent
// that the model has chosen.
func (g *guided) pilot(left int) (entry, block, bool) {
	ahead := min(g.Window/g.blockSize(left)+1, left/g.blockSize(left), g.seen/g.blockSize(left))
	for (g.caps.enabled() || g.stopper.active()) && len(g.schedule.upcoming) < ahead {
		b := g.drawBlock()
		g.schedule.upcoming = append(g.schedule.upcoming, b)
		if g.isNew(g.incumbent, b) && (g.caps.enabled() || g.stopper.lacks(b.instance)) {
			return g.incumbent, b, true
		}
	}
	return entry{}, block{}, false
}

// drawBlock mostly passes over instances on which all runs tie or fail.
func (g *guided) drawBlock() block {
	b := g.schedule.order.draw()
	for g.uninformative(b.instance) && g.rng.IntN(revisitOneIn) > 0 {
		b = g.schedule.order.draw()
	}
	return b
}

func (g *guided) openBlock() {
	r := &g.schedule
	if len(r.upcoming) == 0 {
		r.upcoming = append(r.upcoming, g.drawBlock())
	}
	r.current, r.upcoming, r.filled = r.upcoming[0], r.upcoming[1:], 0
	r.opened++
}

func (g *guided) isNew(e entry, b block) bool {
	return !g.asked[g.cell(e, b)] && !g.tried[g.cell(e, b)]
}

// startToRun finds a start that the current block still lacks, or returns -1.
// The starts are in the first block, and in up to three more if that is cheap.
func (g *guided) startToRun(left int) int {
	for i, e := range g.untried {
		if g.schedule.opened <= min(max((g.trials+left)/(startCost*len(g.untried)), 1), maxStartBlocks) && g.isNew(e, g.schedule.current) {
			return i
		}
	}
	return -1
}

// proposal returns a configuration that is new to the current block. It fails
// if the model insists on those that are there already.
func (g *guided) proposal(left int) (entry, bool) {
	if i := g.startToRun(left); i >= 0 {
		return g.untried[i], true
	}
	if e, ok := g.variantToRun(left); ok {
		return e, true
	}
	for len(g.queued) > 0 {
		e := g.queued[0]
		if g.queued = g.queued[1:]; g.isNew(e, g.schedule.current) {
			return e, true
		}
	}
	known := max(g.trials, g.seen)
	progress := float64(known) / float64(known+left)
	if progress > screenFrom && g.surrogate.fitted > 0 {
		if e, ok := g.surrogate.screen(); ok && g.isNew(e, g.schedule.current) {
			return e, true
		}
	}
	tries := proposalTries
	if g.schedule.filled < 2 || g.Deterministic {
		tries = stubbornTries
	}
	for try := range tries {
		var e entry
		if progress < initialShare && known < maxInitial || g.surrogate.fitted == 0 {
			e = g.surrogate.initial()
		} else {
			e = g.surrogate.propose(try)
		}
		if g.isNew(e, g.schedule.current) {
			return e, true
		}
	}
	return entry{}, false
}

// anyNewRun draws until it finds a run that has not been made. It draws often
// enough that failure means a deterministic target has nothing left to show.
func (g *guided) anyNewRun() (entry, block, bool) {
	for range exhaustionDraws + exhaustionDrawsPerConfig*len(g.blocks) {
		e := g.sample(g.rng)
		for range g.Instances {
			if g.isNew(e, g.schedule.current) {
				g.schedule.filled++
				return e, g.schedule.current, true
			}
			g.openBlock()
		}
	}
	return entry{}, block{}, false
}
