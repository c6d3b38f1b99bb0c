package tuner

import "slices"

// How many times longer than a good run on the same instance a run may take.
// A finalist gets more room, because its exact time decides a race.
const (
	searchSlack = 2.0
	raceSlack   = 5.0
)

// A capper sets time limits from the recent times on each instance.
type capper struct {
	*job
	times map[int][]float64
}

func newCapper(j *job) *capper { return &capper{j, map[int][]float64{}} }

func (c *capper) enabled() bool { return c.Capping && c.Objective.Goal == Runtime }

func (c *capper) observe(run Run) {
	if !c.enabled() || run.Status != OK && !run.stopped() {
		return
	}
	times := append(c.times[run.Instance], run.Value)
	c.times[run.Instance] = times[max(len(times)-fullHeat, 0):]
}

// limit is slack times the lower tercile of the instance's times, and more
// while those are few. Stopped runs count with their bounds, so a cap that is
// too tight loosens itself. It is 0 where there is no cap.
func (c *capper) limit(instance int, slack float64) float64 {
	times := slices.Sorted(slices.Values(c.times[instance]))
	if len(times) == 0 {
		return 0
	}
	// A time too short to measure says little, so the cap has a floor.
	limit := max(slack*(1+1/float64(len(times)))*times[len(times)/3], c.Objective.Cutoff/500)
	if limit <= 0 || c.Objective.Cutoff > 0 && limit >= c.Objective.Cutoff {
		return 0
	}
	return limit
}
