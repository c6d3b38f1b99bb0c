package classes

import (
	"math"
	"slices"

	"racetune/internal/objective"
	"racetune/space"
)

// survey queues a few unlike configurations on many instances. The global search soon
// stops trying what is poor on average, which is just what a small class may need.
func (p *learnedPlan) survey() {
	configs := p.unlike()
	blocks := min(int(surveyBudget*float64(p.total))/len(configs), p.Instances, instancesPerGrouping)
	if len(configs) == 1 || blocks < fewestSurveyed {
		return
	}
	for _, instance := range p.spread()[:blocks] {
		p.enqueue(configs, instance)
	}
}

// unlike starts from the global incumbent, and then again and again takes, of the
// configurations that have done well somewhere, the one least like those taken.
func (p *learnedPlan) unlike() []space.Config {
	row := p.global.Row()
	taken, pool, credits := []space.Config{row.Best.Config}, []space.Config(nil), map[string]float64{}
	offer := func(c space.Config, credit float64) {
		if credits[c.Key()] == 0 {
			pool = append(pool, c)
		}
		credits[c.Key()] = max(credits[c.Key()], credit)
	}
	for _, c := range row.RunnersUp {
		offer(c.Config, 1)
	}
	for _, block := range p.blocks {
		block = slices.SortedStableFunc(slices.Values(block), func(a, b int) int { return objective.Compare(p.runs[a].Result, p.runs[b].Result) })
		// Winning a large block says more, and its runners-up count too.
		for place, r := range block[:(len(block)+goodFraction-1)/goodFraction] {
			offer(p.runs[r].Config, 1-float64(place+1)/float64(len(block)+1))
		}
	}
	for len(taken) < mostSurveyed {
		var next space.Config
		most := 0.0
		for _, c := range pool {
			gap := p.nearest(c, taken)
			if value := gap * credits[c.Key()]; gap > nearCopy && value > most {
				next, most = c, value
			}
		}
		if most == 0 {
			break
		}
		taken = append(taken, next)
	}
	return taken
}

// nearest is the distance to the nearest of some configurations: the mean difference over the
// parameters that either uses. Another choice, or a parameter that only one uses, differs by 1.
func (p *learnedPlan) nearest(c space.Config, others []space.Config) float64 {
	least, params, x := math.Inf(1), p.Space.Params(), c.Unit()
	for _, other := range others {
		var sum, used float64
		for i, y := range other.Unit() {
			if math.IsNaN(x[i]) && math.IsNaN(y) {
				continue
			}
			difference := math.Abs(x[i] - y)
			if math.IsNaN(difference) || difference > 0 && params[i].Kind == space.Categorical {
				difference = 1
			}
			sum, used = sum+difference, used+1
		}
		least = min(least, sum/max(used, 1))
	}
	return least
}
