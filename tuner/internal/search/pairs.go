package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/tuner/internal/model"
)

// A group holds runs on one instance that are compared with each other.
type group struct {
	instance int
	entries  []entry
	results  []objective.Result
	stopped  []stoppedRun // have no final result, so only the surrogate sees them
}

func (h *group) size() int { return len(h.results) + len(h.stopped) }

// compare lists the comparisons within each group. Runs are numbered through all groups.
func (j *Job) compare(groups []*group) []model.Pair {
	var pairs []model.Pair
	var byEffort []int
	stakes := j.stakes(groups)
	first := int32(0)
	for i, h := range groups {
		for _, p := range pairsOf(h) {
			winner, loser := h.results[p.Winner], h.results[p.Loser]
			if !p.Tie && winner.Status == loser.Status && winner.Value == loser.Value && winner.Exact == loser.Exact {
				byEffort = append(byEffort, len(pairs))
			}
			switch {
			case j.Objective.Ruinous(loser) && !j.Objective.Ruinous(winner):
				p.Weight *= maxWeight
			case j.Objective.Goal == objective.Quality:
				p.Weight *= stakes[i].relativeWeight(p, winner.Solved() && !loser.Solved())
			default:
				p.Weight *= stakes[i].weight(p)
			}
			p.Winner, p.Loser = p.Winner+first, p.Loser+first
			pairs = append(pairs, p)
		}
		first += int32(len(h.results))
	}
	// Effort only breaks ties, so it counts for less the more often values differ.
	for _, i := range byEffort {
		pairs[i].Weight /= 1 + effortDiscount*(1-float64(len(byEffort))/float64(len(pairs)))
	}
	return pairs
}

// pairsOf compares all results of one group.
func pairsOf(h *group) []model.Pair {
	results, weight := h.results, groupWeight/float64(h.size()+1)
	pairs := make([]model.Pair, 0, len(results)*(len(results)-1)/2)
	for a := range results {
		for b := range a {
			p := model.Pair{Winner: int32(a), Loser: int32(b), Weight: weight}
			order := objective.Compare(results[a], results[b])
			if order > 0 {
				p.Winner, p.Loser = p.Loser, p.Winner
			}
			// Two bounds or two failures say nothing about each other.
			if p.Tie = order == 0; !p.Tie || results[a].Status == objective.OK && results[b].Status == objective.OK {
				pairs = append(pairs, p)
			}
		}
	}
	return pairs
}

// A stake weighs a group's comparisons by the objective. Weights in
// proportion to the differences would aim at the mean exactly, but would drown
// most of the evidence. So only the extremes count: a group whose differences
// are tiny beside those of its neighbours, and a defeat far larger than usual.
type stake struct {
	losses []float64
	spread float64 // of this group's finished runs
	usual  float64 // the spread of the groups around it
}

func (j *Job) stakes(groups []*group) []stake {
	stakes := make([]stake, len(groups))
	for i, h := range groups {
		stakes[i].losses = j.Objective.Losses(h.results, j.Best(h.instance))
		var finished []float64
		for k, r := range h.results {
			if r.Status == objective.OK || r.Status == objective.Capped {
				finished = append(finished, stakes[i].losses[k])
			}
		}
		if slices.Sort(finished); len(finished) > 1 {
			stakes[i].spread = finished[len(finished)/2] - finished[int(spreadQuantile*float64(len(finished)-1))]
		}
	}
	for i := range stakes {
		around := stakes[max(i-neighbours, 0):min(i+neighbours+1, len(stakes))]
		var spreads []float64
		for _, other := range around {
			spreads = append(spreads, other.spread)
		}
		slices.Sort(spreads)
		// Where all instances count alike, a few with wide spreads must not set the scale.
		if stakes[i].usual = stat.Mean(spreads, nil); j.Objective.Goal == objective.Quality {
			stakes[i].usual = spreads[len(spreads)/2]
		}
	}
	return stakes
}

// hasDisasters reports whether single runs have thrown the objective far off.
func (l *history) hasDisasters() bool {
	return slices.ContainsFunc(l.stakes(l.groups), func(s stake) bool {
		return s.usual > 0 && len(s.losses) > 0 && slices.Max(s.losses)-slices.Min(s.losses) > clearDisaster*s.usual
	})
}

func (s *stake) disasterWeight(p model.Pair) float64 {
	if s.usual == 0 {
		return 0
	}
	return min(math.Abs(s.losses[p.Loser]-s.losses[p.Winner])/(disaster*s.usual), maxWeight)
}

// relativeWeight is for a goal in which all instances count alike.
func (s *stake) relativeWeight(p model.Pair, failure bool) float64 {
	if failure {
		return failureWeight
	}
	return max(s.disasterWeight(p), 1)
}

// weight is for a goal that is a mean.
func (s *stake) weight(p model.Pair) float64 {
	if s.usual == 0 {
		if s.losses[p.Loser] != s.losses[p.Winner] {
			return failureWeight
		}
		return 1
	}
	weight := max(min(max(s.spread/s.usual/smallSpread, minWeight), 1), s.disasterWeight(p))
	// A mean hangs on its long runs.
	behind := 0.0
	for _, loss := range s.losses {
		if loss >= s.losses[p.Winner] {
			behind++
		}
	}
	return weight * (hazardBase + hazardSlope*float64(len(s.losses))/behind)
}
