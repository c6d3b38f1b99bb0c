package tuner

import (
	"math"
	"slices"

	"racetune/tuner/internal/model"
)

// A heat holds runs on one instance that are compared with each other.
type heat struct {
	instance int
	entries  []entry
	results  []Result
}

// compare lists the comparisons within each heat. Runs are numbered through all heats.
func (j *job) compare(heats []*heat) []model.Pair {
	var pairs []model.Pair
	var byEffort []int
	stakes := j.stakes(heats)
	first := int32(0)
	for i, h := range heats {
		for _, p := range pairsOf(h.results) {
			winner, loser := h.results[p.Winner], h.results[p.Loser]
			if !p.Tie && winner.Status == loser.Status && winner.Value == loser.Value && winner.Exact == loser.Exact {
				byEffort = append(byEffort, len(pairs))
			}
			switch {
			case stakes != nil:
				p.Weight *= stakes[i].weight(p)
			case winner.Status == OK && loser.Status != OK && !loser.stopped():
				p.Weight *= failureWeight
			}
			p.Winner, p.Loser = p.Winner+first, p.Loser+first
			pairs = append(pairs, p)
		}
		first += int32(len(h.results))
	}
	// Effort only breaks ties, so it counts for less the more often values differ.
	for _, i := range byEffort {
		pairs[i].Weight /= 1 + 3*(1-float64(len(byEffort))/float64(len(pairs)))
	}
	return pairs
}

// failureWeight makes a run without an answer cost more than an ordinary defeat.
const failureWeight = 3

// pairsOf compares all results of one heat. The pairs are not independent:
// a weight of 3/(n+1) would make them add up to the information in the ranks
// where noise dominates, and they hold more where it does not.
func pairsOf(results []Result) []model.Pair {
	weight := 4 / float64(len(results)+1)
	pairs := make([]model.Pair, 0, len(results)*(len(results)-1)/2)
	for a := range results {
		for b := range a {
			p := model.Pair{Winner: int32(a), Loser: int32(b), Weight: weight}
			order := Compare(results[a], results[b])
			if order > 0 {
				p.Winner, p.Loser = p.Loser, p.Winner
			}
			// Two bounds or two failures say nothing about each other.
			if p.Tie = order == 0; !p.Tie || results[a].Status == OK && results[b].Status == OK {
				pairs = append(pairs, p)
			}
		}
	}
	return pairs
}

// A stake weighs a heat's comparisons for a goal that is a mean. Weights in
// proportion to the differences would aim at the mean exactly, but would drown
// most of the evidence. So only the extremes count: a heat whose differences
// are tiny beside those of its neighbours, and a defeat far larger than usual.
type stake struct {
	amounts []float64
	spread  float64 // of this heat's finished runs
	usual   float64 // the mean spread of the heats around it
}

func (j *job) stakes(heats []*heat) []stake {
	if j.Objective.Goal == Quality {
		return nil
	}
	stakes := make([]stake, len(heats))
	for i, h := range heats {
		stakes[i].amounts = j.amounts(h.instance, h.results)
		var finished []float64
		for k, r := range h.results {
			if r.Status == OK || r.Status == Capped {
				finished = append(finished, stakes[i].amounts[k])
			}
		}
		if slices.Sort(finished); len(finished) > 1 {
			stakes[i].spread = finished[len(finished)/2] - finished[(len(finished)-1)/10]
		}
	}
	for i := range stakes {
		around := stakes[max(i-8, 0):min(i+9, len(stakes))]
		for _, other := range around {
			stakes[i].usual += other.spread / float64(len(around))
		}
	}
	return stakes
}

// disaster is how many times the usual spread a defeat must be to count by its size.
const disaster = 25

// hasDisasters reports whether the goal is a mean that single runs have thrown far off.
func (l *ledger) hasDisasters() bool {
	return slices.ContainsFunc(l.stakes(l.heats), func(s stake) bool {
		return s.usual > 0 && slices.Max(s.amounts)-slices.Min(s.amounts) > 4*disaster*s.usual
	})
}

func (s *stake) weight(p model.Pair) float64 {
	const leastWeight, mostWeight = 0.05, 20
	difference := math.Abs(s.amounts[p.Loser] - s.amounts[p.Winner])
	if s.usual == 0 {
		if difference > 0 {
			return failureWeight
		}
		return 1
	}
	weight := max(min(max(4*s.spread/s.usual, leastWeight), 1), min(difference/(disaster*s.usual), mostWeight))
	// A mean hangs on its long runs. As in a proportional hazards model, a win
	// counts for more the fewer runs are left behind it.
	behind := 0.0
	for _, amount := range s.amounts {
		if amount >= s.amounts[p.Winner] {
			behind++
		}
	}
	return weight * (0.5 + 0.275*float64(len(s.amounts))/behind)
}
