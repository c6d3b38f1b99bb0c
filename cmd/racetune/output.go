package main

import (
	"os"
	"sync/atomic"
)

// output is standard output. It remembers a failed write, so that no command
// exits as if all were well when its result was lost.
type output struct {
	file *os.File
	lost atomic.Pointer[error]
}

func (o *output) Write(text []byte) (int, error) {
	n, err := o.file.Write(text)
	if err != nil {
		o.lost.CompareAndSwap(nil, &err)
	}
	return n, err
}

// Fd lets a terminal be recognised.
func (o *output) Fd() uintptr { return o.file.Fd() }
