package cluster

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/target"
)

func TestRemoteAndLocalWorkersShareTheQueue(t *testing.T) {
	t.Parallel()
	var local, remote atomic.Int32
	// Each side waits for the other to have begun, so neither can do all the runs.
	counting := func(mine, other *atomic.Int32) runnerFunc {
		return func(ctx context.Context, r run.Request) (objective.Result, error) {
			for mine.Add(1); other.Load() == 0 && pause(ctx, time.Millisecond); {
				continue
			}
			return echo(ctx, r)
		}
	}
	c := start(t, Options{Local: counting(&local, &remote), LocalWorkers: 2, Window: 4, AckWait: DefaultAckWait})
	worker := hire(t.Context(), t, c.options.Dir, 3, counting(&remote, &local))
	check(t, c.requestAll(t, 200)())
	if total := local.Load() + remote.Load(); total != 200 {
		t.Errorf("200 tasks took %d runs", total)
	}
	c.said.await(t, "more slots than the window")
	c.stop(true)
	check(t, worker())
	if files, _ := os.ReadDir(c.options.Dir); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestRequestsAndResultsArriveExactly(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	sent := testRequest(c.options.Spec, math.MaxUint64)
	sent.ID, sent.Instance, sent.Cap = 7, 1, 1.0/3
	want := objective.Result{Status: objective.Capped, Value: math.Inf(1), Exact: math.MaxUint64, Effort: 0.1, Seconds: 2, Note: "é\n", Progress: "1:5 2:4"}
	hire(t.Context(), t, c.options.Dir, 1, func(_ context.Context, r run.Request) (objective.Result, error) {
		if r.ID != 7 || r.Instance != 1 || r.Cap != sent.Cap || r.Seed != sent.Seed || r.Cutoff != sent.Cutoff || r.Config.Key() != sent.Config.Key() {
			t.Errorf("sent %v, got %v", sent, r)
		}
		return want, nil
	})
	if got, err := c.Run(t.Context(), sent); got != want || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDeadWorkersRunIsDeliveredAgainAndCountedOnce(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	ordered := c.requestAll(t, 1)
	dead := c.byHand(t)
	consumer, err := dead.js.Consumer(t.Context(), dead.name, c.queue.session)
	check(t, err)
	_, err = consumer.Next(jetstream.FetchContext(t.Context()))
	check(t, err)

	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())
	// It was only slow after all. Neither its result nor one for an earlier coordinator may count.
	late := report{Session: c.queue.session, ID: 1, Exact: 99}
	check(t, dead.ask(t.Context(), time.Minute, topicReports, late, &struct{}{}))
	id, e := c.pending.add()
	check(t, dead.ask(t.Context(), time.Minute, topicReports, report{Session: "earlier", ID: id}, &struct{}{}))
	if len(e.done) > 0 {
		t.Error("a stale report settled a task")
	}
}

func TestLongRunIsNotDeliveredAgain(t *testing.T) {
	t.Parallel()
	c := start(t, Options{AckWait: 3 * time.Second})
	var runs atomic.Int32
	hire(t.Context(), t, c.options.Dir, 2, func(ctx context.Context, r run.Request) (objective.Result, error) {
		runs.Add(1)
		pause(ctx, c.options.AckWait*5/3)
		return echo(ctx, r)
	})
	check(t, c.requestAll(t, 1)())
	if runs.Load() != 1 {
		t.Errorf("it ran %d times", runs.Load())
	}
}

func TestStoppedWorkerHandsBackItsRuns(t *testing.T) {
	t.Parallel()
	c := start(t, Options{AckWait: time.Hour})
	ctx, stop := context.WithCancel(t.Context())
	run, begun := stuck()
	first := hire(ctx, t, c.options.Dir, 2, run)
	ordered := c.requestAll(t, 1)
	<-begun
	stop()
	if err := first(); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())
}

func TestWithdrawnRunIsStopped(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	run, begun := stuck()
	hire(t.Context(), t, c.options.Dir, 1, run)
	ctx, withdraw := context.WithCancel(t.Context())
	inBackground(t, func() error { _, err := c.Run(ctx, testRequest(c.options.Spec, 1)); return err })
	running := <-begun
	withdraw()
	await(t, "the run to stop", func() bool { return running.Err() != nil })
}

