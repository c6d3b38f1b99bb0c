package forest

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"racetune/tuner/internal/classes/rules"
)

// Groups divides some groups of instances further, into at most so many that respond differently, the
// clearest split first. Each split passes a permutation test, and leaves smallest instances on either side.
func Groups(tests *rules.Tests, profiles Profiles, groups [][]int, most, smallest int, rng *rand.Rand) [][]int {
	groups, tolerated := slices.Clone(groups), 0
	if len(groups) == 1 {
		tolerated = toleratedAtFirst
	}
	var offers []offer
	for _, group := range groups {
		offers = append(offers, bestSplit(tests, profiles, group, smallest, tolerated, rng))
	}
	for len(groups) < most {
		at := slices.Index(offers, slices.MaxFunc(offers, func(a, b offer) int { return cmp.Compare(a.evidence, b.evidence) }))
		if offers[at].evidence <= 0 {
			break
		}
		in, out := tests.Divide(offers[at].Test, groups[at])
		groups = slices.Replace(groups, at, at+1, in, out)
		offers = slices.Replace(offers, at, at+1, bestSplit(tests, profiles, in, smallest, 0, rng), bestSplit(tests, profiles, out, smallest, 0, rng))
	}
	return groups
}

// offer is a split, and its log-likelihood less its complexity.
type offer struct {
	rules.Test
	evidence float64
}

// bestSplit returns no evidence unless the best split beats all but so many of the best ones
// for shuffled profiles, which allows for the number of features and thresholds.
func bestSplit(tests *rules.Tests, profiles Profiles, instances []int, smallest, tolerated int, rng *rand.Rand) offer {
	known := profiles.known(instances)
	if len(known) < 2*rules.MinClass {
		return offer{}
	}
	total := profiles.sum(known)
	precision := profiles.precision(known, total)
	least := max(rules.MinClass, smallest*len(known)/len(instances))
	strongest := func(rows Profiles) (best offer) {
		tests.Scan(known, rows, func(t rules.Test, sum []float64, n int) {
			if evidence := contrast(sum, total, precision, idle)/termDiscount - tests.Complexity(t); min(n, len(known)-n) >= least && evidence > best.evidence {
				best = offer{t, evidence}
			}
		})
		return best
	}
	best, shuffled, beaten := strongest(profiles), slices.Clone(profiles), 0
	for range shuffles {
		rng.Shuffle(len(known), func(a, b int) { shuffled[known[a]], shuffled[known[b]] = shuffled[known[b]], shuffled[known[a]] })
		if strongest(shuffled).evidence >= best.evidence*(1-epsilon) {
			if beaten++; beaten > tolerated {
				return offer{}
			}
		}
	}
	return best
}

// precision is one over each term's noise, as the instances scatter around their common slope.
func (p Profiles) precision(instances []int, total []float64) []float64 {
	precision := make([]float64, len(total)/2)
	for t := range precision {
		weight, squares := total[len(precision)+t], 0.0
		for _, i := range instances {
			residual := p[i][t] - total[t]/max(weight, epsilon)*p[i][len(precision)+t]
			squares += residual * residual
		}
		if squares > epsilon {
			precision[t] = weight / squares
		}
	}
	return precision
}
