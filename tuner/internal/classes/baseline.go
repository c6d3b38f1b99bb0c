package classes

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"racetune/space"
	"racetune/tuner/internal/classes/rules"
	"racetune/tuner/internal/search"
)

// baselineRows returns rules that give the instances what the user had, or nil if that is one configuration.
// A single row cannot fall back on such a baseline, so these are the classes until others are shown to do better.
func (j *Job) baselineRows(tests *rules.Tests) []search.Row {
	all := j.allInstances()
	configs := j.baselinesOf(all)
	if configs = configs[:min(len(configs), j.MaxRows)]; len(configs) < 2 {
		return nil
	}
	misses := make([][]float64, j.Instances)
	for i, own := range j.Baseline {
		misses[i] = make([]float64, len(configs))
		for k, c := range configs {
			if !own.IsZero() && own.Key() != c.Key() {
				misses[i][k] = 1
			}
		}
	}
	path := tests.Fit(all, misses, j.MaxRows, true)
	var rows []search.Row
	for _, w := range tests.Write(path[len(path)-1], all, misses) {
		rows = append(rows, search.Row{Class: -1 - w.Choice, When: w.When, Instances: w.Instances, Best: search.Candidate{Config: configs[w.Choice]}})
	}
	if len(rows) < 2 {
		return nil
	}
	return rows
}

// withBaseline adds what the user had on an instance to a block's configurations.
func (j *Job) withBaseline(configs []space.Config, instance int) []space.Config {
	if j.Baseline == nil || j.Baseline[instance].IsZero() {
		return configs
	}
	return distinct(append(slices.Clip(configs), j.Baseline[instance]))
}

// beatsBaseline reports whether the model's table should replace the baseline's classes, as measured on instances
// that did not choose it. It must be ahead of the baseline, and clearly behind in none of its classes.
// It must also be ahead of the best configuration for each of those classes, or else the gain is not the rules'.
// With fewer rows than they have, it need not be so beyond chance.
func (e *evidence) beatsBaseline(md *model, heldOut [][]int, rows int, baseline []search.Row) bool {
	m := e.newMatrix(distinct(slices.Concat(md.configs, e.baselinesOf(md.all))))
	savings := func(instances []int, other func(instance int) int) (savings []float64) {
		for _, i := range instances {
			var own []float64
			for _, k := range heldOut[i] {
				if !e.Baseline[i].IsZero() {
					own = append(own, m.savings([]int{i}, k, other(i))...)
				}
			}
			if own != nil {
				savings = append(savings, stat.Mean(own, nil))
			}
		}
		return savings
	}
	var overBaseline, overClasses []float64
	for _, row := range baseline {
		own, best := savings(row.Instances, func(i int) int { return m.column(e.Baseline[i]) }), md.ranked(row.Instances)[0]
		if own == nil || floats.Sum(own) < 0 && (len(own) < rules.MinClass || search.TScore(own) < -classEvidence) {
			return false
		}
		overBaseline, overClasses = append(overBaseline, own...), append(overClasses, savings(row.Instances, func(int) int { return best })...)
	}
	needed := classEvidence
	if rows < len(baseline) {
		needed = 0
	}
	return search.TScore(overBaseline) > tunedClassEvidence && search.TScore(overClasses) > needed
}

// instancesByClass lists the instances of each class of a table. Rows with one configuration are one class.
func instancesByClass(rows []search.Row) (groups [][]int) {
	byClass := map[int][]int{}
	for _, row := range rows {
		byClass[row.Class] = append(byClass[row.Class], row.Instances...)
	}
	for _, class := range slices.Sorted(maps.Keys(byClass)) {
		groups = append(groups, slices.Sorted(slices.Values(byClass[class])))
	}
	return groups
}
