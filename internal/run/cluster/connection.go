package cluster

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/target"
)

// The ways in which a connection ends without a fault, and the reason for not starting one.
var (
	errFinished = errors.New("the study is finished")
	errRejoin   = errors.New("the coordinator has changed")
	errStale    = errors.New(JoinName + " is out of date")
)

// connection is a worker's time with one session of the coordinator. Runs do not outlive it:
// the next session requests again whatever it still needs.
type connection struct {
	link     *link
	self     hello
	spec     *target.Spec
	runner   run.Runner
	silent   func(cause error) error // called when not admitted; an error ends the connection
	admitted func()

	session   string
	end       context.CancelCauseFunc
	group     sync.WaitGroup
	pullEnded chan struct{}

	mu   sync.Mutex
	held map[*holding]bool
}

// holding is a task that this worker has taken and not yet acknowledged.
type holding struct {
	id      uint64
	message jetstream.Msg
	drop    context.CancelCauseFunc
}

func (s *connection) work(ctx context.Context) error {
	ctx, s.end = context.WithCancelCause(ctx)
	s.held = map[*holding]bool{}
	defer s.link.onRefusal(s.end)()
	s.end(s.heartbeat(ctx))
	s.group.Wait()
	if s.session != "" {
		s.self.Leaving = true
		s.link.tell(topicHello, s.self)
	}
	return context.Cause(ctx)
}

// heartbeat keeps the worker's tasks from being delivered again, and returns why the connection ends.
func (s *connection) heartbeat(ctx context.Context) error {
	bulletins := make(chan news, 8)
	err := serve(s.link, topicNews, func(n news) (none struct{}) {
		select {
		case bulletins <- n:
		default:
		}
		return none
	})
	if err != nil {
		return err
	}
	for {
		next, err := s.beat(ctx)
		if err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(next):
		case n := <-bulletins:
			if n.State == finished && (n.Session == s.session || s.session == "") {
				return errFinished
			}
			if n.State == paused && n.Session == s.session {
				return errRejoin
			}
		}
	}
}

// beat says hello, acts on the answer, and returns the time until the next beat.
func (s *connection) beat(ctx context.Context) (time.Duration, error) {
	h := s.self
	for _, held := range s.holdings() {
		_ = held.message.InProgress() // at worst the run is done twice and counted once
		h.Running = append(h.Running, held.id)
	}
	var w welcome
	err := s.link.ask(ctx, answerTimeout, topicHello, h, &w)
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case err != nil && s.link.conn.IsClosed():
		return 0, cmp.Or(s.silent(err), errRejoin)
	case err != nil:
		return 2 * retryPause, s.silent(err)
	case s.session != "" && w.Session != s.session:
		return 0, errRejoin
	case w.Stale:
		return 2 * retryPause, s.silent(errStale)
	case w.Refusal != "":
		return 0, input.Usagef("the coordinator refused this worker: %s", w.Refusal)
	case s.session == "":
		for family, p := range s.spec.Programs {
			if !s.self.Local {
				p.Env = w.Env[family]
			}
		}
		if err := s.begin(ctx, w.Session); err != nil {
			return 2 * retryPause, s.silent(err)
		}
	}
	s.admitted()
	s.dropAll(w.Drop)
	return w.Beat, nil
}

func (s *connection) begin(ctx context.Context, session string) error {
	consumer, err := s.link.js.Consumer(ctx, s.link.name, session)
	if err != nil {
		return err
	}
	s.session = session
	s.pullEnded = make(chan struct{})
	s.group.Go(func() { s.pull(ctx, consumer) })
	return nil
}

func (s *connection) holdings() []*holding {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Keys(s.held))
}

func (s *connection) dropAll(ids []uint64) {
	for _, held := range s.holdings() {
		if slices.Contains(ids, held.id) {
			held.drop(errUnwanted)
		}
	}
}
