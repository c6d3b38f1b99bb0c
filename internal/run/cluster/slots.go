package cluster

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"
)

const (
	// maxDeliveries stops a run that kills its workers, or is longer than their time limit.
	maxDeliveries = 10
	// pullHeartbeat is as rare as the client allows, for the sake of a server with many idle workers.
	pullHeartbeat = jetstream.DefaultExpires / 2
	// reportTimeout is long, so that a coordinator that lags is not sent everything twice.
	reportTimeout = 10 * time.Second
)

var errUnwanted = errors.New("nobody waits for this run")

// pull asks for as many tasks as there are free slots, so none waits behind a long run.
// It has one request open at a time, since the server walks through all open ones for each task.
func (s *connection) pull(ctx context.Context, consumer jetstream.Consumer) {
	defer close(s.pullEnded)
	slots := semaphore.NewWeighted(int64(s.self.Slots))
	most := int64(cmp.Or(consumer.CachedInfo().Config.MaxRequestBatch, s.self.Slots)) // the server may set a limit
	for slots.Acquire(ctx, 1) == nil {
		free := int64(1)
		for free < most && slots.TryAcquire(1) {
			free++
		}
		batch, err := consumer.Fetch(int(free), jetstream.FetchContext(ctx), jetstream.FetchHeartbeat(pullHeartbeat))
		if err == nil {
			for message := range batch.Messages() {
				free--
				s.group.Go(func() {
					defer slots.Release(1)
					s.take(ctx, message)
				})
			}
			err = batch.Error()
		}
		if slots.Release(free); err != nil {
			pause(ctx, retryPause) // the connection's heartbeat decides when to give up
		}
	}
}

// take does one run, and leaves its report to be sent while the slot goes on.
func (s *connection) take(ctx context.Context, message jetstream.Msg) {
	var o task
	if s.link.open(topicTasks, message.Data(), &o) != nil || o.Session != s.session {
		_ = message.Ack() // removes what a stranger has put into the queue
		return
	}
	ctx, drop := context.WithCancelCause(ctx)
	held := &holding{o.ID, message, drop}
	s.mu.Lock()
	s.held[held] = true
	s.mu.Unlock()

	r, err := s.run(ctx, o, message)
	if err != nil && ctx.Err() == nil {
		if !s.self.Local {
			r.Fault = err.Error()
			s.link.tell(topicReports, r)
		}
		s.end(err)
	}
	s.group.Go(func() {
		// A lost acknowledgement only brings the task back, to be dropped at the next heartbeat.
		if s.deliver(ctx, r) || errors.Is(context.Cause(ctx), errUnwanted) {
			_ = message.Ack()
		} else {
			<-s.pullEnded // or the task might come straight back
			_ = message.Nak()
		}
		drop(nil)
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.held, held)
	})
}

func (s *connection) run(ctx context.Context, o task, message jetstream.Msg) (report, error) {
	r := report{Session: o.Session, ID: o.ID, Worker: s.self.Name, Slurm: s.self.Slurm}
	if info, err := message.Metadata(); err == nil && info.NumDelivered > maxDeliveries {
		r.GivenUp = true
		return r, nil
	}
	request, err := o.request(s.spec)
	if err != nil {
		return r, err
	}
	result, err := s.runner.Run(ctx, request)
	r.setResult(result)
	return r, err
}

// deliver reports whether the coordinator got the report before the context ended.
func (s *connection) deliver(ctx context.Context, r report) bool {
	if s.spec.Linger(ctx, r.result()) != nil {
		return false
	}
	for ; ctx.Err() == nil; pause(ctx, 2*retryPause) {
		if s.link.ask(ctx, reportTimeout, topicReports, r, &struct{}{}) == nil {
			return true
		}
	}
	return false
}
