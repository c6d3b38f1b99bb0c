package target

import (
	"container/list"
	"context"
	"sync"

	"racetune/instances"
	"racetune/solvers"
)

// DefaultMemory is the size of a Cache that the user has not chosen.
const DefaultMemory = 4 << 30

// Cache shares parsed formulas between runs, within a number of bytes.
//
// A queued run holds its formula, and a formula is loaded only when there is room.
// So all runs that wait for one instance are done before it makes way for another.
type Cache struct {
	limit int64

	mu      sync.Mutex
	changed chan struct{} // closed and replaced when room may have come free
	entries map[string]*entry
	idle    list.List        // of *entry that no run holds, least recently used first
	sizes   map[string]int64 // of every formula seen, so that room is made before a reload
	used    int64
	loads   int // times that a file was read
}

type entry struct {
	path    string
	size    int64
	holders int
	idleAt  *list.Element
	formula func() (*instances.Formula, error)
	problem func() *solvers.Problem
}

// NewCache returns a cache for a job that may use so many bytes in all.
func NewCache(memory int64) *Cache {
	if memory <= 0 {
		memory = DefaultMemory
	}
	// The other half is for the search states, the model and garbage.
	return &Cache{limit: memory / 2, changed: make(chan struct{}), entries: map[string]*entry{}, sizes: map[string]int64{}}
}

// Formula returns the formula in a file, and keeps it if there is room.
func (c *Cache) Formula(ctx context.Context, path string) (*instances.Formula, error) {
	e, err := c.hold(ctx, path)
	if err != nil {
		return nil, err
	}
	defer c.release(e)
	return c.read(e)
}

func (c *Cache) hold(ctx context.Context, path string) (*entry, error) {
	for {
		c.mu.Lock()
		e, changed := c.admit(path), c.changed
		c.mu.Unlock()
		if e != nil {
			return e, nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// admit returns nil if the formula must wait for room. One formula always fits.
func (c *Cache) admit(path string) *entry {
	e := c.entries[path]
	if e == nil {
		size := c.sizes[path]
		for c.used+size > c.limit && c.idle.Len() > 0 {
			oldest := c.idle.Remove(c.idle.Front()).(*entry)
			delete(c.entries, oldest.path)
			c.used -= oldest.size
		}
		if c.used+size > c.limit && len(c.entries) > 0 {
			return nil
		}
		e = newEntry(path, size)
		c.entries[path] = e
		c.used += size
		c.loads++
		c.wake() // others may be waiting for the same formula
	}
	if e.idleAt != nil {
		c.idle.Remove(e.idleAt)
		e.idleAt = nil
	}
	e.holders++
	return e
}

func newEntry(path string, size int64) *entry {
	e := &entry{path: path, size: size}
	e.formula = sync.OnceValues(func() (*instances.Formula, error) { return instances.Load(path) })
	e.problem = sync.OnceValue(func() *solvers.Problem {
		formula, _ := e.formula() // the caller has seen it load
		return solvers.Prepare(formula)
	})
	return e
}

// preparedFactor is about how much larger a formula gets with the solvers' indexes.
const preparedFactor = 4

func (c *Cache) read(e *entry) (*instances.Formula, error) {
	formula, err := e.formula()
	if err == nil {
		c.grow(e, preparedFactor*formula.Bytes())
	}
	return formula, err
}

func (c *Cache) grow(e *entry, bytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if more := int64(bytes) - e.size; more > 0 {
		c.used += more
		e.size += more
		c.sizes[e.path] = e.size
	}
}

func (c *Cache) release(e *entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e.holders--; e.holders == 0 {
		e.idleAt = c.idle.PushBack(e)
		c.wake()
	}
}

func (c *Cache) wake() {
	close(c.changed)
	c.changed = make(chan struct{})
}
