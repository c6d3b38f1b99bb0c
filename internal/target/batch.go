package target

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"racetune/tuner"
)

// Func makes a Runner of a function.
type Func func(ctx context.Context, request Request) (tuner.Result, error)

// Run calls f.
func (f Func) Run(ctx context.Context, request Request) (tuner.Result, error) { return f(ctx, request) }

// RunAll runs requests that do not depend on each other, in about their order.
// progress, which may be nil, is told how many are done, one call at a time.
func RunAll(ctx context.Context, runner Runner, requests []Request, progress func(done int)) ([]tuner.Result, error) {
	const queued = 1024 // enough for a cluster; the runner limits how many run at once
	var (
		mu   sync.Mutex
		done int
	)
	results := make([]tuner.Result, len(requests))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(queued)
	for i := 0; i < len(requests) && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			if results[i], err = runner.Run(running, requests[i]); err == nil && progress != nil {
				mu.Lock()
				defer mu.Unlock()
				done++
				progress(done)
			}
			return err
		})
	}
	return results, cmp.Or(group.Wait(), ctx.Err())
}

// Seed derives a run's seed from some texts. It fits the 31 bits that any program takes.
func Seed(parts ...string) uint64 {
	n, _ := strconv.ParseUint(Digest(parts...)[:15], 16, 64) // a digest is hexadecimal
	return 1 + n%math.MaxInt32
}
