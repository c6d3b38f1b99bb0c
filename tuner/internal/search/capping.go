package search

import (
	"math"
	"slices"

	"racetune/internal/objective"
)

// A capper sets time limits from the recent runs on each instance.
type capper struct {
	*Job
	recent map[int][]objective.Result
	early  []float64 // the first finished times, on any instance
	seen   int
	streak int // results since the last finished one
}

func newCapper(j *Job) *capper { return &capper{Job: j, recent: map[int][]objective.Result{}} }

func (c *capper) enabled() bool { return c.Capping && c.Objective.Goal == objective.Runtime }

func (c *capper) observe(r Run) {
	if !c.enabled() || r.Status != objective.OK && !r.Stopped() {
		return
	}
	recent := append(c.recent[r.Instance], r.Result)
	c.recent[r.Instance] = recent[max(len(recent)-fullGroup, 0):]
	c.seen, c.streak = c.seen+1, c.streak+1
	if r.Status == objective.OK {
		if c.streak = 0; c.seen < borrowingRuns {
			c.early = append(c.early, r.Value)
		}
	}
}

// limit is slack times the lower quartile of the instance's finished times, and
// more while those are few. Where none has finished it is a multiple of the
// largest bound, so a cap that is too tight loosens itself. 0 means no cap.
func (c *capper) limit(instance int, slack float64) float64 {
	var times []float64
	_, good := c.Objective.ValueRange(c.recent[instance])
	for _, r := range c.recent[instance] {
		if r.Status == objective.OK {
			times = append(times, r.Value)
		}
	}
	if slices.Sort(times); len(times) > 0 {
		good = times[int(goodQuantile*float64(len(times)))]
	}
	if len(c.recent[instance]) == 0 {
		return 0
	}
	return c.bounded(slack * (1 + 1/float64(max(len(times), 1))) * good)
}

// proposalLimit is the limit for a proposal. Early on, where no run has finished
// on its instance, it borrows from other instances, and doubles while runs fail.
func (c *capper) proposalLimit(instance int) float64 {
	limit := c.limit(instance, searchSlack)
	if !c.enabled() || c.seen >= borrowingRuns || slices.ContainsFunc(c.recent[instance], objective.Result.Solved) {
		return limit
	}
	guess := firstCapShare * c.Objective.Cutoff
	if len(c.early) > 0 {
		guess = 2 * searchSlack * slices.Sorted(slices.Values(c.early))[len(c.early)/2]
	}
	return c.bounded(guess * math.Pow(2, float64(c.streak)/runsToDouble))
}

// bounded keeps a limit above times too short to measure, and drops one that is no limit.
func (c *capper) bounded(limit float64) float64 {
	if limit = max(limit, leastCapShare*c.Objective.Cutoff); math.IsInf(limit, 0) || c.Objective.Cutoff > 0 && limit >= c.Objective.Cutoff {
		return 0
	}
	return max(limit, 0)
}
