package evaluate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
)

// A Matrix holds the results of a plan.
type Matrix struct {
	Plan
	Results [][][]objective.Result // by entrant, place in Instances, and seed
	Runs    int                    // those that were made; a shared one counts once
	// Training holds the instances on which an entrant was tuned. A verdict says how many of its own those are.
	Training table.Digests

	problem  *problem.Problem
	entrants []Entrant
}

// Pair returns the runs of two entrants at one place.
func (m *Matrix) Pair(ours, baseline, place int) objective.Pair {
	return objective.Pair{Ours: m.Results[ours][place], Baseline: m.Results[baseline][place], BestKnown: m.problem.BestKnown(m.Instances[place])}
}

// Verdict compares two entrants on all instances.
func (m *Matrix) Verdict(ours, baseline int) verdict.Verdict {
	return m.verdicts(ours, baseline, 1, func(int) int { return 0 })[0]
}

// RowVerdicts compares two entrants on the instances of each row of a table.
func (m *Matrix) RowVerdicts(ours, baseline int, t *table.Table) []verdict.Verdict {
	return m.verdicts(ours, baseline, len(t.Rows), func(instance int) int { return Row(m.problem, t, instance) })
}

// Pairs returns the runs of two entrants on each instance.
func (m *Matrix) Pairs(ours, baseline int) []objective.Pair {
	pairs, _ := m.grouped(ours, baseline, 1, func(int) int { return 0 })
	return pairs[0]
}

// grouped returns each group's pairs, and how many are of training instances. Copies of an instance are one piece of evidence.
func (m *Matrix) grouped(ours, baseline, groups int, groupOf func(instance int) int) ([][]objective.Pair, []int) {
	type key struct {
		group  int
		digest string
	}
	training := make([]int, groups)
	pairs, places := make([][]objective.Pair, groups), map[key]int{}
	for place, instance := range m.Instances {
		k, pair := key{groupOf(instance), m.problem.Instances[instance].Digest}, m.Pair(ours, baseline, place)
		if at, seen := places[k]; seen {
			first := &pairs[k.group][at]
			first.Ours, first.Baseline = slices.Concat(first.Ours, pair.Ours), slices.Concat(first.Baseline, pair.Baseline)
			continue
		}
		places[k], pairs[k.group] = len(pairs[k.group]), append(pairs[k.group], pair)
		if m.Training.Has(k.digest) {
			training[k.group]++
		}
	}
	return pairs, training
}

// verdicts judges each group of instances.
func (m *Matrix) verdicts(ours, baseline, groups int, groupOf func(instance int) int) []verdict.Verdict {
	pairs, training := m.grouped(ours, baseline, groups, groupOf)
	a, b, differs := m.entrants[ours], m.entrants[baseline], make([]bool, groups)
	for instance := range m.problem.Instances {
		if a.Build != nil || b.Build != nil || a.Policy[instance].Key() != b.Policy[instance].Key() {
			differs[groupOf(instance)] = true
		}
	}
	verdicts := make([]verdict.Verdict, groups)
	for group := range verdicts {
		v := verdict.Judge(m.problem.Objective(m.Cutoff), pairs[group])
		if v.Training = training[group]; !differs[group] {
			v = v.OfEquals()
		}
		v.Reached = m.Reached(pairs[group])
		verdicts[group] = v
	}
	return verdicts
}

// Reached sums up some of the matrix's pairs in the field's terms.
func (m *Matrix) Reached(pairs []objective.Pair) verdict.Reached {
	return verdict.Reach(m.problem.Objective(m.Cutoff), pairs, string(m.Cutoff.Unit), m.problem.Scenario.Maximise)
}

// Losses sums each entrant's losses over all blocks.
func (m *Matrix) Losses() []float64 {
	totals, block := make([]float64, len(m.Results)), make([]objective.Result, len(m.Results))
	for place, instance := range m.Instances {
		for n := range m.Seeds {
			for e := range block {
				block[e] = m.Results[e][place][n]
			}
			floats.Add(totals, m.problem.Objective(m.Cutoff).RaceLosses(block, m.problem.BestKnown(instance)))
		}
	}
	return totals
}
