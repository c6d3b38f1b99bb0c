package target

import (
	"context"
	"sync"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

// Exclusive makes an irace runner's calls with the same configuration ID and instance ID take turns.
// irace never overlaps them, so runners name their output files by those two alone.
func (s *Spec) Exclusive(runner run.Runner) run.Runner {
	if p := s.Programs[""]; p == nil || p.Protocol != program.Irace {
		return runner
	}
	var running sync.Map // from the two IDs to a channel that is closed when their run ends
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		ids, ended := [2]int{s.Call(request).ConfigID, request.Instance}, make(chan struct{})
		for {
			other, taken := running.LoadOrStore(ids, ended)
			if !taken {
				break
			}
			select {
			case <-other.(chan struct{}):
			case <-ctx.Done():
				return objective.Result{}, ctx.Err()
			}
		}
		defer close(ended)
		defer running.Delete(ids)
		return runner.Run(ctx, request)
	})
}
