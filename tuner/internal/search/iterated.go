package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/internal/run"
	"racetune/racing"
	"racetune/space"
)

// iterated is the Race and Random strategies: a series of races in which
// the survivors meet newcomers. They differ only in where newcomers come from.
type iterated struct {
	*history
	Class
	rng      *rand.Rand
	caps     *capper
	elites   []entry // best first
	standing []Candidate
	race     *race
	races    int
	trials   int
	waiting  int // trials without a result
	quota    int // trials left for this race
	exact    exactIncumbent
}

func newIterated(j *Job, b Class) *iterated {
	s := &iterated{history: newHistory(j), Class: b, rng: j.random(), caps: newCapper(j)}
	s.elites = entriesFor(slices.Concat(b.Incumbents, b.presets()))
	if len(s.elites) == 0 {
		s.elites = []entry{entryOf(j.fallback)}
	}
	s.standing = []Candidate{{Config: s.elites[0].config}}
	for _, r := range b.ownEvidence() {
		s.Observe(r)
	}
	for _, e := range s.mostRun(s.survivors()) {
		s.elites = appendNew(s.elites, e)
	}
	return s
}

// mostRun finds the configurations that earlier races kept longest.
func (s *iterated) mostRun(most int) []entry {
	entries := entriesOf(s.groups)
	slices.SortStableFunc(entries, func(a, b entry) int { return s.runs(b) - s.runs(a) })
	var found []entry
	for _, e := range entries {
		if len(found) < most {
			found = appendNew(found, e)
		}
	}
	return found
}

// survivors is how many elites a race leaves, and how many races share
// the budget. Both grow with the logarithm of the number of parameters.
func (s *iterated) survivors() int { return 2 + int(math.Log2(float64(len(s.elites[0].point)+1))) }

func (s *iterated) Next(left int) (run.Trial, bool) {
	for range maxRestarts {
		if s.race != nil && s.quota > 0 && (len(s.race.alive) > s.survivors() || left <= s.quota) {
			if e, b, ok := s.race.next(); ok {
				s.trials, s.waiting, s.quota = s.trials+1, s.waiting+1, s.quota-1
				return s.ask(e, b, s.caps.limit(b.instance, searchSlack)), true
			}
		}
		if s.race != nil && s.race.settled == 0 && s.waiting > 0 {
			break // there is nothing yet to choose elites by
		}
		if s.newRace(left); len(s.race.field) == 1 && !s.Deterministic {
			s.trials++
			return s.ask(s.elites[0], s.race.draw(), 0), true // the space has no other configuration
		}
	}
	return run.Trial{}, false
}

func (s *iterated) newRace(left int) {
	var earlier []block
	if s.race != nil {
		s.review()
		s.elites = s.elites[:min(len(s.elites), s.survivors())]
		earlier = s.race.taken()
	}
	s.quota = left / max(s.survivors()-s.races, 1)
	if s.quota < minQuota {
		s.quota = min(left, minQuota)
	}
	each := runsEach + min(s.races, runsGrowth)
	if s.Deterministic {
		each = min(each, len(s.Instances))
	}
	field := slices.Clone(s.elites)
	size := max(min(s.quota/each, maxField), len(field)+1)
	for try := 0; len(field) < size && try < triesPerCandidate*size+len(s.blocks); try++ {
		e := s.sample(s.rng)
		if s.Strategy == Race && s.races > 0 && try < triesPerCandidate*size/2 {
			e = s.near(s.elites[min(s.rng.IntN(len(s.elites)), s.rng.IntN(len(s.elites)))], e, s.progress(left))
		}
		if !s.Deterministic || s.runs(e) < len(s.Instances) {
			field = appendNew(field, e)
		}
	}
	options := racing.Options{Alpha: iteratedAlpha, Horizon: max(s.quota/s.survivors(), minHorizon),
		Protected: slices.Repeat([]int{len(earlier)}, len(s.elites))}
	s.race = newRace(s.history, s.Class, s.rng, field, options)
	if !s.Deterministic {
		s.race.replay = earlier
	}
	s.races++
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
			x[i] = 1 - math.Abs(1-math.Abs(x[i]+firstDeviation*math.Pow(narrowing, progress)*s.rng.NormFloat64()))
		case s.rng.Float64() < lastSwitch+earlySwitch*(1-progress):
			x[i] = s.rng.Float64()
		}
	}
	if c, ok := s.Space.FromUnit(x); ok {
		return entryOf(c)
	}
	return random
}

func (s *iterated) Observe(r Run) {
	e := entryOf(r.Config)
	if s.asked[s.cell(e, block{r.Instance, r.Seed})] && s.waiting > 0 {
		s.waiting--
	}
	if !s.add(e, r) {
		return
	}
	s.caps.observe(r)
	s.exact.consider(s.history, s.Instances, e)
	if s.race != nil {
		settled := s.race.settled
		if s.race.settle(); s.race.settled > settled {
			s.review()
		}
	}
}

// review takes over the race's order, once that rests on as many blocks as the last did.
func (s *iterated) review() {
	c := s.race
	if c.settled == 0 || c.settled < len(c.replay) && s.quota > 0 {
		return
	}
	if best := c.field[c.alive[0]]; best.id != s.elites[0].id {
		s.Emit(Leader, s.Number, best.config, fmt.Sprintf("leads the race after %d runs each", c.settled))
	}
	s.elites = s.elites[:0]
	for _, i := range c.alive {
		s.elites = append(s.elites, c.field[i])
	}
	s.standing = c.candidates(c.alive[:min(len(c.alive), maxFinalists)])
}

func (s *iterated) Row() Row {
	list := slices.Clone(s.standing)
	for i := range list {
		list[i].Runs = s.runs(entryOf(list[i].Config))
	}
	list = s.honest(s.exact.overrule(s.history, s.Instances, list), s.Baseline)
	return Row{Class: s.Number, Instances: s.Instances, Best: list[0], RunnersUp: list[1:]}
}
