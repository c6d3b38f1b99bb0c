package term

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mattn/go-runewidth"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// Console is where notes and progress go: a bar on a terminal, and otherwise a
// plain line now and then. It is safe for concurrent use.
type Console struct {
	w io.Writer
	// OnProgress, unless nil, is told the progress in place of w.
	OnProgress func(label string, fraction float64, status string)

	mu      sync.Mutex
	bars    *mpb.Progress // nil unless a bar is on the screen
	bar     *mpb.Bar
	label   string
	began   time.Time
	shown   time.Time
	initial float64 // the fraction that was done before this process began
	status  atomic.Pointer[string]
}

const barSteps = 1000

// NewConsole returns a console that writes to w.
func NewConsole(w io.Writer) *Console { return &Console{w: w} }

// Write prints text above the bar.
func (c *Console) Write(text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bars != nil {
		return c.bars.Write(text)
	}
	return c.w.Write(text)
}

// Notef prints a line.
func (c *Console) Notef(format string, args ...any) {
	fmt.Fprintln(c, CleanLines(fmt.Sprintf(format, args...)))
}

// Begin starts a stretch of work of which a fraction is done already.
func (c *Console) Begin(label string, fraction float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.label, c.began, c.shown, c.initial = label, time.Now(), time.Now(), fraction
	c.status.Store(new(string))
	if !IsTerminal(c.w) {
		return
	}
	c.bars = mpb.New(mpb.WithOutput(c.w), mpb.WithWidth(20))
	c.bar = c.bars.AddBar(barSteps+1,
		mpb.PrependDecorators(decor.Name(label)),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return *c.status.Load() })))
}

// Show reports progress. It calls describe only when it is time for an update,
// and puts the time left after the first of its texts.
func (c *Console) Show(fraction float64, describe func() (count, detail string)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	elapsed := time.Since(c.began)
	// A long job should not fill a log file.
	pause := min(max(5*time.Second, elapsed/10), 5*time.Minute)
	if c.bar != nil || c.OnProgress != nil {
		pause = 200 * time.Millisecond
	}
	if time.Since(c.shown) < pause {
		return
	}
	c.shown = time.Now()
	status, detail := describe()
	if fraction > c.initial {
		left := time.Duration(float64(elapsed) * max(1-fraction, 0) / (fraction - c.initial))
		status += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	if detail != "" {
		status += "; " + Clean(detail)
	}
	if c.OnProgress != nil {
		c.OnProgress(c.label, fraction, status)
		return
	}
	if c.bar == nil {
		fmt.Fprintln(c.w, runewidth.Truncate(c.label+": "+status, Width, "…"))
		return
	}
	c.status.Store(&status)
	c.bar.SetCurrent(int64(min(fraction, 1) * barSteps))
}

// End takes the bar off the screen.
func (c *Console) End() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		c.bar.Abort(true)
		c.bars.Wait()
		c.bars, c.bar = nil, nil
	}
}

// ShowRuns is Show for a known number of runs.
func (c *Console) ShowRuns(done, total int) {
	c.Show(float64(done)/float64(total), func() (string, string) { return fmt.Sprintf("%d/%d runs", done, total), "" })
}
