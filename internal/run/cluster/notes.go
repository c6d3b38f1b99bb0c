package cluster

import (
	"fmt"
	"sync"
)

// notes passes messages to the user, one at a time.
type notes struct {
	mu    sync.Mutex
	print func(format string, args ...any)
	said  map[string]bool
}

func (n *notes) say(format string, args ...any) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.print != nil {
		n.print(format, args...)
	}
}

// once says nothing if the same words were said before.
func (n *notes) once(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	n.onceFor(text, "%s", text)
}

// onceFor speaks only the first time for each key, since a thousand workers may have the same fault.
func (n *notes) onceFor(key, format string, args ...any) {
	n.mu.Lock()
	if n.said == nil {
		n.said = map[string]bool{}
	}
	repeated := n.said[key]
	n.said[key] = true
	n.mu.Unlock()
	if !repeated {
		n.say(format, args...)
	}
}

// mute silences the handlers that may still be running after their owner has returned.
func (n *notes) mute() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.print = nil
}
