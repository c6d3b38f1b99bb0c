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

// A cell is one configuration on one block: a run that need not be made twice.
type cell struct {
	id fingerprint
	block
}

// A heat holds runs on one instance that are compared with each other.
type heat struct {
	instance int
	entries  []entry
	results  []Result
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

// data lists the runs and their comparisons.
func (l *ledger) data() (model.Data, []entry) {
	var data model.Data
	entries := make([]entry, 0, l.size)
	var byEffort []int
	for _, h := range l.heats {
		first := len(entries)
		entries = append(entries, h.entries...)
		for _, p := range pairsOf(h.results) {
			if a, b := h.results[p.Winner], h.results[p.Loser]; !p.Tie && sameValue(a, b) {
				byEffort = append(byEffort, len(data.Pairs))
			}
			p.Winner, p.Loser = p.Winner+int32(first), p.Loser+int32(first)
			data.Pairs = append(data.Pairs, p)
		}
	}
	// Effort only breaks ties, so it counts for less the more often values differ.
	for _, i := range byEffort {
		data.Pairs[i].Weight /= 1 + 3*(1-float64(len(byEffort))/float64(len(data.Pairs)))
	}
	data.Points = make([]model.Point, len(entries))
	for i, e := range entries {
		data.Points[i] = e.point
	}
	return data, entries
}

func sameValue(a, b Result) bool { return a.Status == b.Status && a.Value == b.Value && a.Exact == b.Exact }

// failureWeight makes a run without an answer cost more than an ordinary defeat.
const failureWeight = 3

// pairsOf compares all results of one heat. The pairs are not independent:
// their weight makes them add up to the information that the ranks hold.
func pairsOf(results []Result) []model.Pair {
	weight := 3 / float64(len(results)+1)
	pairs := make([]model.Pair, 0, len(results)*(len(results)-1)/2)
	for a := range results {
		for b := range a {
			p := model.Pair{Winner: int32(a), Loser: int32(b), Weight: weight}
			order := Compare(results[a], results[b])
			if order > 0 {
				p.Winner, p.Loser = p.Loser, p.Winner
			}
			winner, loser := results[p.Winner], results[p.Loser]
			if p.Tie = order == 0; p.Tie && (winner.Status != OK || loser.Status != OK) {
				continue // two bounds or two failures say nothing about each other
			}
			if winner.Status == OK && !loser.stopped() && loser.Status != OK {
				p.Weight *= failureWeight
			}
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// mute reports whether the instance's last heat told no two runs apart.
func (l *ledger) mute(instance int) bool {
	h := l.latest[instance]
	return h != nil && len(h.results) >= smallHeat &&
		!slices.ContainsFunc(h.results, func(r Result) bool { return Compare(r, h.results[0]) != 0 })
}
