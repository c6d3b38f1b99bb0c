// Package outage tells a fault of the machine from a configuration's failure. A run that worked
// before is the control: while that fails too, no failure is a result.
package outage

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
)

const (
	// streak is the number of failures in a row that call for a control, even if their cause is familiar.
	streak = 3
	// An outage ends the job once it has lasted for patience, and for so many controls.
	patience, fewestControls = 10 * time.Second, 3
	// openingPatience is short, since a first run that fails is mostly a fault in the scenario.
	openingPatience = time.Second
	// The pause between controls grows from firstPause by a tenth each time.
	firstPause = 20 * time.Millisecond
)

// ErrBroken says that the target no longer does what it did.
var ErrBroken = errors.New("the target has stopped working")

// A Guard is a runner that makes a run again if it failed through an outage.
type Guard struct {
	// Strict counts a lone failure, though a second try might pass.
	Strict bool

	inner    run.Runner
	notef    func(format string, args ...any)
	patience time.Duration

	probing sync.Mutex // held while controls run

	mu       sync.Mutex
	controls map[string]control // by family
	records  map[string]record  // by configuration
	familiar map[string]bool    // the causes that have proved to be a configuration's
	opened   bool               // some run has failed
	inARow   int
	outages  int // that are over
	bursts   int // failures that came straight after another
	broken   error
}

// control is the cheapest run that has worked.
type control struct {
	run.Request
	seconds float64
}

type record struct{ worked, failed, forgiven bool }

// New returns a guard that knows no working run yet.
func New(inner run.Runner, notef func(format string, args ...any)) *Guard {
	return &Guard{inner: inner, notef: notef, patience: patience,
		controls: map[string]control{}, records: map[string]record{}, familiar: map[string]bool{}}
}

// Suspect reports whether the machine may be behind a result: a crash, however it is priced, or a run that hung or stayed silent.
func Suspect(result objective.Result) bool {
	return result.Status == objective.Crashed || strings.HasPrefix(result.Note, objective.ChargedCrash) ||
		result.Status == objective.Timeout && result.Note != "" && result.Claim == objective.Claim{}
}

var digits = regexp.MustCompile(`\d+`)

// Cause is the first line of a failure's note. A crash adds its last line of output, without the numbers.
func Cause(result objective.Result) string {
	first, output, _ := strings.Cut(result.Note, "\n")
	if result.Status != objective.Crashed {
		return first
	}
	return first + digits.ReplaceAllString(output[strings.LastIndexByte(output, '\n')+1:], "")
}

// Remember offers a run, perhaps of an earlier process, as a control.
func (g *Guard) Remember(request run.Request, result objective.Result) {
	if !result.Solved() || Suspect(result) {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	family, _ := request.Config.Split()
	if old, ok := g.controls[family]; !ok || result.Seconds < old.seconds {
		g.controls[family] = control{request, result.Seconds}
	}
	r := g.records[request.Config.Key()]
	r.worked = true
	g.records[request.Config.Key()] = r
}

// Run implements run.Runner. It fails with ErrBroken if an outage does not end.
func (g *Guard) Run(ctx context.Context, request run.Request) (objective.Result, error) {
	family, _ := request.Config.Split()
	// A target that fails again each time that the control has recovered is at fault itself.
	const mostTries = 5
	for try, repeated := 1, false; ; try++ {
		before, bursts := g.history()
		result, err := g.inner.Run(ctx, request)
		if err != nil {
			return result, err
		}
		if !Suspect(result) {
			g.Remember(request, result)
			g.accept(request, result, repeated)
			return result, nil
		}
		if !result.Rejected() && g.opening() {
			if result, err = g.insist(ctx, request, result); err != nil || !Suspect(result) {
				g.Remember(request, result)
				return result, err
			}
		}
		doubtful, unusual, excusable := g.assess(request, result)
		if doubtful {
			if err := g.await(ctx, family); err != nil {
				return objective.Result{}, err
			}
		}
		switch outages, burstsNow := g.history(); {
		case outages > before && try < mostTries:
		case unusual && !repeated && (excusable || burstsNow > bursts): // the outage may have ended just before the control
			repeated = true
		default:
			g.accept(request, result, repeated)
			return result, nil
		}
	}
}

// opening reports whether a failure is the first, and comes before any run has worked.
func (g *Guard) opening() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	first := !g.opened && len(g.controls) == 0
	g.opened = true
	return first
}

// insist repeats a job's first run for a moment, as no control can speak for it.
func (g *Guard) insist(ctx context.Context, request run.Request, result objective.Result) (_ objective.Result, err error) {
	began := time.Now()
	for pause := firstPause; err == nil && Suspect(result) && result.Seconds < openingPatience.Seconds() && time.Since(began) < openingPatience; pause += pause / 10 {
		if err = sleep(ctx, pause); err == nil {
			result, err = g.inner.Run(ctx, request)
		}
	}
	return result, err
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}

func (g *Guard) history() (outages, bursts int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.outages, g.bursts
}

// assess says whether a failure calls for a control. One that is unusual, by its cause or for its configuration,
// gets a second try even if the control works: if it is excusable, or came in a burst.
func (g *Guard) assess(request run.Request, result objective.Result) (doubtful, unusual, excusable bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	family, _ := request.Config.Split()
	if _, ok := g.controls[family]; !ok {
		return false, false, false
	}
	r := g.records[request.Config.Key()]
	unusual = !g.familiar[Cause(result)] || r.worked && !r.failed
	g.inARow, g.bursts = g.inARow+1, g.bursts+min(g.inARow, 1)
	// A configuration that fails now and then by itself is forgiven only once.
	return unusual || g.inARow >= streak, unusual, !r.forgiven && !g.Strict
}

func (g *Guard) accept(request run.Request, result objective.Result, repeated bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	r := g.records[request.Config.Key()]
	switch {
	case !Suspect(result):
		g.inARow, r.forgiven = 0, r.forgiven || repeated
	case repeated:
		r.failed, g.familiar[Cause(result)] = true, true
	default:
		r.failed = true
	}
	g.records[request.Config.Key()] = r
}

// await returns once a family's control works.
func (g *Guard) await(ctx context.Context, family string) error {
	g.probing.Lock()
	defer g.probing.Unlock()
	g.mu.Lock()
	c, broken := g.controls[family], g.broken
	g.mu.Unlock()
	if broken != nil {
		return broken
	}
	began, pause := time.Now(), firstPause
	for failed := 0; ; failed++ {
		result, err := g.inner.Run(ctx, c.Request)
		switch {
		case err != nil:
			return err
		case !Suspect(result):
			g.mu.Lock()
			defer g.mu.Unlock()
			g.inARow, g.outages = 0, g.outages+min(failed, 1)
			return nil
		case failed == 0:
			cause, _, _ := strings.Cut(result.Note, "\n")
			g.notef("warning: a run that worked before now fails (%s). Until it works again, no failure counts.", cause)
		case failed+1 >= fewestControls && time.Since(began) >= g.patience:
			g.mu.Lock()
			defer g.mu.Unlock()
			g.broken = fmt.Errorf("%w: a run that worked before has failed %d times in a row. These failures do not count, and cost no budget. The last one:\n  %s\nMend the cause, then give the same command again, or resume the study",
				ErrBroken, failed+1, strings.ReplaceAll(result.Note, "\n", "\n  "))
			return g.broken
		}
		if err := sleep(ctx, pause); err != nil {
			return err
		}
		pause += pause / 10
	}
}
