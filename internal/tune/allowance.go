package tune

import (
	"context"
	"sync"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
)

// An allowance keeps the runs within a budget of the target's time. A run starts only if it and
// those in flight fit even when each takes as long as the longest so far.
type allowance struct {
	mu      sync.Mutex
	left    time.Duration
	longest time.Duration
	flying  int
	ended   int
	settled chan struct{} // closed when a run ends
}

func newAllowance(budget time.Duration) *allowance {
	return &allowance{left: budget, settled: make(chan struct{})}
}

// guard delays each run until it fits, and calls stop when it never will. Each result must be settled.
func (a *allowance) guard(runner run.Runner, stop context.CancelFunc) run.Runner {
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		for {
			fits, settled := a.reserve()
			if fits {
				return runner.Run(ctx, request)
			}
			if settled == nil {
				stop()
			}
			select {
			case <-settled:
			case <-ctx.Done():
				return objective.Result{}, ctx.Err()
			}
		}
	})
}

// reserve takes the time for a run if it fits. Otherwise it returns what to wait for, or nil if no run is in flight.
func (a *allowance) reserve() (fits bool, settled <-chan struct{}) {
	a.mu.Lock()
	defer a.mu.Unlock()
	// The longest of a few runs says little, so no more are in flight than have ended.
	fits = a.flying < max(a.ended, 1) && int64(a.left/max(a.longest, 1)) > int64(a.flying)
	if fits {
		a.flying++
	} else if a.flying > 0 {
		settled = a.settled
	}
	return fits, settled
}

// settle charges a run that has ended, here or in an earlier stage.
func (a *allowance) settle(took time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.left, a.longest, a.flying = a.left-took, max(a.longest, took), max(a.flying-1, 0)
	a.ended++
	close(a.settled)
	a.settled = make(chan struct{})
}

// slack is the time that will be left when the last run has taken no longer than usual.
func (a *allowance) slack(usual time.Duration) time.Duration {
	a.mu.Lock()
	defer a.mu.Unlock()
	return max(a.longest-usual, 0)
}
