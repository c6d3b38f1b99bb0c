package tune

import (
	"context"
	"io"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/tuner"
)

// leastTestRuns are allowed to the test however small the budget, since a verdict needs them.
const leastTestRuns = 500

// testSize keeps the test within as many runs as the tuning has. It gives up seeds before
// instances, which are the evidence, and neither where the user has chosen them.
func (j *job) testSize() evaluate.Size {
	s := evaluate.Size{Instances: len(j.test), Seeds: evaluate.TestSeeds(j.Problem, len(j.test)), Tables: 2}
	if j.classes.features != nil || len(j.classes.rows) > 1 {
		s.Tables++ // the best single configuration
	}
	if j.Scenario.TradeOff != "" {
		s.Tables += tuner.MaxFront
	}
	blocks := max(j.Options.Budget.Runs, leastTestRuns) / s.Tables
	if j.Options.TestSeeds > 0 || s.Instances == 0 {
		return s
	}
	s.Seeds = min(s.Seeds, max(blocks/s.Instances, 1))
	if !j.Options.Holdout.Given && !j.Instances[j.test[0]].Test {
		s.Instances = min(s.Instances, blocks)
	}
	return s
}

// testPlan takes evenly spaced test instances. Each has the same seeds whatever the test's size.
func (j *job) testPlan() evaluate.Plan {
	size := j.testSize()
	whole := evaluate.NewPlan(j.Problem, "test", j.test, size.Seeds, j.Options.TestCutoff)
	spaced := func(place int) int { return place * len(j.test) / size.Instances }
	plan := whole
	plan.Instances, plan.Seed = nil, func(place, n int) uint64 { return whole.Seed(spaced(place), n) }
	for place := range size.Instances {
		plan.Instances = append(plan.Instances, j.test[spaced(place)])
	}
	return plan
}

// timedTest reports whether the test's results may follow the machine's speed.
func (j *job) timedTest() bool {
	return j.Options.TestCutoff.Unit == run.Seconds || evaluate.Timed(j.Problem, j.Options.TestCutoff)
}

// forgetPartialBlocks makes the job run again each block that was cut short, so that no time is
// compared with one from another day or machine. Of a block that was run again, the last runs count.
func (j *job) forgetPartialBlocks(plan evaluate.Plan, policies []evaluate.Policy) {
	for place, instance := range plan.Instances {
		for n := range plan.Seeds {
			var block []session.Key
			for _, policy := range policies {
				trial := run.Trial{Config: policy[instance], Instance: instance, Seed: plan.Seed(place, n)}
				block = append(block, session.KeyOf(j.journal.Describe(study.Test, run.Request{Trial: trial, Cutoff: plan.Cutoff})))
			}
			j.journal.KeepWhole(block)
		}
	}
}

// Split returns how many instances a new job would tune on, and how many it would hold out. It runs nothing.
func Split(ctx context.Context, options scenario.Options) (train, test int, err error) {
	j := &job{console: term.NewConsole(io.Discard)}
	if j.Problem, err = problem.Load(ctx, options, j.console.Notef); err == nil {
		err = j.split(nil)
	}
	return len(j.train), len(j.test), err
}
