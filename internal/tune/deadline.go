package tune

import (
	"context"
	"sync"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/run"
)

const (
	// The test gets up to this share of a deadline, or up to twice that if a verdict needs it.
	testShare = 0.25
	// Its runs may take this much longer than the tuning's did.
	testSlack = 1.2
	// Writing the table and the report gets one part in so many, up to a time.
	closingPart, longestClosing = 20, 10 * time.Second
	// Under a deadline the test grows by one part in so many at a time, which bounds the work that is lost.
	testGrowth = 4
)

func (j *job) closing() time.Duration {
	return min(j.Options.Budget.Deadline/closingPart, longestClosing)
}

// testReserve is the part of the deadline that tuning leaves, if a whole run ends every so often. 0 means that that is not known.
func (j *job) testReserve(interval time.Duration) time.Duration {
	size, deadline := j.testSize(), float64(j.Options.Budget.Deadline)
	if interval == 0 && size.Runs() > 0 {
		return j.closing() + time.Duration(testShare*deadline)
	}
	length := func(runs int) float64 {
		workers := max(j.workers(), 1)
		return testSlack * float64((runs+workers-1)/workers*workers) * j.testLength() * float64(interval)
	}
	least := min(length(min(size.Instances, verdict.FewestInstances)*size.Tables), 2*testShare*deadline)
	return j.closing() + time.Duration(max(min(length(size.Runs()), testShare*deadline), least))
}

// testInTime makes ever larger tests, each of which holds the last, and returns the largest that ends by the
// deadline. The first has no limit, so that there always is one.
func (j *job) testInTime(ctx context.Context, runner run.Runner, test func(context.Context, run.Runner, evaluate.Size) (*evaluate.Matrix, error)) (*evaluate.Matrix, error) {
	whole, size := j.testSize(), j.testSize()
	deadline := j.Options.Budget.Deadline
	if deadline == 0 || j.stage().Tested {
		return test(ctx, runner, whole)
	}
	timed, cancel := context.WithDeadline(ctx, j.began.Add(deadline-j.closing()))
	defer cancel()
	runner = once(runner)
	step := max(j.workers()/size.Tables, 1)
	size.Instances, size.Seeds = min(step, whole.Instances), 1
	m, err := test(ctx, runner, size)
	for err == nil && size != whole {
		next := size
		if next.Instances = min(size.Instances+max(size.Instances/testGrowth, step), whole.Instances); next == size {
			next.Seeds++
		}
		larger, failure := test(timed, runner, next)
		if failure != nil && ctx.Err() == nil && timed.Err() != nil {
			j.console.Notef("note: the deadline has ended the test at %s with %s", term.Count(size.Instances, "instance"), term.Count(size.Seeds, "seed"))
			break
		}
		m, size, err = larger, next, failure
	}
	return m, err
}

// once answers a request that has been made before from memory.
func once(runner run.Runner) run.Runner {
	type key struct {
		config   string
		instance int
		seed     uint64
	}
	var made sync.Map
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		k := key{request.Config.Key(), request.Instance, request.Seed}
		if result, ok := made.Load(k); ok {
			return result.(objective.Result), nil
		}
		result, err := runner.Run(ctx, request)
		if err == nil {
			made.Store(k, result)
		}
		return result, err
	})
}
