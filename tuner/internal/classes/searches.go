package classes

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// searches spends one budget on several classes. It holds what fixed and learned
// classes have in common: one search per class, a global search over all
// instances, and the comparisons that it asks for itself. Every run, whoever
// asked for it, is evidence for the search that now holds its instance.
type searches struct {
	*Job
	rng        *rand.Rand
	runs       []search.Run // all so far, Prior included
	global     search.Search
	globalSeen int          // the runs that the global search has seen
	members    []*member    // empty while the global search works alone
	memberOf   []*member    // by instance
	awaited    map[int]bool // the IDs of the trials in flight
	queue      blockQueue
	spent      int // trials asked for
	total      int // the budget, as last told
}

// A member is the search of one class.
type member struct {
	search.Search
	instances []int
	share     float64 // of the trials
	asked     int
}

// The stages of a plan, in order.
const (
	opening = iota
	surveying
	searching
	evaluating
	validating
	finishing
)

func newSearches(j *Job) *searches {
	t := &searches{Job: j, runs: slices.Clone(j.Prior), awaited: map[int]bool{}, total: j.Budget}
	t.global = j.searchAll()
	t.rng = rand.New(rand.NewPCG(j.Seed, randomStream))
	t.queue = blockQueue{searches: t, pending: map[int]cell{}}
	return t
}

func (j *Job) allInstances() []int {
	all := make([]int, j.Instances)
	for i := range all {
		all[i] = i
	}
	return all
}

// progress is the share of the budget that has been asked for.
func (t *searches) progress() float64 { return float64(t.spent) / float64(t.total) }

// divide starts one search for each class, from all that is known. A quiet
// search emits no events, because its class may never become a row, and
// goes on as it was if its class is unchanged.
func (t *searches) divide(classes []search.Class, quiet bool) {
	before := t.members
	t.members, t.memberOf = nil, make([]*member, t.Instances)
	var shares float64
	for _, b := range classes {
		b.Evidence, b.Starts, b.Incumbents = t.runs, distinct(b.Starts), t.incumbentsOf(b.Instances)
		// A large class matters more, but a small one is no easier to tune.
		m := &member{instances: b.Instances, share: math.Sqrt(float64(len(b.Instances)))}
		if same := slices.IndexFunc(before, func(m *member) bool { return slices.Equal(m.instances, b.Instances) }); quiet && same >= 0 {
			m.Search = before[same].Search
		} else {
			m.Search = t.fork(quiet).NewSearch(b)
		}
		for _, i := range b.Instances {
			t.memberOf[i] = m
		}
		t.members, shares = append(t.members, m), shares+m.share
	}
	for _, m := range t.members {
		m.share /= shares
	}
}

func (t *searches) fork(quiet bool) *search.Job { return t.Fork(t.rng.Uint64(), quiet) }

// nextInSearch asks the member that is furthest behind its share, or else the global search.
func (t *searches) nextInSearch(left int) (run.Trial, bool) {
	if len(t.members) == 0 {
		return t.global.Next(left)
	}
	total := left
	for _, m := range t.members {
		total += m.asked
	}
	turn := func(m *member) float64 { return (float64(m.asked) + 0.5) / m.share }
	for _, m := range slices.SortedStableFunc(slices.Values(t.members), func(a, b *member) int { return cmp.Compare(turn(a), turn(b)) }) {
		own := int(math.Round(m.share*float64(total))) - m.asked
		if trial, ok := m.Next(min(max(own, 1), left)); ok {
			m.asked++
			return trial, true
		}
	}
	return run.Trial{}, false
}

// step is the next of a plan. advance moves the plan to its next stage if that
// is due or if forced, and reports whether there was one to move to.
func (t *searches) step(id, left int, advance func(forced bool) bool) (run.Trial, bool) {
	t.spent, t.total = id, id+left
	advance(false)
	for {
		if trial, ok := t.blockOrSearch(id, left); ok {
			t.awaited[id] = true
			return trial, true
		}
		// Searches that have nothing left to learn end their stage early.
		if len(t.awaited) > 0 || !advance(true) {
			return run.Trial{}, false
		}
	}
}

func (t *searches) blockOrSearch(id, left int) (run.Trial, bool) {
	if trial, ok := t.queue.next(id); ok || len(t.queue.pending) > 0 && t.progress() >= fillUntil {
		return trial, ok
	}
	return t.nextInSearch(left)
}

func (t *searches) Observe(r search.Run) {
	t.runs = append(t.runs, r)
	delete(t.awaited, r.ID)
	if len(t.members) > 0 {
		t.memberOf[r.Instance].Observe(r)
	} else {
		t.global.Observe(r)
	}
	t.queue.observe(r)
}

// updateGlobal gives the global search the runs that it missed: it rests while the members work.
func (t *searches) updateGlobal() {
	if len(t.members) > 0 {
		start := append([]space.Config{t.global.Row().Best.Config}, t.Start...)
		t.global = t.fork(true).NewSearch(search.Class{Instances: t.allInstances(), Starts: start, Evidence: t.runs})
	}
	t.globalSeen = len(t.runs)
}

// leaders lists the best configuration for all instances, and then each member's.
func (t *searches) leaders() []space.Config {
	t.updateGlobal()
	leaders := []space.Config{t.global.Row().Best.Config}
	for _, m := range t.members {
		leaders = append(leaders, m.Row().Best.Config)
	}
	return distinct(leaders)
}

// bestForAll is the best one-row answer: the matrix's, if it has met, or else the global search's.
func (t *searches) bestForAll(p *matrix) search.Candidate {
	if p == nil || p.losses == nil {
		return t.global.Row().Best
	}
	best := search.Candidate{Config: p.configs[p.single]}
	for _, r := range t.runs {
		if r.Config.Key() == best.Config.Key() {
			best.Runs++
		}
	}
	return best
}

// elitesOf lists a row's best configuration and its closest runners-up.
func elitesOf(row search.Row) []space.Config {
	configs := []space.Config{row.Best.Config}
	for _, c := range row.RunnersUp[:min(len(row.RunnersUp), inheritedStarts-1)] {
		configs = append(configs, c.Config)
	}
	return configs
}

func distinct(configs []space.Config) []space.Config {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(configs), func(c space.Config) bool {
		repeated := seen[c.Key()]
		seen[c.Key()] = true
		return repeated
	})
}
