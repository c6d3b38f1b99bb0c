package cluster

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"
)

// workerList admits workers, and tells the user how many there are.
type workerList struct {
	self    hello // what every worker must match
	options Options
	notes   *notes

	mu       sync.Mutex
	members  map[string]member
	firstCPU hello // the first worker, to which the others' CPUs are compared
	lost     int   // since the last summary
	departed bool  // since the last review
	summary  string
	saidAt   time.Time
}

type member struct {
	slots int
	heard time.Time
}

func newWorkerList(self hello, options Options, notes *notes) *workerList {
	r := &workerList{self: self, options: options, notes: notes, members: map[string]member{}, saidAt: time.Now()}
	if self.Slots > 0 {
		r.firstCPU = self
	}
	return r
}

// admit returns the answer for a worker that is not admitted.
func (r *workerList) admit(h hello) (_ welcome, admitted bool) {
	if h.Racetune == r.self.Racetune && h.Target != r.self.Target {
		r.notes.onceFor("stale", "warning: worker %s must wait: its %s is not the current one", h.Name, JoinName)
		return welcome{Stale: true}, false
	}
	if reason := r.objection(h); reason != "" {
		r.notes.onceFor(reason, "warning: refused worker %s: %s", h.Name, reason)
		return welcome{Refusal: reason}, false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if h.Leaving {
		delete(r.members, h.ID)
		r.departed = true
		return welcome{}, false
	}
	r.members[h.ID] = member{h.Slots, time.Now()}
	if r.firstCPU.ID == "" {
		r.firstCPU = h
	}
	if r.options.Timed && h.CPU != r.firstCPU.CPU {
		r.notes.onceFor(h.CPU, "warning: unlike CPUs: %s has %q and %s has %q, so their seconds do not compare; "+
			"use nodes of one kind (sbatch --constraint)", r.firstCPU.Name, r.firstCPU.CPU, h.Name, h.CPU)
	}
	return welcome{}, true
}

func (r *workerList) objection(h hello) string {
	if h.Racetune != r.self.Racetune {
		return fmt.Sprintf("it runs racetune %s and the coordinator %s; use one version everywhere", h.Racetune, r.self.Racetune)
	}
	if h.Platform == r.self.Platform && h.Build != r.self.Build {
		return "its racetune is another build of the same version; copy one binary everywhere"
	}
	for _, family := range slices.Sorted(maps.Keys(r.self.Programs)) {
		if h.Programs[family] != r.self.Programs[family] {
			return fmt.Sprintf("its binary of %s differs from the coordinator's; use one build everywhere", cmp.Or(family, "the solver"))
		}
	}
	return ""
}

// review forgets silent workers and sums up what has changed. It reports whether any worker has gone.
func (r *workerList) review() (departed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	slots := 0
	for id, m := range r.members {
		if time.Since(m.heard) > r.options.AckWait {
			delete(r.members, id)
			r.lost, r.departed = r.lost+1, true
			continue
		}
		slots += m.slots
	}
	r.summarise(slots)
	departed, r.departed = r.departed, false
	return departed
}

func (r *workerList) summarise(slots int) {
	const crowd = 16 // from here on, somebody is always coming or going
	const reminder = 10 * time.Minute
	if r.options.Window > 0 && slots > r.options.Window {
		r.notes.once("warning: there are more slots than the window (about %d runs), so some stay idle; "+
			"a larger --window would use them", r.options.Window)
	}
	summary := fmt.Sprintf("workers: %d, slots: %d", len(r.members), slots)
	if slots == 0 {
		summary = "no workers; waiting for one to join"
	}
	remind := slots == 0 && time.Since(r.saidAt) > reminder
	if summary == r.summary && r.lost == 0 && !remind || len(r.members) > crowd && r.summary != "" && time.Since(r.saidAt) < time.Minute {
		return
	}
	if r.lost > 0 {
		r.notes.say("%s (%d fell silent, and their runs are delivered again)", summary, r.lost)
	} else {
		r.notes.say("%s", summary)
	}
	r.summary, r.lost, r.saidAt = summary, 0, time.Now()
}
