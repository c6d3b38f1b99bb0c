package keeper

import (
	"bytes"
	"os"
	"slices"
	"sync"
	"time"
)

const keepHead = 64 << 10

// capture drains a pipe, and keeps the start and the end of what came through it.
type capture struct {
	source, sink *os.File
	head, tail   []byte
	keep, gap    int // gap is where the end starts in what finish returns, if the middle was dropped
	total        int64
	done         chan struct{}
	opened       time.Time
	reads        []read
	watcher      *watcher
}

var buffers = sync.Pool{New: func() any { return new([64 << 10]byte) }}

// newCapture keeps the last keep bytes. Past limit bytes it tells flooded and stops reading.
func newCapture(keep int, limit int64, flooded chan<- struct{}, w *watcher) (*capture, error) {
	source, sink, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &capture{source: source, sink: sink, keep: keep, done: make(chan struct{}), opened: time.Now(), watcher: w}
	go func() {
		defer close(c.done)
		defer source.Close()
		buffer := buffers.Get().(*[64 << 10]byte)
		defer buffers.Put(buffer)
		for {
			n, err := source.Read(buffer[:])
			if c.add(buffer[:n]); n > 0 {
				c.note()
				c.watcher.read(buffer[:n])
			}
			if limit > 0 && c.total > limit {
				flooded <- struct{}{}
				return
			}
			if err != nil {
				return
			}
		}
	}()
	return c, nil
}

func (c *capture) add(data []byte) {
	c.total += int64(len(data))
	n := min(len(data), keepHead-len(c.head))
	c.head = append(c.head, data[:n]...)
	c.tail = append(c.tail, data[n:]...)
	if len(c.tail) > 2*c.keep {
		c.tail = append(c.tail[:0], c.tail[len(c.tail)-c.keep:]...)
	}
}

// finish returns what was kept. The lines that a gap cuts are left out, since half of "o 1234" is a wrong cost.
func (c *capture) finish() []byte {
	// The deadline matters only if some process that could not be killed still holds the pipe.
	_ = c.source.SetReadDeadline(time.Now().Add(killPatience))
	<-c.done
	if c.total == int64(len(c.head)+len(c.tail)) {
		return append(c.head, c.tail...)
	}
	_, tail, _ := bytes.Cut(c.tail, []byte("\n"))
	kept := slices.Concat(c.head[:bytes.LastIndexByte(c.head, '\n')+1], []byte("[...]\n"), tail)
	c.gap = len(kept) - len(tail)
	return kept
}
