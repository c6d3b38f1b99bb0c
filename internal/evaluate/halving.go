package evaluate

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"racetune/internal/run"
	"racetune/internal/scenario/problem"
)

// reduction is the factor by which each rung of Best shrinks the field.
const reduction = 3

// Best finds the best policy by successive halving: at each rung the best third goes on to further
// instances, taken in the given order. It makes at most the allowed runs, numbered from firstID.
func Best(ctx context.Context, p *problem.Problem, runner run.Runner, policies []Policy, order []int, firstID, allowed int) (int, error) {
	alive, losses := make([]int, len(policies)), make([]float64, len(policies))
	for i := range alive {
		alive[i] = i
	}
	for next := 0; len(alive) > 1 && allowed >= len(alive); {
		rungs := 0
		for n := len(alive); n > 1; n = survivors(n) {
			rungs++
		}
		instances := make([]int, min(max(allowed/rungs/len(alive), 1), len(order)))
		for i := range instances {
			instances[i], next = order[next%len(order)], next+1
		}
		var entrants []Entrant
		for _, i := range alive {
			entrants = append(entrants, Entrant{Policy: policies[i]})
		}
		plan := NewPlan(p, "baseline "+strconv.Itoa(firstID), instances, 1, p.Options.Cutoff)
		plan.FirstID = firstID
		m, err := Run(ctx, p, runner, plan, entrants...)
		if err != nil {
			return 0, err
		}
		for e, loss := range m.Losses() {
			losses[alive[e]] += loss
		}
		slices.SortStableFunc(alive, func(a, b int) int { return cmp.Compare(losses[a], losses[b]) })
		alive, allowed, firstID = alive[:survivors(len(alive))], allowed-m.Runs, firstID+m.Runs
	}
	return alive[0], nil
}

func survivors(n int) int { return (n + reduction - 1) / reduction }
