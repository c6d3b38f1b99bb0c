package tuner

import (
	"errors"
	"fmt"
)

// A plan spends the budget on one or more searches and turns them into rows.
// The Tuner sees to the window and to the order of results.
type plan interface {
	// next returns the trial that will get this id; left counts it too. False
	// means that the plan waits for a result or, with none pending, has finished.
	next(id, left int) (Trial, bool)
	observe(run Run)
	// rows and single must not affect later trials.
	rows() []Row
	single() Candidate
}

func newPlan(j *job) (plan, error) {
	for _, f := range j.Features {
		if (f.Numbers == nil) == (f.Texts == nil) || len(f.Numbers)+len(f.Texts) != j.Instances {
			return nil, fmt.Errorf("tuner: feature %q needs either a number or a text for each of the %d instances", f.Name, j.Instances)
		}
	}
	switch {
	case j.MaxRows < 0:
		return nil, errors.New("tuner: the most rows is negative")
	case j.Classes != nil:
		return newFixedPlan(j), nil
	case len(j.Features) > 0 && j.MaxRows != 1:
		return newLearnedPlan(j), nil
	}
	return onePlan{j.newSearch(brief{instances: j.allInstances(), start: j.Start, evidence: j.Prior})}, nil
}

// onePlan finds one configuration for all instances.
type onePlan struct{ search search }

func (p onePlan) next(_, left int) (Trial, bool) { return p.search.next(left) }
func (p onePlan) observe(run Run)                { p.search.observe(run) }
func (p onePlan) rows() []Row                    { return []Row{p.search.row()} }
func (p onePlan) single() Candidate              { return p.search.row().Best }
