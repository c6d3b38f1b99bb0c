package rules

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
			longer = append(longer, g.extend(partial.tests, instances, gains, &best)...)
		}
		slices.SortStableFunc(longer, func(a, b scored) int { return cmp.Compare(b.gain, a.gain) })
		beam = g.varied(longer)
	}
	return best
}

// extend tries each further test, and updates best. It returns the most promising for each choice and feature.
// Promise forgives a choice some of its mean loss, or else the rule that takes fewest instances would lead the beam.
func (g *grower) extend(tests []Test, instances []int, gains [][]float64, best *scored) []scored {
	type offer struct {
		Test
		promise float64
		found   bool
	}
	passing, paid := slices.DeleteFunc(slices.Clone(instances), func(i int) bool { return !g.meets(tests, i) }), g.priceOf(tests...)
	if len(passing) == 0 {
		return nil
	}
	choices := len(gains[passing[0]])
	forgiven, offers := make([]float64, choices), make([]offer, choices*g.Features())
	for _, i := range passing {
		floats.AddScaled(forgiven, -1/float64(len(passing)), gains[i])
	}
	for k := range forgiven {
		forgiven[k] = forgiveness * max(forgiven[k], 0)
	}
	g.Scan(passing, gains, func(t Test, sum []float64, n int) {
		if n < g.smallest {
			return
		}
		price := paid + g.priceOf(t)
		for k, gain := range sum {
			if gain -= price; gain > best.gain {
				*best = scored{Rule{append(slices.Clip(tests), t), k}, gain}
			}
			if o, promise := &offers[t.column*choices+k], gain+float64(n)*forgiven[k]; !o.found || promise > o.promise {
				*o = offer{t, promise, true}
			}
		}
	})
	var longer []scored
	for at, o := range offers {
		if o.found {
			longer = append(longer, scored{Rule{append(slices.Clip(tests), o.Test), at % choices}, o.promise})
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