func TestWorkerFollowsAResumedCoordinator(t *testing.T) {
	t.Parallel()
	first := start(t, Options{})
	dir := first.options.Dir
	worker := hire(t.Context(), t, dir, 1, echo)
	check(t, first.requestAll(t, 3)())
	first.server.stop() // as if killed: the workers hear no word
	first.stop(false)

	// It comes back at another address, with another instance.
	address := first.join.URL
	first.join.URL = "tls://127.0.0.1:0"
	check(t, first.join.write(dir))
	spec := testSpec(t)
	spec.Instances = append(spec.Instances, run.Instance{Name: "third"})
	second := start(t, Options{Dir: dir, Spec: spec})
	check(t, second.requestAll(t, 3)())
	second.stop(true)
	check(t, worker())
	t.Logf("moved from %s to %s", address, second.join.URL)
}

func TestWorkerLeavesWhenTheCoordinatorIsGone(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	options := WorkerOptions{Join: c.options.Dir, Slots: 1, Patience: 2 * time.Second, Open: func(*target.Spec) run.Runner { return runnerFunc(echo) }}
	worker := inBackground(t, func() error { return Work(t.Context(), options) })
	check(t, c.requestAll(t, 1)())
	c.server.stop()
	wantError(t, worker(), "no coordinator has answered")

	c.stop(true)
	options.Patience = time.Millisecond
	check(t, Work(t.Context(), options)) // one that starts after the end has nothing to complain of
}

func TestFaultyWorkersLeave(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	faulty := func(context.Context, run.Request) (objective.Result, error) {
		return objective.Result{}, errors.New("wrong instance")
	}
	ordered := c.requestAll(t, 1)
	wantError(t, hire(t.Context(), t, c.options.Dir, 1, faulty)(), "wrong instance")
	c.said.await(t, "gave up and left: wrong instance")
	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())

	c = start(t, Options{})
	ordered = c.requestAll(t, 1)
	for range maxFaults {
		wantError(t, hire(t.Context(), t, c.options.Dir, 1, faulty)(), "wrong instance")
	}
	wantError(t, ordered(), "3 workers failed at the same run")
}

func TestLocalFaultEndsTheJob(t *testing.T) {
	t.Parallel()
	c := start(t, Options{LocalWorkers: 1, Local: runnerFunc(func(context.Context, run.Request) (objective.Result, error) {
		return objective.Result{}, input.Usagef("no such solver")
	})})
	if err := c.requestAll(t, 1)(); !input.IsBad(err) {
		t.Fatal(err)
	}
}

func TestRunThatOutlivesItsWorkersIsGivenUp(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	ordered := c.requestAll(t, 1)
	l := c.byHand(t)
	consumer, err := l.js.Consumer(t.Context(), l.name, c.queue.session)
	check(t, err)
	for range maxDeliveries {
		message, err := consumer.Next(jetstream.FetchContext(t.Context()))
		check(t, err)
		check(t, message.Nak())
	}
	hire(t.Context(), t, c.options.Dir, 1, echo)
	wantError(t, ordered(), "each time its worker died")
}

func TestLostOrdersAreQueuedAgain(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	ordered := c.requestAll(t, 5)
	await(t, "the tasks", func() bool { return len(c.pending.pushed()) == 5 })
	check(t, c.queue.remove(t.Context()))
	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())
}

