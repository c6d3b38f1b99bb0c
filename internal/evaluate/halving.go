package evaluate

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"racetune/internal/run"
	"racetune/internal/scenario/problem"
)

const (
	// reduction is the factor by which each rung of Best shrinks the field.
	reduction = 3
	// fewestCompared runs beside the first policy may replace it. On fewer, luck would often pick a worse one.
	fewestCompared = 3
)

// Best finds the best policy by successive halving: at each rung the best third goes on to further
// instances, taken in the given order. The first policy runs at every rung, and wins unless another is
// measured to be ahead of it. Best makes at most the allowed runs, numbered from firstID.
func Best(ctx context.Context, p *problem.Problem, runner run.Runner, policies []Policy, order []int, firstID, allowed int) (int, error) {
	alive, losses := make([]int, len(policies)), make([]float64, len(policies))
	for i := range alive {
		alive[i] = i
	}
	compared := 0
	for rungs := rungsFor(len(alive)); rungs > 0 && allowed >= len(alive); rungs-- {
		instances := make([]int, min(max(allowed/rungs/len(alive), 1), len(order)))
		for i := range instances {
			instances[i], compared = order[compared%len(order)], compared+1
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
		slices.SortStableFunc(alive, func(a, b int) int { return cmp.Or(cmp.Compare(losses[a], losses[b]), a-b) })
		alive, allowed, firstID = alive[:survivors(len(alive))], allowed-m.Runs, firstID+m.Runs
		if !slices.Contains(alive, 0) {
			alive = append(alive, 0)
		}
	}
	if compared < min(fewestCompared, len(order)) {
		return 0, nil
	}
	return alive[0], nil
}

func survivors(n int) int { return (n + reduction - 1) / reduction }

func rungsFor(n int) (rungs int) {
	for ; n > 1; n = survivors(n) {
		rungs++
	}
	return rungs
}
