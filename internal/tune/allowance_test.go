package tune

import (
	"context"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
)

// The first run is the longest, so the budget must hold exactly, and be used up to one such run.
func TestAllowanceIsNeverOverrun(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		synctest.Test(t, func(t *testing.T) {
			const longest = time.Minute
			budget := longest + time.Duration(rng.Int64N(int64(time.Hour)))
			a := newAllowance(budget)
			var (
				mu    sync.Mutex
				spent time.Duration
				group sync.WaitGroup
			)
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			runner := a.guard(run.Func(func(context.Context, run.Request) (objective.Result, error) {
				mu.Lock()
				took := longest
				if spent > 0 {
					took = 1 + time.Duration(rng.Int64N(int64(longest)))
				}
				spent += took
				mu.Unlock()
				time.Sleep(took)
				a.settle(took)
				return objective.Result{}, nil
			}), stop)
			for range 1 + rng.IntN(64) {
				group.Go(func() {
					for ctx.Err() == nil {
						_, _ = runner.Run(ctx, run.Request{})
					}
				})
			}
			if group.Wait(); spent > budget || spent <= budget-longest {
				t.Errorf("spent %v of %v", spent, budget)
			}
		})
	}
}
