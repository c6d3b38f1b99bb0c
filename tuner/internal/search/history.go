package search

import (
	"math"
	"slices"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/model"
)

// A block is an instance and a seed, on which configurations are compared.
type block struct {
	instance int
	seed     uint64
}

// A fingerprint identifies a configuration in eight bytes, where its key may take thousands.
type fingerprint uint64

func fingerprintOf(x model.Point) fingerprint {
	hash := uint64(len(x))
	for _, u := range x {
		if math.IsNaN(u) {
			u = -1
		}
		hash = (hash ^ math.Float64bits(u)) * goldenRatio
		hash ^= hash >> 29
	}
	return fingerprint(hash)
}

// An entry is a configuration with its forms for the model and for maps.
type entry struct {
	config space.Config
	point  model.Point
	id     fingerprint
}

func entryOf(c space.Config) entry {
	x := c.Unit()
	return entry{c, x, fingerprintOf(x)}
}

func holds(entries []entry, e entry) bool {
	return slices.ContainsFunc(entries, func(other entry) bool { return other.id == e.id })
}

func appendNew(entries []entry, e entry) []entry {
	if holds(entries, e) {
		return entries
	}
	return append(entries, e)
}

// entriesFor leaves out repeats.
func entriesFor(configs []space.Config) []entry {
	var entries []entry
	for _, c := range configs {
		entries = appendNew(entries, entryOf(c))
	}
	return entries
}

// A cell is one configuration on one block: a run that need not be made twice.
type cell struct {
	id fingerprint
	block
}

// A history holds a search's evidence.
type history struct {
	*Job
	groups   []*group
	size     int // runs in groups
	seen     int // runs ever added
	open     map[block]*group
	latest   map[int]*group // by instance
	asked    map[cell]bool  // a final result is known or will come
	tried    map[cell]bool  // asked for with an envelope
	stopper  *stopper
	results  map[cell]objective.Result
	blocks   map[fingerprint][]block // on which each configuration has run
	failures failures
}

func newHistory(j *Job) *history {
	return &history{Job: j, open: map[block]*group{}, latest: map[int]*group{}, tried: map[cell]bool{}, stopper: newStopper(j),
		asked: map[cell]bool{}, results: map[cell]objective.Result{}, blocks: map[fingerprint][]block{}, failures: newFailures()}
}

func (l *history) cell(e entry, b block) cell {
	if l.Deterministic {
		b.seed = 0
	}
	return cell{e.id, b}
}

// add records a run, and reports whether it was news.
func (l *history) add(e entry, r Run) bool {
	c := l.cell(e, block{r.Instance, r.Seed})
	if _, known := l.results[c]; known {
		return false
	}
	r.Note = ""
	if l.Objective.StoppedEarly(r.Result) && (r.Envelope != "" || r.Progress != "") {
		stopped, ok := l.stopper.predict(e, r)
		if l.tried[c] = true; ok {
			h := l.groupOf(c.block)
			h.stopped = append(h.stopped, stopped)
			l.count(e)
		}
		return ok
	}
	l.stopper.observe(e, r)
	l.asked[c], l.results[c] = true, r.Result
	l.blocks[e.id] = append(l.blocks[e.id], c.block)
	l.failures.add(e, r.Instance, l.Objective.Ruinous(r.Result))
	if r.Status == objective.Wrong {
		l.failures.refuted[e.id] = true
	}
	h := l.groupOf(c.block)
	h.entries, h.results = append(h.entries, e), append(h.results, r.Result)
	l.count(e)
	return true
}

// groupOf returns the group for the next run on a block.
func (l *history) groupOf(b block) *group {
	h := l.open[b]
	if last := l.latest[b.instance]; h == nil && last != nil && last.size() < smallGroup {
		h = last
	}
	if h == nil || h.size() == fullGroup {
		h = &group{instance: b.instance}
		l.groups, l.latest[b.instance] = append(l.groups, h), h
	}
	l.open[b] = h
	return h
}

func (l *history) count(e entry) {
	l.size++
	l.seen++
	if l.size > min(maxHistory, maxCoordinates/(len(e.point)+1)+minHistory) {
		l.thin()
	}
}

// thin forgets every other group of the older half. That bounds memory and the
// time of a fit, and still remembers which regions were bad.
func (l *history) thin() {
	kept := l.groups[:0]
	for i, h := range l.groups {
		if i >= len(l.groups)/2 || i%2 == 1 {
			kept = append(kept, h)
			continue
		}
		l.size -= h.size()
		h.entries, h.results, h.stopped = nil, nil, nil
	}
	l.groups = kept
	for b, h := range l.open {
		if h.size() == 0 {
			delete(l.open, b)
		}
	}
	for instance, h := range l.latest {
		if h.size() == 0 {
			delete(l.latest, instance)
		}
	}
}

func entriesOf(groups []*group) []entry {
	var entries []entry
	for _, h := range groups {
		entries = append(entries, h.entries...)
	}
	return entries
}

// ask notes that a run has been asked for, and returns its trial.
func (l *history) ask(e entry, b block, limit float64) run.Trial {
	l.asked[l.cell(e, b)] = true
	return run.Trial{Config: e.config, Instance: b.instance, Seed: b.seed, Cap: limit}
}

// propose is ask for a run that may be stopped early. A race that needs its result must make it again.
func (l *history) propose(e entry, b block, limit float64) run.Trial {
	envelope := l.stopper.envelope(e, b.instance)
	if envelope == "" {
		return l.ask(e, b, limit)
	}
	l.tried[l.cell(e, b)] = true
	return run.Trial{Config: e.config, Instance: b.instance, Seed: b.seed, Envelope: envelope}
}

// uninformative reports whether the instance's last group told no two runs apart.
func (l *history) uninformative(instance int) bool {
	h := l.latest[instance]
	return h != nil && len(h.results) >= smallGroup && len(h.stopped) == 0 &&
		!slices.ContainsFunc(h.results, func(r objective.Result) bool { return objective.Compare(r, h.results[0]) != 0 })
}

func (l *history) runs(e entry) int { return len(l.blocks[e.id]) }

// savings lists by how much a did better than b in the objective, on each block that both have run.
func (l *history) savings(a, b entry) []float64 {
	var savings []float64
	for _, on := range l.blocks[a.id] {
		if theirs, ok := l.results[cell{b.id, on}]; ok {
			losses := l.Losses(on.instance, []objective.Result{l.results[cell{a.id, on}], theirs})
			savings = append(savings, losses[1]-losses[0])
		}
	}
	return savings
}
