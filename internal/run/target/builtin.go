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
		capped := Limit(limit)
		options.Cap = solvers.Cap{Flips: capped.Flips, Ticks: capped.Ticks, CPU: capped.CPU}
	}
	options.Seed, options.Target = request.Seed, s.Instances[request.Instance].Goal
	options.Trace = true
	solution, err := solvers.Solve(ctx, problem, family, config, options)
	if err != nil || ctx.Err() != nil {
		return objective.Result{}, cmp.Or(ctx.Err(), err)
	}

	formula := problem.Formula()
	points := make([]objective.Point, len(solution.Trace))
	for i, step := range solution.Trace {
		points[i] = objective.Point{Effort: effort(step, limit.Unit), Value: formula.InFileUnits(step.Cost).Float()}
	}
	best := solvers.Improvement{Flips: solution.BestFlips, Ticks: solution.BestTicks, Seconds: solution.BestSeconds}
	result := objective.Result{Effort: effort(best, limit.Unit), Seconds: solution.Seconds, Progress: objective.NewProgress(points)}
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