func TestUnlikeWorkers(t *testing.T) {
	t.Parallel()
	for _, timed := range []bool{false, true} {
		said := &transcript{}
		self := hello{ID: "0", Slots: 1, CPU: "fast", Racetune: "1.0", Target: "t", Programs: map[string]string{"clasp": "a"}}
		r := newWorkerList(self, Options{Timed: timed}, &notes{print: said.notef})
		version, build, binary, stale, slow := self, self, self, self, self
		build.Build = "edited"
		version.Racetune, binary.Programs, stale.Target, slow.CPU = "1.1", map[string]string{"clasp": "b"}, "u", "slow"
		for words, h := range map[string]hello{"racetune 1.1": version, "another build": build, "binary of clasp": binary} {
			if w, admitted := r.admit(h); admitted || !strings.Contains(w.Refusal, words) || !strings.Contains(said.String(), words) {
				t.Errorf("%s: %+v, and the user heard %q", words, w, said)
			}
		}
		if w, admitted := r.admit(stale); admitted || !w.Stale {
			t.Errorf("stale file: %+v", w)
		}
		if _, admitted := r.admit(slow); !admitted || strings.Contains(said.String(), "unlike CPUs") != timed {
			t.Errorf("timed %t: admitted %t, and the user heard %q", timed, admitted, said)
		}
	}
}

func TestCopiedStudyGetsItsOwnCredentials(t *testing.T) {
	t.Parallel()
	original := start(t, Options{})
	copied := filepath.Join(t.TempDir(), "copy")
	check(t, os.CopyFS(copied, os.DirFS(original.options.Dir)))
	if start(t, Options{Dir: copied}).join.Secret == original.join.Secret {
		t.Error("a copy shares the secret")
	}
	info, err := os.Stat(filepath.Join(copied, JoinName))
	check(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("join.json has mode %v", info.Mode())
	}
}

func TestBadAddresses(t *testing.T) {
	t.Parallel()
	taken := start(t, Options{}).server.address().String()
	for words, reach := range map[string]Reach{
		"not HOST:PORT":   {Listen: "4222"},
		"already in use":  {Listen: taken},
		"only one":        {Listen: loopback, NATS: "nats://" + taken},
		"no server's URL": {NATS: "nats://"},
	} {
		_, err := Start(t.Context(), Options{Reach: reach, Dir: t.TempDir(), Spec: testSpec(t)})
		if wantError(t, err, words); !input.IsBad(err) {
			t.Errorf("%v is not bad input", err)
		}
	}
}

// BenchmarkQueue times a run's way through the queue and back, with coordinator and worker in one process.
func BenchmarkQueue(b *testing.B) {
	const window, slots = 1000, 10_000 // idle slots cost the server work too
	c, err := Start(b.Context(), Options{Reach: Reach{Listen: loopback}, Dir: b.TempDir(), Spec: testSpec(b)})
	check(b, err)
	var group errgroup.Group
	group.Go(func() error {
		return Work(b.Context(), WorkerOptions{
			Join: c.options.Dir, Slots: slots, Patience: time.Minute,
			Open: func(*target.Spec) run.Runner { return runnerFunc(echo) },
		})
	})
	var runs errgroup.Group
	runs.SetLimit(window)
	for b.Loop() {
		runs.Go(func() error { _, err := c.Run(b.Context(), testRequest(c.options.Spec, 1)); return err })
	}
	check(b, runs.Wait())
	c.Close(true)
	check(b, group.Wait())
}

func TestValuesOfEnvReachAWorkerWithoutTheJoinFile(t *testing.T) {
	spec := testSpec(t)
	spec.Programs = map[string]*program.Spec{"": {Words: []string{"true"}, Protocol: program.CPUTime, Env: []string{"KEY=sesame"}}}
	c := start(t, Options{Spec: spec})
	if text, err := os.ReadFile(filepath.Join(c.options.Dir, JoinName)); err != nil || strings.Contains(string(text), "sesame") {
		t.Fatalf("the join file is %s, %v", text, err)
	}
	inBackground(t, func() error {
		return Work(t.Context(), WorkerOptions{Join: c.options.Dir, Slots: 1, Patience: time.Minute, Open: func(own *target.Spec) run.Runner {
			return runnerFunc(func(context.Context, run.Request) (objective.Result, error) {
				return objective.Result{Note: own.Programs[""].Env[0], Claim: objective.Claim{Answer: objective.Optimum, Cost: 7}}, nil
			})
		}})
	})
	if got, err := c.Run(t.Context(), testRequest(spec, 1)); err != nil || got.Note != "KEY=sesame" || got.Claim.String() != "optimum 7" {
		t.Errorf("got %+v, %v", got, err)
	}
}
