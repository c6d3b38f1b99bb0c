// Package classes spends one budget on all rows of a table: it divides the instances, by the user's
// classes or by rules that it learns from features, and gives each class a search.
package classes

import (
	"cmp"
	"slices"

	"racetune/internal/run"
	"racetune/internal/scenario/features"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// A Plan spends the budget on one or more searches and turns them into rows.
// The tuner sees to the window and to the order of results.
type Plan interface {
	// Next returns the trial that will get this id; left counts it too. False
	// means that the plan waits for a result or, with none pending, has finished.
	Next(id, left int) (run.Trial, bool)
	Observe(r search.Run)
	// Rows and Single must not affect later trials.
	Rows() []search.Row
	Single() search.Candidate
}

// A Job adds to the search's job what decides the classes. Its fields are those of tuner.Options.
type Job struct {
	search.Job
	Instances int
	Budget    int
	Prior     []search.Run
	Baseline  []space.Config
	Incumbent []search.Row
	Classes   []int
	Features  []features.Column
	MaxRows   int

	incumbent []space.Config // by instance
}

// New returns the plan that suits the job.
func New(j *Job) Plan {
	j.MaxRows = cmp.Or(j.MaxRows, defaultMaxRows)
	if len(j.Incumbent) > 0 {
		j.incumbent = make([]space.Config, j.Instances)
	}
	for _, row := range j.Incumbent {
		for _, i := range row.Instances {
			j.incumbent[i] = row.Best.Config
		}
	}
	switch {
	case j.Classes != nil:
		return newFixedPlan(j)
	case len(j.Features) == 0 || j.MaxRows == 1:
		return onePlan{j.searchAll()}
	}
	if configs := j.choices(); configs != nil && !j.Limited() {
		return newChoicePlan(j, configs)
	}
	return newLearnedPlan(j)
}

func (j *Job) searchAll() search.Search {
	return j.NewSearch(j.completed(search.Class{Instances: j.allInstances(), Starts: j.Start}, j.Prior))
}

// completed gives a class what its instances have had so far.
func (j *Job) completed(c search.Class, evidence []search.Run) search.Class {
	c.Evidence, c.Incumbents = evidence, distinct(slices.Concat(c.Incumbents, j.incumbentsOf(c.Instances)))
	if baselines := j.baselinesOf(c.Instances); len(baselines) > 0 {
		c.Baseline = baselines[0]
	}
	return c
}

// baselinesOf lists what the user had on some instances, the commonest first.
func (j *Job) baselinesOf(instances []int) []space.Config {
	var configs []space.Config
	for _, i := range instances {
		if j.Baseline != nil && !j.Baseline[i].IsZero() {
			configs = append(configs, j.Baseline[i])
		}
	}
	if configs == nil {
		return j.Start[:min(len(j.Start), 1)]
	}
	return commonest(configs)
}

// incumbentsOf lists what the table so far runs on some instances, the commonest first.
func (j *Job) incumbentsOf(instances []int) []space.Config {
	var configs []space.Config
	for _, i := range instances {
		if j.incumbent != nil {
			configs = append(configs, j.incumbent[i])
		}
	}
	return commonest(configs)
}

func commonest(configs []space.Config) []space.Config {
	uses := map[string]int{}
	for _, c := range configs {
		uses[c.Key()]++
	}
	configs = distinct(configs)
	slices.SortStableFunc(configs, func(a, b space.Config) int { return uses[b.Key()] - uses[a.Key()] })
	return configs
}

// onePlan finds one configuration for all instances.
type onePlan struct{ search.Search }

func (p onePlan) Next(_, left int) (run.Trial, bool) { return p.Search.Next(left) }
func (p onePlan) Rows() []search.Row                 { return []search.Row{p.Row()} }
func (p onePlan) Single() search.Candidate           { return p.Row().Best }

func (j *Job) allInstances() []int {
	all := make([]int, j.Instances)
	for i := range all {
		all[i] = i
	}
	return all
}

func distinct(configs []space.Config) []space.Config {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(configs), func(c space.Config) bool {
		repeated := seen[c.Key()]
		seen[c.Key()] = true
		return repeated
	})
}
