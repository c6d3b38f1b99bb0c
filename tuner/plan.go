package tuner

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
	all := make([]int, j.Instances)
	for i := range all {
		all[i] = i
	}
	return onePlan{j.newSearch(brief{instances: all, start: j.Start, evidence: j.Prior})}, nil
}

// onePlan finds one configuration for all instances.
type onePlan struct{ search search }

func (p onePlan) next(_, left int) (Trial, bool) { return p.search.next(left) }
func (p onePlan) observe(run Run)                { p.search.observe(run) }
func (p onePlan) rows() []Row                    { return []Row{p.search.row()} }
func (p onePlan) single() Candidate              { return p.search.row().Best }
