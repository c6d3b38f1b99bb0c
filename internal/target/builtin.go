package target

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"racetune/instances"
	"racetune/internal/cutoff"
	"racetune/solvers"
	"racetune/space"
	"racetune/tuner"
)

// Limit returns the options of a run that ends at a cutoff.
func Limit(c cutoff.Cutoff) solvers.Options {
	switch c.Unit {
	case cutoff.Flips:
		return solvers.Options{Flips: uint64(math.Ceil(c.Amount))}
	case cutoff.Ticks:
		return solvers.Options{Ticks: uint64(math.Ceil(c.Amount))}
	case cutoff.Seconds:
		return solvers.Options{CPU: max(c.Duration(), time.Nanosecond)}
	}
	return solvers.Options{}
}

// solve runs a built-in family.
func (s *Spec) solve(ctx context.Context, problem *solvers.Problem, request Request) (tuner.Result, error) {
	name, config := request.Config.Split()
	family, err := solvers.Find(name)
	if err != nil {
		return tuner.Result{}, err
	}
	limit, unfinished := request.Cutoff, tuner.Timeout
	if request.Cap > 0 && request.Cap < limit.Amount {
		limit.Amount, unfinished = request.Cap, tuner.Capped
	}
	options := Limit(limit)
	options.Seed, options.Target = request.Seed, s.Instances[request.Instance].Goal
	solution, err := solvers.Solve(ctx, problem, family, config, options)
	if err != nil || ctx.Err() != nil {
		return tuner.Result{}, cmp.Or(ctx.Err(), err)
	}

	result := tuner.Result{Effort: effort(solution, limit.Unit), Seconds: solution.Seconds}
	switch reached := solution.Feasible && solution.Cost <= options.Target; {
	case s.Runtime && reached:
		result.Value = min(result.Effort, limit.Amount)
	case s.Runtime:
		result.Status, result.Value = unfinished, limit.Amount
	case solution.Feasible:
		result.Value, result.Exact = float64(solution.Cost), solution.Cost
	default:
		result.Status, result.Value = tuner.Infeasible, float64(solution.FalseHard)
	}
	return result, nil
}

// effort is the work until the best assignment was found.
func effort(solution solvers.Solution, unit cutoff.Unit) float64 {
	switch unit {
	case cutoff.Flips:
		return float64(solution.BestFlips)
	case cutoff.Ticks:
		return float64(solution.BestTicks)
	}
	return solution.BestSeconds
}

// Configure returns a family's published values for a formula, with changes. A later change wins.
func Configure(family *solvers.Family, shape instances.Features, changes ...[]space.Setting) (space.Config, error) {
	settings := family.Published(shape).Settings()
	for _, change := range slices.Concat(changes...) {
		settings = append(slices.DeleteFunc(settings, func(s space.Setting) bool { return s.Name == change.Name }), change)
	}
	return family.Limits().Parse(settings)
}
