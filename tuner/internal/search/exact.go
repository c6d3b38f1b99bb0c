package search

import "racetune/internal/objective"

// An exactIncumbent is the best configuration that a deterministic target has run on
// every instance. Its results are facts, which no model should overrule.
type exactIncumbent struct {
	entry
	known bool
}

// consider takes note of a configuration that has just been run.
func (c *exactIncumbent) consider(l *history, instances []int, e entry) {
	if l.Deterministic && l.runs(e) == len(instances) && (!c.known || l.meanDifference(instances, e, c.entry, l.Losses) < 0) {
		c.entry, c.known = e, true
	}
}

// overrule puts it first if it did better than the first of the others.
func (c *exactIncumbent) overrule(l *history, instances []int, others []Candidate) []Candidate {
	if !c.known || l.meanDifference(instances, c.entry, entryOf(others[0].Config), l.Losses) >= 0 {
		return others
	}
	list := []Candidate{{Config: c.config, Runs: l.runs(c.entry)}}
	for _, other := range others {
		if e := entryOf(other.Config); e.id != c.id {
			other.Behind = l.meanDifference(instances, e, c.entry, func(instance int, r []objective.Result) []float64 {
				return []float64{l.behind(instance, r[0], r[1]), 0}
			})
			list = append(list, other)
		}
	}
	return list
}

// meanDifference is the mean of a's price minus b's, over the instances that both have run.
func (l *history) meanDifference(instances []int, a, b entry, price func(instance int, results []objective.Result) []float64) float64 {
	sum, n := 0.0, 0.0
	for _, instance := range instances {
		ours, ran := l.results[l.cell(a, block{instance: instance})]
		theirs, ranToo := l.results[l.cell(b, block{instance: instance})]
		if ran && ranToo {
			prices := price(instance, []objective.Result{ours, theirs})
			sum, n = sum+prices[0]-prices[1], n+1
		}
	}
	return sum / max(n, 1)
}
