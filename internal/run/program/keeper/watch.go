package keeper

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"regexp"
	"strconv"
	"sync"

	"racetune/internal/objective"
)

// A Watch stops a run whose printed costs fall behind an envelope. A run that has printed
// none is never behind, since its output may sit in a buffer.
type Watch struct {
	Pattern  string // as Costs takes it; without a group "effort", the envelope is in CPU seconds
	Sign     float64
	Envelope []objective.Point
}

// A Stop says where a Watch ended a run.
type Stop struct {
	At float64 // the envelope's effort; 0 if the run was not stopped
	// Where the program counts its effort, these are its improvements until then, and the count that
	// showed it to be behind. They do not depend on how soon it was killed.
	Points []objective.Point
	Work   float64
}

// Costs yields the cost of each match, in the group "cost" or else the first, with the offset at which
// the match ends. The effort is that of the group "effort", or NaN if the pattern has none.
func Costs(pattern *regexp.Regexp, output []byte, sign float64) iter.Seq2[objective.Point, int] {
	costGroup, effortGroup := pattern.SubexpIndex("cost"), pattern.SubexpIndex("effort")
	// An LF for each CR lets $ match, and keeps every offset.
	output = bytes.ReplaceAll(output, []byte("\r\n"), []byte("\n\n"))
	return func(yield func(objective.Point, int) bool) {
		for _, match := range pattern.FindAllSubmatchIndex(output, -1) {
			group := func(n int) (float64, bool) {
				number, err := strconv.ParseFloat(string(bytes.TrimSpace(output[max(match[2*n], 0):max(match[2*n+1], 0)])), 64)
				return number, err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
			}
			cost, ok := group(cmp.Or(max(costGroup, 0), firstGroup(match)))
			effort := math.NaN()
			if ok && effortGroup > 0 {
				effort, ok = group(effortGroup)
			}
			if ok && !yield(objective.Point{Effort: effort, Value: sign * cost}, match[1]) {
				return
			}
		}
	}
}

// firstGroup is the first that took part in a match, or 0 for the whole match.
func firstGroup(match []int) int {
	for n := 1; 2*n < len(match); n++ {
		if match[2*n] >= 0 {
			return n
		}
	}
	return 0
}

// A watcher follows one stream. A nil one stops nothing.
type watcher struct {
	Watch   // its Envelope holds the points that are still ahead
	pattern *regexp.Regexp
	wake    chan<- struct{}

	mu      sync.Mutex
	partial []byte // the line that has not ended
	points  []objective.Point
	stop    Stop
}

func newWatcher(w Watch, wake chan<- struct{}) *watcher {
	if len(w.Envelope) == 0 {
		return nil
	}
	return &watcher{Watch: w, pattern: regexp.MustCompile(w.Pattern), wake: wake}
}

// read takes the next bytes of the stream.
func (w *watcher) read(data []byte) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.Envelope) == 0 {
		return
	}
	text := append(w.partial, data...)
	end := bytes.LastIndexByte(text, '\n') + 1
	for p := range Costs(w.pattern, text[:end], w.Sign) {
		if w.pass(p.Effort); w.stop.At > 0 {
			w.stop.Points, w.stop.Work = w.points, p.Effort
			w.wake <- struct{}{}
			return
		}
		if len(w.points) == 0 || p.Value < w.points[len(w.points)-1].Value {
			w.points = append(w.points, p)
		}
	}
	w.partial = append(text[:0], text[max(end, len(text)-keepHead):]...)
}

// pass judges the run at the points that an effort has left behind. It passes over those that it
// learns of too late to save much.
func (w *watcher) pass(effort float64) {
	for ; len(w.Envelope) > 0 && w.Envelope[0].Effort < effort; w.Envelope = w.Envelope[1:] {
		if limit := w.Envelope[0]; effort < 2*limit.Effort && len(w.points) > 0 && w.points[len(w.points)-1].Value > limit.Value {
			w.stop.At, w.Envelope = limit.Effort, nil
			return
		}
	}
}

// look gives the verdict after so many CPU seconds, the seconds at which to look again or +Inf, and whether a cost has come.
func (w *watcher) look(cpu float64) (stop Stop, next float64, printed bool) {
	if w == nil {
		return Stop{}, math.Inf(1), false
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if next = math.Inf(1); w.pattern.SubexpIndex("effort") < 0 {
		if w.pass(cpu); len(w.Envelope) > 0 {
			next = w.Envelope[0].Effort
		}
	}
	return w.stop, next, len(w.points) > 0
}

// look asks the watcher of standard output, or that of standard error if only that has costs.
func (r *run) look(cpu float64) (stop Stop, next float64) {
	stop, next, printed := r.stdout.watcher.look(cpu)
	if other, _, _ := r.stderr.watcher.look(cpu); !printed {
		stop = other
	}
	return stop, next
}
