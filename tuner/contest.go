package tuner

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/racing"
)

// A contest runs a field of configurations on the same blocks, in random
// order, and drops those that a racing.Race rejects. It asks for the next
// block before the last is in, so that no worker waits.
type contest struct {
	*ledger
	class   int
	field   []entry
	deck    *deck
	replay  []block // blocks that some entrants have already run; they come after one new block
	race    *racing.Race
	alive   []int
	rounds  []round
	settled int // the rounds that the race has taken
	cursor  int // the next of the last round's entrants to ask for
}

type round struct {
	block
	entrants []int
}

func newContest(l *ledger, b brief, rng *rand.Rand, field []entry, options racing.Options) *contest {
	options.Candidates, options.ByMean = len(field), l.Objective.Goal != Quality
	c := &contest{ledger: l, class: b.class, field: field, deck: newDeck(rng, b.instances), race: racing.New(options)}
	c.alive = c.race.Alive()
	return c
}

// next returns a run that the contest needs, or false if it needs no more.
func (c *contest) next() (entry, block, bool) {
	for len(c.alive) > 1 {
		if len(c.rounds) == 0 || c.cursor == len(c.rounds[len(c.rounds)-1].entrants) {
			if c.settle(); c.dealtAll() {
				break
			}
			c.rounds, c.cursor = append(c.rounds, round{c.deal(), slices.Sorted(slices.Values(c.alive))}), 0
		}
		r := c.rounds[len(c.rounds)-1]
		i := r.entrants[c.cursor]
		c.cursor++
		if slices.Contains(c.alive, i) && !c.asked[c.cell(c.field[i], r.block)] {
			return c.field[i], r.block, true
		}
	}
	return entry{}, block{}, false
}

func (c *contest) deal() block {
	if i := len(c.rounds) - 1; i >= 0 && i < len(c.replay) {
		return c.replay[len(c.replay)-1-i]
	}
	return c.deck.deal()
}

// blocks lists those that the race has taken.
func (c *contest) blocks() []block {
	blocks := make([]block, c.settled)
	for i := range blocks {
		blocks[i] = c.rounds[i].block
	}
	return blocks
}

func (c *contest) dealtAll() bool { return c.Deterministic && len(c.rounds) >= len(c.deck.instances) }

// over reports whether more results could change nothing.
func (c *contest) over() bool { return len(c.alive) == 1 || c.dealtAll() && c.settled == len(c.rounds) }

// settle gives the race each round whose results are all in.
func (c *contest) settle() {
	for ; c.settled < len(c.rounds) && len(c.alive) > 1; c.settled++ {
		r := c.rounds[c.settled]
		known, results := c.outcome(r.block, c.alive)
		if len(known) < len(c.alive) {
			return
		}
		losses := make([]float64, len(c.field))
		for k, loss := range c.losses(r.instance, results) {
			losses[known[k]] = loss
		}
		for _, drop := range c.race.Add(losses) {
			c.emit(Dropped, c.class, c.field[drop.Candidate].config,
				fmt.Sprintf("behind the leader after %d runs each (p = %.2g)", drop.Instances, drop.P))
		}
		c.alive = c.race.Alive()
	}
}

// outcome returns those of the entrants that have a result on the block, and the results.
func (c *contest) outcome(b block, entrants []int) (known []int, results []Result) {
	for _, i := range entrants {
		if r, ok := c.results[c.cell(c.field[i], b)]; ok {
			known, results = append(known, i), append(results, r)
		}
	}
	return known, results
}

// behind is the mean relative difference between two entrants on their common blocks.
func (c *contest) behind(i, best int) float64 {
	sum, n := 0.0, 0.0
	for _, r := range c.rounds {
		if known, results := c.outcome(r.block, []int{i, best}); len(known) == 2 {
			sum, n = sum+c.relative(r.instance, results[0], results[1]), n+1
		}
	}
	return sum / max(n, 1)
}

// candidates describes the entrants in the given order.
func (c *contest) candidates(order []int) []Candidate {
	list := make([]Candidate, len(order))
	for k, i := range order {
		list[k] = Candidate{Config: c.field[i].config, Runs: c.runs[c.field[i].id], Behind: c.behind(i, order[0])}
	}
	return list
}
