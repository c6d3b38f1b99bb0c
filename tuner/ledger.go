package tuner

import (
	"math"
	"slices"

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
		hash = (hash ^ math.Float64bits(u)) * 0x9e3779b97f4a7c15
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

// A cell is one configuration on one block: a run that need not be made twice.
type cell struct {
	id fingerprint
	block
}

const (
	smallHeat = 6  // a smaller heat also takes runs with other seeds
	fullHeat  = 32 // bounds the number of pairs for each run
)

// A ledger holds a search's evidence.
type ledger struct {
	*job
	heats   []*heat
	size    int // runs in heats
	seen    int // runs ever added
	open    map[block]*heat
	latest  map[int]*heat // by instance
	asked   map[cell]bool
	results map[cell]Result
	runs    map[fingerprint]int
}

func newLedger(j *job) *ledger {
	return &ledger{job: j, open: map[block]*heat{}, latest: map[int]*heat{},
		asked: map[cell]bool{}, results: map[cell]Result{}, runs: map[fingerprint]int{}}
}

func (l *ledger) cell(e entry, b block) cell {
	if l.Deterministic {
		b.seed = 0
	}
	return cell{e.id, b}
}

// add records a run, and reports whether it was news.
func (l *ledger) add(e entry, run Run) bool {
	c := l.cell(e, block{run.Instance, run.Seed})
	if _, known := l.results[c]; known {
		return false
	}
	run.Note = ""
	l.asked[c], l.results[c] = true, run.Result
	l.runs[e.id]++
	h := l.open[c.block]
	if last := l.latest[run.Instance]; h == nil && last != nil && len(last.results) < smallHeat {
		h = last
	}
	if h == nil || len(h.results) == fullHeat {
		h = &heat{instance: run.Instance}
		l.heats, l.latest[run.Instance] = append(l.heats, h), h
	}
	l.open[c.block] = h
	h.entries, h.results = append(h.entries, e), append(h.results, run.Result)
	l.size++
	l.seen++
	if l.size > min(30_000, 3_000_000/(len(e.point)+1)+1000) {
		l.thin()
	}
	return true
}

// thin forgets every other heat of the older half. That bounds memory and the
// time of a fit, and still remembers which regions were bad.
func (l *ledger) thin() {
	kept := l.heats[:0]
	for i, h := range l.heats {
		if i >= len(l.heats)/2 || i%2 == 1 {
			kept = append(kept, h)
			continue
		}
		l.size -= len(h.results)
		h.entries = nil
	}
	l.heats = kept
	for b, h := range l.open {
		if h.entries == nil {
			delete(l.open, b)
		}
	}
	for instance, h := range l.latest {
		if h.entries == nil {
			delete(l.latest, instance)
		}
	}
}

func entriesOf(heats []*heat) []entry {
	var entries []entry
	for _, h := range heats {
		entries = append(entries, h.entries...)
	}
	return entries
}

// ask notes that a run has been asked for, and returns its trial.
func (l *ledger) ask(e entry, b block, limit float64) Trial {
	l.asked[l.cell(e, b)] = true
	return Trial{Config: e.config, Instance: b.instance, Seed: b.seed, Cap: limit}
}

// mute reports whether the instance's last heat told no two runs apart.
func (l *ledger) mute(instance int) bool {
	h := l.latest[instance]
	return h != nil && len(h.results) >= smallHeat &&
		!slices.ContainsFunc(h.results, func(r Result) bool { return Compare(r, h.results[0]) != 0 })
}
