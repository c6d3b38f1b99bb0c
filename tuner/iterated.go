package tuner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/racing"
	"racetune/space"
)

// iterated is the Race and Random strategies: a series of contests in which
// the survivors meet newcomers. They differ only in where newcomers come from.
type iterated struct {
	*ledger
	brief
	rng      *rand.Rand
	caps     *capper
	elites   []entry // best first
	standing []Candidate
	contest  *contest
	contests int
	trials   int
	waiting  int // trials without a result
	quota    int // trials left for this contest
	exact    champion
}

func newIterated(j *job, b brief) *iterated {
	s := &iterated{ledger: newLedger(j), brief: b, rng: j.random(), caps: newCapper(j)}
	for _, c := range b.start {
		s.elites = appendNew(s.elites, entryOf(c))
	}
	if len(s.elites) == 0 {
		s.elites = []entry{entryOf(j.home)}
	}
	s.standing = []Candidate{{Config: s.elites[0].config}}
	for _, run := range b.ownEvidence() {
		s.observe(run)
	}
	for _, e := range s.mostRun(s.survivors()) {
		s.elites = appendNew(s.elites, e)
	}
	return s
}

// mostRun finds the configurations that earlier races kept longest.
func (s *iterated) mostRun(most int) []entry {
	entries := entriesOf(s.heats)
	slices.SortStableFunc(entries, func(a, b entry) int { return s.runs[b.id] - s.runs[a.id] })
	var found []entry
	for _, e := range entries {
		if len(found) < most {
			found = appendNew(found, e)
		}
	}
	return found
}

// survivors is how many elites a contest leaves, and how many contests share
// the budget. Both grow with the logarithm of the number of parameters.
func (s *iterated) survivors() int { return 2 + int(math.Log2(float64(len(s.elites[0].point)+1))) }

func (s *iterated) next(left int) (Trial, bool) {
	for range 20 {
		if s.contest != nil && s.quota > 0 && (len(s.contest.alive) > s.survivors() || left <= s.quota) {
			if e, b, ok := s.contest.next(); ok {
				s.trials, s.waiting, s.quota = s.trials+1, s.waiting+1, s.quota-1
				return s.ask(e, b, s.caps.limit(b.instance, searchSlack)), true
			}
		}
		if s.contest != nil && s.contest.settled == 0 && s.waiting > 0 {
			break // there is nothing yet to choose elites by
		}
		if s.newContest(left); len(s.contest.field) == 1 && !s.Deterministic {
			s.trials++
			return s.ask(s.elites[0], s.contest.deal(), 0), true // the space has no other configuration
		}
	}
	return Trial{}, false
}

func (s *iterated) newContest(left int) {
	var earlier []block
	if s.contest != nil {
		s.review()
		s.elites = s.elites[:min(len(s.elites), s.survivors())]
		earlier = s.contest.blocks()
	}
	s.quota = left / max(s.survivors()-s.contests, 1)
	if s.quota < 30 {
		s.quota = min(left, 30)
	}
	each := 8 + min(s.contests, 5)
	if s.Deterministic {
		each = min(each, len(s.instances))
	}
	field := slices.Clone(s.elites)
	size := max(min(s.quota/each, 100), len(field)+1)
	for try := 0; len(field) < size && try < 10*size+len(s.runs); try++ {
		e := s.sample(s.rng)
		if s.Strategy == Race && s.contests > 0 && try < 5*size {
			e = s.near(s.elites[min(s.rng.IntN(len(s.elites)), s.rng.IntN(len(s.elites)))], e, s.progress(left))
		}
		if !s.Deterministic || s.runs[e.id] < len(s.instances) {
			field = appendNew(field, e)
		}
	}
	// A wrong drop costs little while the search goes on, so the level is lax.
	options := racing.Options{Alpha: 0.4, Horizon: max(s.quota/s.survivors(), 5),
		Protected: slices.Repeat([]int{len(earlier)}, len(s.elites))}
	s.contest = newContest(s.ledger, s.brief, s.rng, field, options)
	if !s.Deterministic {
		s.contest.replay = earlier
	}
	s.contests++
}

func (s *iterated) progress(left int) float64 { return float64(s.trials) / float64(s.trials+left) }

// near samples around an elite, more closely as the budget runs out. Choices
// that it gives up, and parameters that wake up, come from the random one.
func (s *iterated) near(elite, random entry, progress float64) entry {
	x := slices.Clone(elite.point)
	for i, p := range s.Space.Params() {
		switch {
		case math.IsNaN(x[i]):
			x[i] = s.rng.Float64()
		case p.Numeric() || p.Kind == space.Ordinal:
			x[i] = 1 - math.Abs(1-math.Abs(x[i]+0.3*math.Pow(0.2, progress)*s.rng.NormFloat64()))
		case s.rng.Float64() < 0.1+0.5*(1-progress):
			x[i] = s.rng.Float64()
		}
	}
	if c, ok := s.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return random
}

func (s *iterated) observe(run Run) {
	e := entryOf(run.Config)
	if s.asked[s.cell(e, block{run.Instance, run.Seed})] && s.waiting > 0 {
		s.waiting--
	}
	if !s.add(e, run) {
		return
	}
	s.caps.observe(run)
	s.exact.consider(s.ledger, s.instances, e)
	if s.contest != nil {
		settled := s.contest.settled
		if s.contest.settle(); s.contest.settled > settled {
			s.review()
		}
	}
}

// review takes over the contest's order, once that rests on as many blocks as the last did.
func (s *iterated) review() {
	c := s.contest
	if c.settled == 0 || c.settled < len(c.replay) && s.quota > 0 {
		return
	}
	if best := c.field[c.alive[0]]; best.id != s.elites[0].id {
		s.emit(Leader, s.class, best.config, fmt.Sprintf("leads the race after %d runs each", c.settled))
	}
	s.elites = s.elites[:0]
	for _, i := range c.alive {
		s.elites = append(s.elites, c.field[i])
	}
	s.standing = c.candidates(c.alive[:min(len(c.alive), maxFinalists)])
}

func (s *iterated) row() Row {
	list := slices.Clone(s.standing)
	for i := range list {
		list[i].Runs = s.runs[entryOf(list[i].Config).id]
	}
	list = s.exact.overrule(s.ledger, s.instances, list)
	return Row{Class: s.class, Instances: s.instances, Best: list[0], RunnersUp: list[1:]}
}
