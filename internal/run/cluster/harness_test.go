package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/space"
)

const loopback = "127.0.0.1:0"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Fatalf("got %v, want an error with %q", err, words)
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

func testSpec(t testing.TB) *target.Spec {
	s, err := space.New([]space.Param{{Name: "x", Kind: space.Real, Low: 0, High: 1, Default: "0.5"}}, "x > 0.9")
	check(t, err)
	return &target.Spec{Space: s, Instances: []run.Instance{{Name: "first"}, {Name: "second"}}}
}

func testRequest(spec *target.Spec, seed uint64) run.Request {
	config, _ := spec.Space.Default()
	return run.Request{Trial: run.Trial{Config: config, Seed: seed}, Cutoff: run.Cutoff{Amount: 10, Unit: run.Flips}}
}

type runnerFunc func(context.Context, run.Request) (objective.Result, error)

func (f runnerFunc) Run(ctx context.Context, r run.Request) (objective.Result, error) {
	return f(ctx, r)
}

// echo answers with the request's seed.
func echo(_ context.Context, r run.Request) (objective.Result, error) {
	return objective.Result{Exact: r.Seed}, nil
}

// stuck returns a runner that tells when a run has begun, and never finishes it.
func stuck() (runnerFunc, <-chan context.Context) {
	begun := make(chan context.Context, 100)
	return func(ctx context.Context, _ run.Request) (objective.Result, error) {
		begun <- ctx
		<-ctx.Done()
		return objective.Result{}, ctx.Err()
	}, begun
}

// transcript collects notes.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (tr *transcript) notef(format string, args ...any) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	fmt.Fprintf(&tr.text, format+"\n", args...)
}

func (tr *transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.String()
}

func (tr *transcript) await(t *testing.T, words string) {
	t.Helper()
	await(t, fmt.Sprintf("the note %q", words), func() bool { return strings.Contains(tr.String(), words) })
}

// rig is a coordinator under test.
type rig struct {
	*Coordinator
	said *transcript
	stop func(done bool)
}

func start(t *testing.T, options Options) rig {
	t.Helper()
	if options.Dir == "" {
		options.Dir = t.TempDir()
	}
	if options.Spec == nil {
		options.Spec = testSpec(t)
	}
	if options.NATS == "" && options.Listen == "" {
		options.Listen = loopback
	}
	if options.AckWait == 0 {
		options.AckWait = 2 * time.Second
	}
	r := rig{said: &transcript{}}
	options.Notef = r.said.notef
	var err error
	r.Coordinator, err = Start(t.Context(), options)
	check(t, err)
	var once sync.Once
	r.stop = func(done bool) { once.Do(func() { r.Close(done) }) }
	t.Cleanup(func() {
		r.stop(true)
		if t.Failed() {
			t.Log(r.said)
		}
	})
	return r
}

// hire starts a worker and returns a function that waits for its end.
func hire(ctx context.Context, t *testing.T, dir string, slots int, runner runnerFunc) (wait func() error) {
	return inBackground(t, func() error {
		return Work(ctx, WorkerOptions{
			Join: dir, Slots: slots, Patience: time.Minute,
			Open: func(*target.Spec) run.Runner { return runner },
		})
	})
}

func inBackground(t *testing.T, work func() error) (wait func() error) {
	done := make(chan error, 1)
	go func() { done <- work() }()
	wait = sync.OnceValue(func() error {
		select {
		case err := <-done:
			return err
		case <-time.After(time.Minute):
			return errors.New("timed out")
		}
	})
	t.Cleanup(func() { _ = wait() })
	return wait
}

// requestAll runs n requests at once in the background; each must come back with its own seed.
func (r rig) requestAll(t *testing.T, n int) (wait func() error) {
	return inBackground(t, func() error {
		faults := make([]error, n)
		var group sync.WaitGroup
		for i := range n {
			group.Go(func() {
				result, err := r.Run(t.Context(), testRequest(r.options.Spec, uint64(i+1)))
				if faults[i] = err; err == nil && result.Exact != uint64(i+1) {
					faults[i] = fmt.Errorf("run %d got the result of run %d", i+1, result.Exact)
				}
			})
		}
		group.Wait()
		return errors.Join(faults...)
	})
}

// byHand returns a bare link with the study's credentials, to play a worker by hand.
func (r rig) byHand(t *testing.T) *link {
	l, err := dial(r.join)
	check(t, err)
	t.Cleanup(l.close)
	return l
}
