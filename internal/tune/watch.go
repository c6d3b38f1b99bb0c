package tune

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/study/failures"
)

// A job ends once at least so many of its runs, and this share of them, have failed.
const (
	failuresToStop = 20
	failingShare   = 0.95
)

var errFailing = errors.New("nearly all runs fail")

// watch is a runner that tries one run alone first, shows each program's first
// failure, and ends a job in which nearly all runs fail.
type watch struct {
	*job
	inner run.Runner
	alone sync.Once

	mu           sync.Mutex
	runs, failed int
	told         map[string]bool
	example      string
}

func (j *job) newWatch(inner run.Runner) *watch {
	return &watch{job: j, inner: inner, told: map[string]bool{}}
}

func (w *watch) Run(ctx context.Context, request run.Request) (result objective.Result, err error) {
	if len(w.Spec.Programs) == 0 {
		return w.inner.Run(ctx, request)
	}
	first := false
	w.alone.Do(func() {
		first = true
		result, err = w.run(ctx, request)
	})
	if first {
		return result, err
	}
	return w.run(ctx, request)
}

func (w *watch) run(ctx context.Context, request run.Request) (objective.Result, error) {
	result, err := w.inner.Run(ctx, request)
	if err != nil {
		return result, err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.runs++
	family, _ := request.Config.Split()
	if !failures.Failed(result) {
		if result.Note != "" && !w.told["warning"] {
			w.told["warning"] = true
			w.console.Notef("warning: %s", result.Note)
		}
		return result, nil
	}
	w.failed++
	if !w.told["failure of "+family] {
		w.told["failure of "+family] = true
		w.example = w.describeFailure(request, result)
		w.console.Notef("warning: a run failed. Failed runs lose the race, and are listed at the end.\n%s", w.example)
	}
	if w.failed >= failuresToStop && float64(w.failed) >= failingShare*float64(w.runs) {
		return result, w.giveUp()
	}
	return result, nil
}

// conclude fails a job that was too short to be stopped, if none of its runs worked.
func (w *watch) conclude() error {
	if w.runs > 0 && w.failed == w.runs && len(w.prior) == 0 {
		return w.giveUp()
	}
	return nil
}

func (w *watch) giveUp() error {
	err := fmt.Errorf("%w: %d of %d. For example:\n%s\nRun that command yourself to see why, mend the target or the scenario, and tune again",
		errFailing, w.failed, w.runs, w.example)
	if w.failed == w.runs {
		return input.Errorf(w.Options.Paths[0], 0, "%w", err)
	}
	return err
}

func (j *job) describeFailure(request run.Request, result objective.Result) string {
	cause, output, _ := strings.Cut(result.Note, "\n")
	if strings.TrimSpace(output) == "" {
		output = "(none)"
	}
	return fmt.Sprintf("  cause:   %s\n  command: %s\n  output:  %s", cause, j.Spec.ShellLine(request), strings.ReplaceAll(strings.TrimSpace(output), "\n", "\n           "))
}
