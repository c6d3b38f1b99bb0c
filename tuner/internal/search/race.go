package search

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"racetune/internal/objective"
	"racetune/racing"
)

// A race runs a field of configurations on the same blocks, in random
// order, and drops those that a racing.Race rejects. It asks for the next
// block before the last is in, so that no worker waits.
type race struct {
	*history
	class   int
	field   []entry
	order   *instanceOrder
	replay  []block // blocks that some entrants have already run; they come after one new block
	tests   *racing.Race
	cover   int // the blocks that even a lone survivor runs
	alive   []int
	steps   []step
	settled int // the steps that the tests have taken
	cursor  int // the next of the last step's entrants to ask for
}

// A step is one block of a race, with those that were alive for it.
type step struct {
	block
	entrants []int
}

func newRace(l *history, b Class, rng *rand.Rand, field []entry, options racing.Options) *race {
	options.Candidates, options.ByMean = len(field), true
	c := &race{history: l, class: b.Number, field: field, order: newInstanceOrder(rng, b.Instances), tests: racing.New(options)}
	c.alive = c.tests.Alive()
	return c
}

// next returns a run that the race needs, or false if it needs no more.
func (c *race) next() (entry, block, bool) {
	for len(c.alive) > 1 || c.settled < c.cover {
		if len(c.steps) == 0 || c.cursor == len(c.steps[len(c.steps)-1].entrants) {
			if c.settle(); c.drewAll() || len(c.alive) == 1 && len(c.steps) >= c.cover {
				break
			}
			c.steps, c.cursor = append(c.steps, step{c.draw(), slices.Sorted(slices.Values(c.alive))}), 0
		}
		r := c.steps[len(c.steps)-1]
		i := r.entrants[c.cursor]
		c.cursor++
		if slices.Contains(c.alive, i) && !c.asked[c.cell(c.field[i], r.block)] {
			return c.field[i], r.block, true
		}
	}
	return entry{}, block{}, false
}

func (c *race) draw() block {
	if i := len(c.steps) - 1; i >= 0 && i < len(c.replay) {
		return c.replay[len(c.replay)-1-i]
	}
	return c.order.draw()
}

// taken lists the blocks that the tests have taken.
func (c *race) taken() []block {
	blocks := make([]block, c.settled)
	for i := range blocks {
		blocks[i] = c.steps[i].block
	}
	return blocks
}

func (c *race) drewAll() bool { return c.Deterministic && len(c.steps) >= len(c.order.instances) }

// over reports whether more results could change nothing.
func (c *race) over() bool {
	return len(c.alive) == 1 && c.settled >= c.cover || c.drewAll() && c.settled == len(c.steps)
}

// settle gives the tests each step whose results are all in.
func (c *race) settle() {
	for ; c.settled < len(c.steps) && (len(c.alive) > 1 || c.settled < c.cover); c.settled++ {
		r := c.steps[c.settled]
		known, results := c.outcome(r.block, c.alive)
		if len(known) < len(c.alive) {
			return
		}
		losses := make([]float64, len(c.field))
		for k, loss := range c.Losses(r.instance, results) {
			losses[known[k]] = loss
		}
		for _, drop := range c.tests.Add(losses) {
			c.Emit(Dropped, c.class, c.field[drop.Candidate].config,
				fmt.Sprintf("behind the leader after %d runs each (p = %.2g)", drop.Instances, drop.P))
		}
		c.alive = c.tests.Alive()
	}
}

// outcome returns those of the entrants that have a result on the block, and the results.
func (c *race) outcome(b block, entrants []int) (known []int, results []objective.Result) {
	for _, i := range entrants {
		if r, ok := c.results[c.cell(c.field[i], b)]; ok {
			known, results = append(known, i), append(results, r)
		}
	}
	return known, results
}

// gap is the mean relative difference between two entrants on their common blocks.
func (c *race) gap(i, best int) float64 {
	sum, n := 0.0, 0.0
	for _, r := range c.steps {
		if known, results := c.outcome(r.block, []int{i, best}); len(known) == 2 {
			sum, n = sum+c.behind(r.instance, results[0], results[1]), n+1
		}
	}
	return sum / max(n, 1)
}

// candidates describes the entrants in the given order.
func (c *race) candidates(order []int) []Candidate {
	list := make([]Candidate, len(order))
	for k, i := range order {
		list[k] = Candidate{Config: c.field[i].config, Runs: c.runs(c.field[i]), Behind: c.gap(i, order[0])}
	}
	return list
}
