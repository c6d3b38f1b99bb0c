package tune

import (
	"cmp"
	"context"
	"io"
	"math"
	"math/bits"
	"slices"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/tuner"
)

// However small the budget, a verdict needs runs. The test is allowed so many if they are short, and so many blocks in any case.
const leastTestRuns, leastTestBlocks = 500, 12

// testRuns is as many runs as a budget of runs has, and half of any other budget.
func (j *job) testRuns() int {
	budget, least, grace := j.Options.Budget, float64(leastTestRuns), 10*time.Minute
	runs := j.affordable(budget, j.nominalPace())
	if math.IsInf(runs, 1) {
		return leastTestRuns
	}
	if runs != float64(budget.Runs) {
		runs, grace = runs/2/j.testLength(), 30*time.Second
	}
	if length := nominal(j.Options.TestCutoff); length > 0 {
		least = min(least, float64(grace/length))
	}
	return int(min(max(runs, least), scenario.MaxRuns))
}

// testSize keeps the test within testRuns. It gives up seeds before
// instances, which are the evidence, and neither where the user has chosen them.
func (j *job) testSize() evaluate.Size {
	s := evaluate.Size{Instances: len(j.test), Seeds: evaluate.TestSeeds(j.Problem, len(j.test)), Tables: 2}
	if j.classes.features != nil || len(j.classes.rows) > 1 {
		s.Tables++ // the best single configuration
	}
	if j.Scenario.TradeOff != "" {
		s.Tables += tuner.MaxFront
	}
	if j.setup != nil && j.stage().TestInstances > 0 {
		s.Instances, s.Seeds = min(j.stage().TestInstances, s.Instances), j.stage().TestSeeds
		return s
	}
	blocks := max(j.testRuns()/s.Tables, leastTestBlocks)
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
// Where a clock decides that size, a larger test holds the instances of a smaller one.
func (j *job) testPlan(size evaluate.Size) evaluate.Plan {
	places := make([]int, size.Instances)
	for i := range places {
		places[i] = i * len(j.test) / size.Instances
	}
	if j.Options.Budget.Timed() {
		places = make([]int, len(j.test))
		for i := range places {
			places[i] = i
		}
		slices.SortFunc(places, func(a, b int) int { return cmp.Compare(bits.Reverse(uint(a)), bits.Reverse(uint(b))) })
		places = slices.Sorted(slices.Values(places[:size.Instances]))
	}
	whole := evaluate.NewPlan(j.Problem, "test", j.test, size.Seeds, j.Options.TestCutoff)
	plan := whole
	plan.Instances, plan.Seed = nil, func(place, n int) uint64 { return whole.Seed(places[place], n) }
	for _, place := range places {
		plan.Instances = append(plan.Instances, j.test[place])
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
