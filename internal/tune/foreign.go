package tune

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync/atomic"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/tuner"
)

// seeded gives all runs of a deterministic target on one instance the same seed, as irace does. They are
// compared as exact, which a target that uses its seed is only then. An instance listed twice gets two seeds.
func (j *job) seeded(runner run.Runner) run.Runner {
	if !j.Scenario.Deterministic {
		return runner
	}
	seeds, copies := make([]uint64, len(j.Instances)), map[string]int{}
	for i, in := range j.Instances {
		seeds[i] = run.Seed("deterministic", j.Options.Seed.String(), in.Digest, strconv.Itoa(copies[in.Digest]))
		copies[in.Digest]++
	}
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		request.Seed = seeds[request.Instance]
		return runner.Run(ctx, request)
	})
}

// costIsNoTime ends a job that took an irace runner's cost for its run time.
type costIsNoTime struct{ objective.Result }

func (costIsNoTime) Error() string { return "the runner's cost is not its run time" }

// probing makes runs without a cap until one shows whether the cost is a time. irace switches capping on
// wherever maxTime and boundMax are set, and then still minimises the cost, whatever that is.
// Caps also end once the runner has charged its own penalty, which it would charge for a capped run too.
func (j *job) probing(runner run.Runner) run.Runner {
	if !j.CostMayBeNoTime() {
		return runner
	}
	penalised := func(r tuner.Run) bool { return r.Solved() && r.Value > j.Options.Cutoff.Amount }
	var isTime, penalises atomic.Bool
	isTime.Store(len(j.prior) > 0)
	penalises.Store(slices.ContainsFunc(j.prior, penalised))
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		if !isTime.Load() || penalises.Load() {
			request.Cap = 0
		}
		result, err := runner.Run(ctx, request)
		if penalised(tuner.Run{Result: result}) {
			penalises.Store(true)
		}
		if err != nil || isTime.Load() || !result.Solved() && !result.Stopped() {
			return result, err
		}
		const share, overhead = 0.25, 0.1 // a runner may measure the two apart
		if result.Solved() && (result.Value < 0 || math.Abs(result.Value-result.Seconds) > share*result.Seconds+overhead) {
			return result, costIsNoTime{result}
		}
		isTime.Store(true)
		return result, nil
	})
}

// abandonForCost leaves a study from which the next job learns to minimise the cost.
func (j *job) abandonForCost(cause costIsNoTime) error {
	j.console.Notef("note: the runner gave a cost of %g for a run of %g s. So the mean cost is minimised, as in irace, and no run is capped.",
		cause.Value, cause.Seconds)
	j.stage().Abandoned, j.setup.Goal = true, objective.Mean
	if err := j.study.SaveSetup(j.setup); err != nil {
		return err
	}
	return cause
}

// carryOut does a job, and does it anew if its first run shows that the objective is another.
func carryOut(ctx context.Context, request Request, console *term.Console, resuming bool) (*Outcome, error) {
	outcome, err := attempt(ctx, request, console, resuming)
	if cause, ok := errors.AsType[costIsNoTime](err); ok {
		request.spent = &cause.Result
		return attempt(ctx, request, console, resuming)
	}
	return outcome, err
}
