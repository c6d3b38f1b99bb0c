package outage

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"racetune/internal/objective"
	"racetune/internal/run"
)

// guarded fails the calls that down names, counted from 1, and every run with the seed 13.
func guarded(down func(call int64) bool) (*Guard, *atomic.Int64) {
	var calls atomic.Int64
	return New(run.Func(func(_ context.Context, r run.Request) (objective.Result, error) {
		switch {
		case down(calls.Add(1)):
			return objective.Result{Status: objective.Crashed, Note: "exit code 1\nno licence"}, nil
		case r.Seed == 13:
			return objective.Result{Status: objective.Crashed, Note: "exit code 1\nbad value"}, nil
		}
		return objective.Result{}, nil
	}), func(string, ...any) {}), &calls
}

func seeded(seed uint64) run.Request { return run.Request{Trial: run.Trial{Seed: seed}} }

func TestAnOutageOfAnyLengthLeavesNoFailure(t *testing.T) {
	for length := range int64(8) {
		g, _ := guarded(func(call int64) bool { return call > 5 && call <= 5+length })
		g.Remember(seeded(1), objective.Result{})
		var group sync.WaitGroup
		for range 3 {
			group.Go(func() {
				for seed := range uint64(10) {
					if got, err := g.Run(t.Context(), seeded(seed)); err != nil || !got.Solved() {
						t.Errorf("an outage of %d calls gave %+v, %v", length, got, err)
					}
				}
			})
		}
		group.Wait()
	}
}

func TestAJobMayBeginInAnOutage(t *testing.T) {
	g, _ := guarded(func(call int64) bool { return call <= 2 })
	if got, err := g.Run(t.Context(), seeded(1)); err != nil || !got.Solved() {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAConfigurationsOwnFailuresCountAndCostFewControls(t *testing.T) {
	g, calls := guarded(func(int64) bool { return false })
	for range 50 {
		_, _ = g.Run(t.Context(), seeded(1))
		if got, err := g.Run(t.Context(), seeded(13)); err != nil || got.Status != objective.Crashed {
			t.Fatalf("got %+v, %v", got, err)
		}
	}
	if extra := calls.Load() - 100; extra > 3 {
		t.Errorf("%d further runs", extra)
	}
}

func TestAConfigurationThatFailsNowAndThenIsNotExcused(t *testing.T) {
	g, _ := guarded(func(call int64) bool { return call%5 == 0 })
	failed := 0
	for range 100 {
		if got, _ := g.Run(t.Context(), seeded(1)); !got.Solved() {
			failed++
		}
	}
	if failed < 18 {
		t.Errorf("only %d of 100 runs failed", failed)
	}
}

func TestATargetThatStaysBrokenIsAnError(t *testing.T) {
	g, _ := guarded(func(call int64) bool { return call > 1 })
	g.patience = 0
	_, _ = g.Run(t.Context(), seeded(1))
	if _, err := g.Run(t.Context(), seeded(2)); !errors.Is(err, ErrBroken) {
		t.Errorf("got %v", err)
	}
}

func TestAnOutageIsSeenHoweverACrashIsPriced(t *testing.T) {
	for _, failure := range []objective.Result{
		objective.Sanitised(objective.Result{Value: objective.Unbounded}),
		{Value: 500, Note: objective.ChargedCrash + "exit code 1"},
	} {
		calls := 0
		g := New(run.Func(func(context.Context, run.Request) (objective.Result, error) {
			if calls++; calls > 2 && calls < 7 {
				return failure, nil
			}
			return objective.Result{Value: 1}, nil
		}), func(string, ...any) {})
		for seed := range uint64(5) {
			if got, err := g.Run(t.Context(), seeded(seed)); err != nil || got.Value != 1 {
				t.Errorf("got %+v, %v", got, err)
			}
		}
	}
}
