package target

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"racetune/instances"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/solvers"
	"racetune/space"
)

// Limit returns the options of a run that ends at a cutoff.
func Limit(c run.Cutoff) solvers.Options {
	switch c.Unit {
	case run.Flips:
		return solvers.Options{Flips: uint64(math.Ceil(c.Amount))}
	case run.Ticks:
		return solvers.Options{Ticks: uint64(math.Ceil(c.Amount))}
	case run.Seconds:
		return solvers.Options{CPU: max(c.Duration(), time.Nanosecond)}
	}
	return solvers.Options{}
}

func capAt(c run.Cutoff) solvers.Cap {
	limit := Limit(c)
	return solvers.Cap{Flips: limit.Flips, Ticks: limit.Ticks, CPU: limit.CPU}
}

// holdTo makes each point of the request's envelope a cap, which is lifted if the run has kept up.
// What it returns holds, after the run, the effort at which that was stopped, or 0.
func holdTo(request run.Request, formula *instances.Formula, options *solvers.Options) (stoppedAt *float64) {
	ahead, stoppedAt := request.Envelope.Points(), new(0.0)
	if len(ahead) == 0 {
		return stoppedAt
	}
	next := func() solvers.Cap {
		if len(ahead) == 0 {
			return solvers.Cap{}
		}
		return capAt(run.Cutoff{Amount: ahead[0].Effort, Unit: request.Cutoff.Unit})
	}
	options.Cap = next()
	options.Extend = func(best uint64) solvers.Cap {
		if best == math.MaxUint64 || formula.InFileUnits(best).Float() > ahead[0].Value {
			*stoppedAt = ahead[0].Effort
			return next()
		}
		// Two points may round to one cap, which would end the run.
		for reached := next(); len(ahead) > 0 && next() == reached; {
			ahead = ahead[1:]
		}
		return next()
	}
	return stoppedAt
}

// solve runs a built-in family.
func (s *Spec) solve(ctx context.Context, problem *solvers.Problem, request run.Request) (objective.Result, error) {
	name, config := request.Config.Split()
	family, err := solvers.Find(name)
	if err != nil {
		return objective.Result{}, err
	}
	limit, unfinished := request.Cutoff, objective.Timeout
	options := Limit(limit)
	if request.Capped() {
		limit.Amount, unfinished = request.Cap, objective.Capped
		options.Cap = capAt(limit)
	}
	formula := problem.Formula()
	stoppedAt := holdTo(request, formula, &options)
	options.Seed, options.Target = request.Seed, s.Instances[request.Instance].Goal
	options.Trace = true
	solution, err := solvers.Solve(ctx, problem, family, config, options)
	if err != nil || ctx.Err() != nil {
		return objective.Result{}, cmp.Or(ctx.Err(), err)
	}

	points := make([]objective.Point, len(solution.Trace))
	for i, step := range solution.Trace {
		points[i] = objective.Point{Effort: effort(step, limit.Unit), Value: formula.InFileUnits(step.Cost).Float()}
	}
	if *stoppedAt > 0 {
		result := objective.CutShort(points, *stoppedAt)
		result.Seconds, result.Work = solution.Seconds, float64(solution.Ticks)
		return result, nil
	}
	best := solvers.Improvement{Flips: solution.BestFlips, Ticks: solution.BestTicks, Seconds: solution.BestSeconds}
	result := objective.Result{Effort: effort(best, limit.Unit), Seconds: solution.Seconds, Progress: objective.NewProgress(points), Work: float64(solution.Ticks)}
	if solution.Feasible && len(s.Programs) > 0 { // it may refute an outside program
		result.Claim = objective.Claim{Answer: objective.Solution, Cost: solution.Cost}
	}
	switch reached := solution.Feasible && solution.Cost <= options.Target; {
	case s.Runtime && reached:
		result.Value = min(result.Effort, limit.Amount)
	case s.Runtime:
		result.Status, result.Value = unfinished, limit.Amount
	case solution.Feasible:
		result.Value, result.Exact = formula.InFileUnits(solution.Cost).Float(), solution.Cost
	default:
		result.Status, result.Value = objective.Infeasible, float64(solution.FalseHard)
	}
	return result, nil
}

// effort is the work until an assignment was found.
func effort(step solvers.Improvement, unit run.Unit) float64 {
	switch unit {
	case run.Flips:
		return float64(step.Flips)
	case run.Ticks:
		return float64(step.Ticks)
	}
	return step.Seconds
}

// Configure returns a family's published values for a formula, with changes. A later change wins.
func Configure(family *solvers.Family, shape instances.Features, changes ...[]space.Setting) (space.Config, error) {
	settings := family.Published(shape).Settings()
	for _, change := range slices.Concat(changes...) {
		settings = append(slices.DeleteFunc(settings, func(s space.Setting) bool { return s.Name == change.Name }), change)
	}
	return family.Limits().Parse(settings)
}
