package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// queue is the coordinator's end of the JetStream work queue. It is kept in memory, because the
// study is the record: whatever the server loses, the coordinator requests again.
type queue struct {
	*link
	session string // names the consumer, so that workers of an earlier session take nothing
	ackWait time.Duration
}

// replicas let the queue outlive one server of a cluster.
const replicas = 3

// create replaces whatever an earlier coordinator of the study left behind.
func (q *queue) create(ctx context.Context) error {
	if err := q.remove(ctx); err != nil {
		return err
	}
	config := jetstream.StreamConfig{
		Name: q.name, Subjects: []string{q.subject(topicTasks)},
		Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, Replicas: 1,
	}
	if q.conn.ConnectedClusterName() != "" {
		config.Replicas = replicas
	}
	stream, err := q.js.CreateStream(ctx, config)
	if _, refused := errors.AsType[*jetstream.APIError](err); refused && config.Replicas > 1 { // a small cluster, or the account's limit
		config.Replicas = 1
		stream, err = q.js.CreateStream(ctx, config)
	}
	if err != nil {
		return err
	}
	_, err = stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: q.session, AckPolicy: jetstream.AckExplicitPolicy, AckWait: q.ackWait,
		MaxAckPending: -1, MaxWaiting: 1 << 20, // one for each idle slot
	})
	return err
}

func (q *queue) remove(ctx context.Context) error {
	if err := q.js.DeleteStream(ctx, q.name); !errors.Is(err, jetstream.ErrStreamNotFound) {
		return err
	}
	return nil
}

func (q *queue) push(ctx context.Context, sealed []byte) error {
	_, err := q.js.Publish(ctx, q.subject(topicTasks), sealed)
	q.notice(err)
	return err
}

// empty reports whether no task waits or runs. It makes the queue anew if the server has lost it.
func (q *queue) empty(ctx context.Context) (bool, error) {
	consumer, err := q.js.Consumer(ctx, q.name, q.session)
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrConsumerNotFound) {
		return true, q.create(ctx)
	}
	if err != nil {
		return false, err
	}
	info := consumer.CachedInfo()
	return info.NumPending == 0 && info.NumAckPending == 0, nil
}
