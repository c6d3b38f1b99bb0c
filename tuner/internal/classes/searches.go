package classes

import (
	"cmp"
	"math"
	"slices"

	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// searches spends one budget on a global search over all instances, and then on one search for each
// class. Every run, whoever asked for it, is evidence for the search that now holds its instance.
type searches struct {
	*evidence
	global   search.Search
	members  []*member // empty while the global search works alone
	memberOf []*member // by instance
}

func newSearches(j *Job) *searches { return &searches{evidence: newEvidence(j), global: j.searchAll()} }

// A member is the search of one class.
type member struct {
	search.Search
	instances []int
	share     float64 // of the trials
	asked     int
}

// divide starts one search for each class, from all that is known. A quiet
// search emits no events, because its class may never become a row, and
// goes on as it was if its class is unchanged.
func (t *searches) divide(classes []search.Class, quiet bool) {
	before := t.members
	t.members, t.memberOf = nil, make([]*member, t.Instances)
	var shares float64
	for _, b := range classes {
		// A large class matters more, but a small one is no easier to tune.
		m := &member{instances: b.Instances, share: math.Sqrt(float64(len(b.Instances)))}
		if same := slices.IndexFunc(before, func(m *member) bool { return slices.Equal(m.instances, b.Instances) }); quiet && same >= 0 {
			m.Search = before[same].Search
		} else {
			m.Search = t.fork(quiet).NewSearch(t.completed(b, t.runs))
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

// elitesOf lists a row's best configuration and its closest runners-up.
func elitesOf(row search.Row) []space.Config {
	configs := []space.Config{row.Best.Config}
	for _, c := range row.RunnersUp[:min(len(row.RunnersUp), inheritedStarts-1)] {
		configs = append(configs, c.Config)
	}
	return configs
}

func (t *searches) Observe(r search.Run) {
	if t.observe(r); len(t.members) > 0 {
		t.memberOf[r.Instance].Observe(r)
	} else {
		t.global.Observe(r)
	}
}

// incumbents lists the best configuration of each search.
func (t *searches) incumbents() []space.Config {
	configs := []space.Config{t.global.Row().Best.Config}
	for _, m := range t.members {
		configs = append(configs, m.Row().Best.Config)
	}
	return distinct(configs)
}

// spread lists all instances in random order, with the members taking turns so that a small one has its part.
func (t *searches) spread() []int {
	order := t.shuffled(t.allInstances())
	if len(t.members) == 0 {
		return order
	}
	turns, taken := make([]float64, t.Instances), map[*member]float64{}
	for _, i := range order {
		m := t.memberOf[i]
		turns[i] = (taken[m] + 0.5) / m.share
		taken[m]++
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(turns[a], turns[b]) })
	return order
}
