package cluster

import (
	"context"
	"fmt"
	"sync"

	"racetune/internal/objective"
	"racetune/internal/run"
)

// maxFaults is how many workers may fail at one run before the run is blamed and not they.
const maxFaults = 3

// pendingTasks holds the tasks that somebody waits for.
type pendingTasks struct {
	mu   sync.Mutex
	last uint64
	open map[uint64]*entry
}

type entry struct {
	sealed []byte // set once the attempt to queue it is over
	faults int
	done   chan report
}

// Run queues one run and waits for its result. Call it from one goroutine for each run in flight.
func (c *Coordinator) Run(ctx context.Context, request run.Request) (objective.Result, error) {
	id, e := c.pending.add()
	defer c.pending.remove(id)
	sealed, err := c.queue.seal(topicTasks, newTask(c.queue.session, id, request))
	if err != nil {
		return objective.Result{}, err
	}
	_ = c.queue.push(ctx, sealed) // after a failure, refill tries again
	c.pending.mu.Lock()
	e.sealed = sealed
	c.pending.mu.Unlock()

	select {
	case <-ctx.Done():
		return objective.Result{}, ctx.Err()
	case <-c.life.Done():
		return objective.Result{}, context.Cause(c.life)
	case r := <-e.done:
		switch {
		case r.GivenUp:
			return objective.Result{}, fmt.Errorf("the run of %v on %s was started %d times, and each time its worker died; "+
				"give the workers more time or memory, then resume", request.Config, c.options.Spec.Instances[request.Instance].Name, maxDeliveries)
		case r.Fault != "":
			return objective.Result{}, fmt.Errorf("%d workers failed at the same run, last %s: %s", maxFaults, r.Worker, r.Fault)
		}
		return r.result(), nil
	}
}

// receive passes on the first result of a task, and ignores any other.
func (c *Coordinator) receive(r report) (receipt struct{}) {
	if r.Session != c.queue.session {
		return receipt
	}
	if r.Fault != "" {
		c.notes.say("warning: worker %s gave up and left: %s", r.Worker, r.Fault)
	} else if r.Slurm && c.slurm != nil {
		c.slurm.productive.Store(true)
	}
	c.pending.settle(r)
	return receipt
}

// refill requests again the runs that the server has lost, as it does when it restarts.
// A worker acknowledges a task only after its report has been received, so a task that was
// pushed before the queue was seen empty, and is still open after, is lost.
func (c *Coordinator) refill() error {
	before := c.pending.pushed()
	if empty, err := c.queue.empty(c.life); err != nil || !empty {
		return err
	}
	for id, sealed := range c.pending.pushed() {
		if before[id] == nil {
			continue
		}
		if err := c.queue.push(c.life, sealed); err != nil {
			return err
		}
	}
	return nil
}

func (l *pendingTasks) add() (uint64, *entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.open == nil {
		l.open = map[uint64]*entry{}
	}
	l.last++
	e := &entry{done: make(chan report, 1)}
	l.open[l.last] = e
	return l.last, e
}

func (l *pendingTasks) remove(id uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.open, id)
}

func (l *pendingTasks) settle(r report) {
	l.mu.Lock()
	defer l.mu.Unlock()
	e := l.open[r.ID]
	if e == nil {
		return
	}
	if r.Fault != "" {
		if e.faults++; e.faults < maxFaults {
			return
		}
	}
	delete(l.open, r.ID)
	e.done <- r
}

func (l *pendingTasks) pushed() map[uint64][]byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	tasks := make(map[uint64][]byte, len(l.open))
	for id, e := range l.open {
		if e.sealed != nil {
			tasks[id] = e.sealed
		}
	}
	return tasks
}

// unwanted returns those of the tasks that are settled or withdrawn.
func (l *pendingTasks) unwanted(ids []uint64) []uint64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	var unwanted []uint64
	for _, id := range ids {
		if l.open[id] == nil {
			unwanted = append(unwanted, id)
		}
	}
	return unwanted
}
