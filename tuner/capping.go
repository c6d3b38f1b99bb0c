package tuner

import (
	"math"
	"slices"
)

// How many times longer than a good run on the same instance a run may take.
// A finalist gets more room, because its exact time decides a race.
const (
	searchSlack = 1.5
	raceSlack   = 3.0
)

// opening is the number of runs during which most proposals are poor.
const opening = 100

// A capper sets time limits from the recent runs on each instance.
type capper struct {
	*job
	recent map[int][]Result
	early  []float64 // the first finished times, on any instance
	seen   int
	streak int // results since the last finished one
}

func newCapper(j *job) *capper { return &capper{job: j, recent: map[int][]Result{}} }

func (c *capper) enabled() bool { return c.Capping && c.Objective.Goal == Runtime }

func (c *capper) observe(run Run) {
	if !c.enabled() || run.Status != OK && !run.stopped() {
		return
	}
	recent := append(c.recent[run.Instance], run.Result)
	c.recent[run.Instance] = recent[max(len(recent)-fullHeat, 0):]
	c.seen, c.streak = c.seen+1, c.streak+1
	if run.Status == OK {
		if c.streak = 0; c.seen < opening {
			c.early = append(c.early, run.Value)
		}
	}
}

// limit is slack times the lower quartile of the instance's finished times, and
// more while those are few. Where none has finished it is a multiple of the
// largest bound, so a cap that is too tight loosens itself. 0 means no cap.
func (c *capper) limit(instance int, slack float64) float64 {
	var times []float64
	_, good := c.valueRange(c.recent[instance])
	for _, r := range c.recent[instance] {
		if r.Status == OK {
			times = append(times, r.Value)
		}
	}
	if slices.Sort(times); len(times) > 0 {
		good = times[len(times)/4]
	}
	if len(c.recent[instance]) == 0 {
		return 0
	}
	return c.bounded(slack * (1 + 1/float64(max(len(times), 1))) * good)
}

// gamble is the limit for a proposal. In the opening, where no run has finished
// on its instance, it borrows from other instances, and doubles while runs fail.
func (c *capper) gamble(instance int) float64 {
	limit := c.limit(instance, searchSlack)
	if !c.enabled() || c.seen >= opening || slices.ContainsFunc(c.recent[instance], func(r Result) bool { return r.Status == OK }) {
		return limit
	}
	guess := c.Objective.Cutoff / 10
	if len(c.early) > 0 {
		guess = 2 * searchSlack * slices.Sorted(slices.Values(c.early))[len(c.early)/2]
	}
	return c.bounded(guess * math.Pow(2, float64(c.streak)/4))
}

// bounded keeps a limit above times too short to measure, and drops one that is no limit.
func (c *capper) bounded(limit float64) float64 {
	if limit = max(limit, c.Objective.Cutoff/500); math.IsInf(limit, 0) || c.Objective.Cutoff > 0 && limit >= c.Objective.Cutoff {
		return 0
	}
	return max(limit, 0)
}
