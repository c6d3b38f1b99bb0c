package tuner

import (
	"context"
	"runtime"

	"racetune/internal/objective"

	"golang.org/x/sync/errgroup"
)

// A Target runs the algorithm that is being tuned. Run is called from several
// goroutines at once. A run that goes wrong is a Result with a Status; an error
// ends the whole job.
type Target interface {
	Run(ctx context.Context, trial Trial) (Result, error)
}

// Func makes a Target of a function.
type Func func(ctx context.Context, trial Trial) (Result, error)

// Run calls f.
func (f Func) Run(ctx context.Context, trial Trial) (Result, error) { return f(ctx, trial) }

// Tune runs a whole job on one worker per CPU. With an error, it also returns
// the best rows found until then.
func Tune(ctx context.Context, options Options, target Target) ([]Row, error) {
	t, err := New(options)
	if err != nil {
		return nil, err
	}
	err = Drive(ctx, t, target, 0, nil)
	return t.Rows(), err
}

// Drive runs the trials of t on a pool of workers (0 means one per CPU) until
// t is done, the context ends, or the target or told returns an error. told,
// which may be nil, gets each run as it ends, on the calling goroutine, and may
// use t. Runs that end after the context does are discarded.
func Drive(ctx context.Context, t *Tuner, target Target, workers int, told func(Run) error) error {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	group, ctx := errgroup.WithContext(ctx)
	// The channels hold a whole window, so the workers go on while the model is fitted.
	trials, runs := make(chan Trial, t.Window()), make(chan Run, t.Window())
	for range min(workers, t.Window()) {
		group.Go(func() error { return work(ctx, target, trials, runs) })
	}
	err := feed(ctx, t, trials, runs, told)
	interrupted := ctx.Err() != nil
	close(trials)
	cancel()
	if failure := group.Wait(); interrupted && failure != nil {
		return failure
	}
	return err
}

func work(ctx context.Context, target Target, trials <-chan Trial, runs chan<- Run) error {
	for trial := range trials {
		if ctx.Err() != nil {
			break
		}
		result, err := target.Run(ctx, trial)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return err
		}
		runs <- Run{Trial: trial, Result: objective.Sanitised(result)}
	}
	return nil
}

func feed(ctx context.Context, t *Tuner, trials chan<- Trial, runs <-chan Run, told func(Run) error) error {
	for ctx.Err() == nil {
		if trial, ok := t.Ask(); ok {
			trials <- trial
			continue
		}
		if t.Done() {
			return nil
		}
		select {
		case <-ctx.Done():
		case run := <-runs:
			if err := take(t, run, told); err != nil {
				return err
			}
		}
	}
	for len(runs) > 0 {
		if err := take(t, <-runs, told); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func take(t *Tuner, run Run, told func(Run) error) error {
	if err := t.Tell(run.ID, run.Result); err != nil || told == nil {
		return err
	}
	return told(run)
}
