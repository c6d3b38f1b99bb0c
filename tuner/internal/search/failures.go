package search

import (
	"cmp"
	"maps"
	"slices"

	"racetune/space"
)

// failures counts the runs that no gain makes up for, by configuration and by instance.
type failures struct {
	of             map[fingerprint][]int // the instances on which a configuration has failed
	failed, worked map[int]int
	refuted        map[fingerprint]bool // it has given a wrong answer
}

func newFailures() failures {
	return failures{map[fingerprint][]int{}, map[int]int{}, map[int]int{}, map[fingerprint]bool{}}
}

func (f *failures) add(e entry, instance int, failed bool) {
	if failed {
		f.of[e.id] = append(f.of[e.id], instance)
		f.failed[instance]++
	} else {
		f.worked[instance]++
	}
}

// failureRate is the share of a configuration's runs that failed where others did not.
func (l *history) failureRate(e entry) float64 {
	n := 0.0
	for _, instance := range l.failures.of[e.id] {
		if l.failures.worked[instance] > 0 {
			n++
		}
	}
	return n / float64(max(l.runs(e), 1))
}

// suspects lists the instances on which some configurations fail and others do not: first
// those on which the given ones have failed, then those with the largest share of failures.
func (l *history) suspects(lost []entry) []int {
	f, weight := &l.failures, map[int]float64{}
	for instance, n := range f.failed {
		if f.worked[instance] > 0 {
			weight[instance] = float64(n) / float64(n+f.worked[instance])
		}
	}
	for _, e := range lost {
		for _, instance := range f.of[e.id] {
			if weight[instance] > 0 {
				weight[instance]++
			}
		}
	}
	return slices.SortedFunc(maps.Keys(weight), func(a, b int) int { return cmp.Or(cmp.Compare(weight[b], weight[a]), a-b) })
}

func (l *history) ranOn(e entry, instance int) bool {
	return slices.ContainsFunc(l.blocks[e.id], func(b block) bool { return b.instance == instance })
}

// withoutFailures returns a surrogate of the runs that worked. Failures bend the usual one far beyond the region that fails.
func (b *surrogate) withoutFailures() *surrogate {
	var groups []*group
	for _, g := range b.groups {
		worked := &group{instance: g.instance, stopped: g.stopped}
		for k, r := range g.results {
			if !b.Objective.Ruinous(r) {
				worked.entries, worked.results = append(worked.entries, g.entries[k]), append(worked.results, r)
			}
		}
		if worked.entries != nil {
			groups = append(groups, worked)
		}
	}
	sound := *b
	sound.model = b.fitterOf(groups)().model
	return &sound
}

// soundOn lists the configurations that have run on an instance and have never failed, the best by the model first.
func (b *surrogate) soundOn(instance int) []entry {
	var sound []entry
	loss := map[fingerprint]float64{}
	for _, g := range b.groups {
		for _, e := range g.entries {
			if _, listed := loss[e.id]; g.instance == instance && !listed && b.failureRate(e) == 0 {
				sound, loss[e.id] = append(sound, e), b.model.Mean().At(e.point)
			}
		}
	}
	slices.SortStableFunc(sound, func(x, y entry) int { return cmp.Compare(loss[x.id], loss[y.id]) })
	return sound
}

// honest takes out of a list whoever has given a wrong answer, as no speed makes up for that.
// If nobody is left, the baseline leads, or else the configuration with most runs.
func (l *history) honest(list []Candidate, baseline space.Config) []Candidate {
	refuted := func(c Candidate) bool { return l.failures.refuted[entryOf(c.Config).id] }
	if kept := slices.DeleteFunc(slices.Clone(list), refuted); len(kept) > 0 {
		kept[0].Behind = 0
		return kept
	}
	best := Candidate{Config: baseline}
	if !baseline.IsZero() && !refuted(best) {
		return []Candidate{{Config: baseline, Runs: l.runs(entryOf(baseline))}}
	}
	for _, g := range l.groups {
		for _, e := range g.entries {
			if c := (Candidate{Config: e.config, Runs: l.runs(e)}); c.Runs > best.Runs && !refuted(c) {
				best = c
			}
		}
	}
	if best.Runs == 0 {
		return list
	}
	return []Candidate{best}
}
