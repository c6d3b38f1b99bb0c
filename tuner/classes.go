package tuner

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/space"
)

// A team spends one budget on several classes. It holds what fixed and learned
// classes have in common: one search per class, a scout that searches over all
// instances, and the comparisons that it asks for itself. Every run, whoever
// asked for it, is evidence for the search that now holds its instance.
type team struct {
	*job
	rng      *rand.Rand
	runs     []Run // all so far, Prior included
	scout    search
	scouted  int          // the runs that the scout has seen
	members  []*member    // empty while the scout works alone
	memberOf []*member    // by instance
	awaited  map[int]bool // the IDs of the trials in flight
	exams    exams
	spent    int // trials asked for
	total    int // the budget, as last told
}

// A member is the search of one class.
type member struct {
	search
	instances []int
	share     float64 // of the trials
	asked     int
}

// The stages of a plan, in order.
const (
	scouting = iota
	surveying
	searching
	examining
	duelling
	finishing
)

func newTeam(j *job) *team {
	t := &team{job: j, runs: slices.Clone(j.Prior), awaited: map[int]bool{}, total: j.Budget}
	t.scout = j.newSearch(brief{instances: j.allInstances(), start: j.Start, evidence: j.Prior})
	t.rng = rand.New(rand.NewPCG(j.Seed, 0xc1a55e5))
	t.exams = exams{team: t, pending: map[int]seat{}}
	return t
}

func (j *job) allInstances() []int {
	all := make([]int, j.Instances)
	for i := range all {
		all[i] = i
	}
	return all
}

// progress is the share of the budget that has been asked for.
func (t *team) progress() float64 { return float64(t.spent) / float64(t.total) }

// divide starts one search for each brief, from all that is known. A quiet
// search emits no events, because its class may never become a row, and
// goes on as it was if its class is unchanged.
func (t *team) divide(briefs []brief, quiet bool) {
	before := t.members
	t.members, t.memberOf = nil, make([]*member, t.Instances)
	var shares float64
	for _, b := range briefs {
		b.evidence, b.start = t.runs, distinct(b.start)
		// A large class matters more, but a small one is no easier to tune.
		m := &member{instances: b.instances, share: math.Sqrt(float64(len(b.instances)))}
		if same := slices.IndexFunc(before, func(m *member) bool { return slices.Equal(m.instances, b.instances) }); quiet && same >= 0 {
			m.search = before[same].search
		} else {
			m.search = t.fork(quiet).newSearch(b)
		}
		for _, i := range b.instances {
			t.memberOf[i] = m
		}
		t.members, shares = append(t.members, m), shares+m.share
	}
	for _, m := range t.members {
		m.share /= shares
	}
}

// fork returns a copy of the job with random streams of its own.
func (t *team) fork(quiet bool) *job {
	forked, options := *t.job, *t.Options
	forked.Options, forked.searches = &options, t.rng.Uint64()
	if quiet {
		options.OnEvent = nil
	}
	return &forked
}

// search asks the member that is furthest behind its share, or else the scout.
func (t *team) search(left int) (Trial, bool) {
	if len(t.members) == 0 {
		return t.scout.next(left)
	}
	total := left
	for _, m := range t.members {
		total += m.asked
	}
	turn := func(m *member) float64 { return (float64(m.asked) + 0.5) / m.share }
	for _, m := range slices.SortedStableFunc(slices.Values(t.members), func(a, b *member) int { return cmp.Compare(turn(a), turn(b)) }) {
		own := int(math.Round(m.share*float64(total))) - m.asked
		if trial, ok := m.next(min(max(own, 1), left)); ok {
			m.asked++
			return trial, true
		}
	}
	return Trial{}, false
}

// step is the next of a plan. advance moves the plan to its next stage if that
// is due or if forced, and reports whether there was one to move to.
func (t *team) step(id, left int, advance func(forced bool) bool) (Trial, bool) {
	t.spent, t.total = id, id+left
	advance(false)
	for {
		if trial, ok := t.examOrSearch(id, left); ok {
			t.awaited[id] = true
			return trial, true
		}
		// Searches that have nothing left to learn end their stage early.
		if len(t.awaited) > 0 || !advance(true) {
			return Trial{}, false
		}
	}
}

func (t *team) examOrSearch(id, left int) (Trial, bool) {
	// Searches fill the wait for an exam's results, but only while the last stage has runs to spare.
	const fillUntil = 0.72
	if trial, ok := t.exams.next(id); ok || len(t.exams.pending) > 0 && t.progress() >= fillUntil {
		return trial, ok
	}
	return t.search(left)
}

func (t *team) observe(run Run) {
	t.runs = append(t.runs, run)
	delete(t.awaited, run.ID)
	if len(t.members) > 0 {
		t.memberOf[run.Instance].observe(run)
	} else {
		t.scout.observe(run)
	}
	t.exams.observe(run)
}

// updateScout gives the scout the runs that it missed: it rests while the members work.
func (t *team) updateScout() {
	if len(t.members) > 0 {
		start := append([]space.Config{t.scout.row().Best.Config}, t.Start...)
		t.scout = t.fork(true).newSearch(brief{instances: t.allInstances(), start: start, evidence: t.runs})
	}
	t.scouted = len(t.runs)
}

// leaders lists the best configuration for all instances, and then each member's.
func (t *team) leaders() []space.Config {
	t.updateScout()
	leaders := []space.Config{t.scout.row().Best.Config}
	for _, m := range t.members {
		leaders = append(leaders, m.row().Best.Config)
	}
	return distinct(leaders)
}

// bestForAll is the best one-row answer: the panel's, if it has met, or else the scout's.
func (t *team) bestForAll(p *panel) Candidate {
	if p == nil || p.losses == nil {
		return t.scout.row().Best
	}
	best := Candidate{Config: p.configs[p.single]}
	for _, run := range t.runs {
		if run.Config.Key() == best.Config.Key() {
			best.Runs++
		}
	}
	return best
}

// elitesOf lists a row's best configuration and its closest runners-up.
func elitesOf(row Row) []space.Config {
	configs := []space.Config{row.Best.Config}
	for _, c := range row.RunnersUp[:min(len(row.RunnersUp), 2)] {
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
