package target

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

func TestRunsWithTheSameIDsTakeTurns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		spec := &Spec{Programs: map[string]*program.Spec{"": {Protocol: program.Irace}}, Instances: make([]run.Instance, 3)}
		var running [3]atomic.Int32
		runner := spec.Exclusive(run.Func(func(_ context.Context, r run.Request) (objective.Result, error) {
			if running[r.Instance].Add(1) > 1 {
				t.Errorf("two runs at once on instance %d", r.Instance)
			}
			time.Sleep(time.Second)
			running[r.Instance].Add(-1)
			return objective.Result{}, nil
		}))
		began := time.Now()
		var group sync.WaitGroup
		for i := range 12 {
			group.Go(func() {
				_, _ = runner.Run(t.Context(), run.Request{Trial: run.Trial{Instance: i % 3, Seed: uint64(i)}})
			})
		}
		if group.Wait(); time.Since(began) != 4*time.Second {
			t.Errorf("took %v, but runs on different instances may overlap", time.Since(began))
		}
	})
}
