package algorithms

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"racetune/space"
)

// ants is an ant colony that picks 150 covers of a random set-cover instance.
var ants = Problem{
	Name: "ants",
	Params: []space.Param{
		{Name: "colony", Kind: space.Integer, Low: 1, High: 75, Log: true, Default: "20"},
		{Name: "scent", Kind: space.Real, High: 4, Default: "1"},
		{Name: "sight", Kind: space.Real, High: 8, Default: "1"},
		{Name: "fading", Kind: space.Real, Low: 0.005, High: 1, Log: true, Default: "0.1"},
		{Name: "floor", Kind: space.Real, Low: 0.001, High: 1, Log: true, Default: "0.01"},
		{Name: "greed", Kind: space.Real, High: 1, Default: "0"},
		choice("marks", "all", "round", "best"),
	},
	best: "colony=3 scent=1.66 sight=7.7 fading=0.87 floor=0.3 greed=0.81 marks=round",
	run:  forage,
}

const coverSets, coverElements = 64, 64

// A cover instance keeps each set of elements, and each set of sets, as one word.
type cover struct {
	prices   [coverSets]float64
	elements [coverSets]uint64
	holders  [coverElements][]int
}

func newCover(instance *rand.Rand) *cover {
	c := new(cover)
	for element := range c.holders {
		for _, set := range instance.Perm(coverSets)[:5] {
			c.holders[element] = append(c.holders[element], set)
			c.elements[set] |= 1 << element
			c.prices[set] += 0.5 + instance.Float64()
		}
	}
	return c
}

// build covers each element in turn, and returns the sets taken and their price.
func (c *cover) build(appeal *[coverSets]float64, reach *[coverElements + 1]float64, greed float64, luck *rand.Rand) (taken uint64, price float64) {
	open, first := ^uint64(0), luck.IntN(coverElements)
	for i := range coverElements {
		element := (first + i) % coverElements
		if open>>element&1 == 0 {
			continue
		}
		greedy, chosen, total := luck.Float64() < greed, c.holders[element][0], 0.0
		for _, set := range c.holders[element] {
			weight := appeal[set] * reach[bits.OnesCount64(c.elements[set]&open)]
			if greedy && weight > total {
				chosen, total = set, weight
			} else if !greedy {
				if total += weight; luck.Float64()*total < weight {
					chosen = set
				}
			}
		}
		taken, open, price = taken|1<<chosen, open&^c.elements[chosen], price+c.prices[chosen]
	}
	return taken, price
}

func forage(c space.Config, instance, luck *rand.Rand, goOn func(float64) bool) float64 {
	const walks = 150
	problem := newCover(instance)
	colony, scent, fading, floor, greed, marks := c.Int("colony"), c.Float("scent"), c.Float("fading"), c.Float("floor"), c.Float("greed"), c.Text("marks")
	var trail, cheapness, appeal [coverSets]float64
	var reach [coverElements + 1]float64
	for set := range trail {
		trail[set], cheapness[set] = 1, math.Pow(problem.prices[set], -c.Float("sight"))
		reach[set+1] = math.Pow(float64(set+1), c.Float("sight"))
	}
	best, lowest := uint64(0), math.Inf(1)
	for walked := 0; walked < walks; walked += colony {
		for set := range appeal {
			appeal[set] = math.Exp(scent*math.Log(trail[set])) * cheapness[set]
		}
		var markers []uint64
		leader, least := uint64(0), math.Inf(1)
		for range min(colony, walks-walked) {
			if !goOn(min(lowest, least)) {
				return min(lowest, least)
			}
			taken, price := problem.build(&appeal, &reach, greed, luck)
			if markers = append(markers, taken); price < least {
				leader, least = taken, price
			}
		}
		if least < lowest {
			best, lowest = leader, least
		}
		switch marks {
		case "round":
			markers = []uint64{leader}
		case "best":
			markers = []uint64{best}
		}
		for set := range trail {
			marked := 0.0
			for _, taken := range markers {
				marked += float64(taken >> set & 1)
			}
			trail[set] = max(trail[set]+fading*(marked/float64(len(markers))-trail[set]), floor)
		}
	}
	return lowest
}
