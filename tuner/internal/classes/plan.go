// Package classes spends one budget on all rows of a table: it divides the instances, by the user's
// classes or by rules that it learns from features, and gives each class a search.
package classes

import (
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
	Incumbent []search.Row
	Classes   []int
	Features  []features.Column
	MaxRows   int
}

// New returns the plan that suits the job.
func New(j *Job) Plan {
	switch {
	case j.Classes != nil:
		return newFixedPlan(j)
	case len(j.Features) > 0 && j.MaxRows != 1:
		return newLearnedPlan(j)
	}
	return onePlan{j.searchAll()}
}

func (j *Job) searchAll() search.Search {
	all := j.allInstances()
	return j.NewSearch(search.Class{Instances: all, Starts: j.Start, Incumbents: j.incumbentsOf(all), Evidence: j.Prior})
}

// incumbentsOf lists what the table so far runs on some instances, the commonest first.
func (j *Job) incumbentsOf(instances []int) []space.Config {
	asked, shared := make([]bool, j.Instances), map[string]int{}
	for _, i := range instances {
		asked[i] = true
	}
	var configs []space.Config
	for _, row := range j.Incumbent {
		if n := len(slices.DeleteFunc(slices.Clone(row.Instances), func(i int) bool { return !asked[i] })); n > 0 {
			configs = append(configs, row.Best.Config)
			shared[row.Best.Config.Key()] += n
		}
	}
	slices.SortStableFunc(configs, func(a, b space.Config) int { return shared[b.Key()] - shared[a.Key()] })
	return configs
}

// onePlan finds one configuration for all instances.
type onePlan struct{ search.Search }

func (p onePlan) Next(_, left int) (run.Trial, bool) { return p.Search.Next(left) }
func (p onePlan) Rows() []search.Row                 { return []search.Row{p.Row()} }
func (p onePlan) Single() search.Candidate           { return p.Row().Best }
