package rules

import (
	"cmp"
	"math"
	"slices"
)

// A Rule gives a choice to the instances that pass all its tests.
type Rule struct {
	tests  []Test
	Choice int
}

func (ts *Tests) meets(tests []Test, instance int) bool {
	for _, t := range tests {
		if !ts.Holds(t, instance) {
			return false
		}
	}
	return true
}

// A grower finds the best rule for some instances by beam search.
type grower struct {
	*Tests
	price    float64 // of the simplest condition
	width    int
	smallest int // the fewest instances that a rule may take
}

// scored is a rule and what it gains beyond its price.
type scored struct {
	Rule
	gain float64
}

func (g *grower) priceOf(tests ...Test) (price float64) {
	for _, t := range tests {
		price += g.price * (1 + g.Complexity(t)/doublingComplexity)
	}
	return price
}

// grow adds up to so many tests to a start, and returns the best rule that it meets. gains[i][k]
// is what instance i gains from choice k. A partial rule is kept even while it loses.
func (g *grower) grow(start []Test, steps int, instances []int, gains [][]float64) scored {
	best, beam := scored{gain: math.Inf(-1)}, []scored{{Rule: Rule{tests: start}}}
	for range min(steps, maxConditions-len(start)) {
		var longer []scored
		for _, partial := range beam {
			longer = append(longer, g.extend(partial.tests, instances, gains)...)
		}
		slices.SortStableFunc(longer, func(a, b scored) int { return cmp.Compare(b.gain, a.gain) })
		if len(longer) > 0 && longer[0].gain > best.gain {
			best = longer[0]
		}
		beam = g.varied(longer)
	}
	return best
}

// extend returns the best further test for each choice and feature.
func (g *grower) extend(tests []Test, instances []int, gains [][]float64) []scored {
	type offer struct {
		Test
		gain  float64
		found bool
	}
	var best []offer
	passing, paid := slices.DeleteFunc(slices.Clone(instances), func(i int) bool { return !g.meets(tests, i) }), g.priceOf(tests...)
	g.Scan(passing, gains, func(t Test, sum []float64, n int) {
		if n < g.smallest {
			return
		}
		if best == nil {
			best = make([]offer, len(sum)*g.Features())
		}
		price, offers := g.priceOf(t), best[t.column*len(sum):]
		for k, gain := range sum {
			if o := &offers[k]; !o.found || gain-price > o.gain {
				*o = offer{t, gain - price, true}
			}
		}
	})
	var longer []scored
	for at, o := range best {
		if o.found {
			longer = append(longer, scored{Rule{append(slices.Clip(tests), o.Test), at % (len(best) / g.Features())}, o.gain - paid})
		}
	}
	return longer
}

// varied fills the beam from rules in order of gain, with at most half of it for one choice.
func (g *grower) varied(rules []scored) []scored {
	var beam []scored
	taken := map[int]int{}
	for _, r := range rules {
		if taken[r.Choice]++; taken[r.Choice] <= (g.width+1)/2 {
			if beam = append(beam, r); len(beam) == g.width {
				break
			}
		}
	}
	return beam
}
