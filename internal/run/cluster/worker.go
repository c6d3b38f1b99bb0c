package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"time"

	"racetune/internal/base/input"
	"racetune/internal/base/version"
	"racetune/internal/run"
	"racetune/internal/run/target"
)

// MaxSlots bounds the runs that one worker does at a time.
const MaxSlots = 10_000

// finishedPatience covers a worker started together with a `resume` that extends a finished study.
const finishedPatience = 5 * time.Second

// WorkerOptions describe one worker process.
type WorkerOptions struct {
	Join     string                        // the path of join.json, or of its folder
	Slots    int                           // runs at a time
	Patience time.Duration                 // how long to wait for a coordinator that does not answer
	Open     func(*target.Spec) run.Runner // called at each joining
	Notef    func(format string, args ...any)
}

type worker struct {
	WorkerOptions
	notes notes

	join *joinFile
	spec *target.Spec

	silentSince time.Time // zero while admitted
	rejections  int
}

// Work does a study's runs until it is finished. It outlasts a coordinator that is killed and
// resumed, even at another address, and returns an error if none comes back within Patience.
func Work(ctx context.Context, options WorkerOptions) error {
	w := &worker{WorkerOptions: options, notes: notes{print: options.Notef}, silentSince: time.Now()}
	defer w.notes.mute()
	if info, err := os.Stat(w.Join); err == nil && info.IsDir() {
		w.Join = filepath.Join(w.Join, JoinName)
	}
	for {
		err := w.load()
		if err == nil {
			err = w.attend(ctx)
		}
		switch {
		case errors.Is(err, errFinished):
			w.notes.say("the study is finished")
			return nil
		case !errors.Is(err, errRejoin):
			return err
		case !pause(ctx, 2*retryPause):
			return ctx.Err()
		}
	}
}

// load reads join.json, which a resumed coordinator rewrites.
func (w *worker) load() error {
	join, err := readJoin(w.Join)
	if w.join == nil && err != nil {
		return err
	}
	if err != nil || reflect.DeepEqual(join, w.join) {
		return nil
	}
	if info, err := os.Stat(w.Join); err == nil && info.Mode().Perm()&0o077 != 0 {
		w.notes.once("warning: other users may read %s, which holds the study's credentials; chmod 600 it", w.Join)
	}
	if w.spec, err = join.spec(w.Join); err != nil {
		return err
	}
	w.join = join
	return nil
}

// attend connects, and works for as long as one coordinator lasts.
func (w *worker) attend(ctx context.Context) error {
	l, err := dial(w.join)
	if rejected(err) {
		// A new study at the same address listens a moment before it writes its file.
		if w.rejections++; w.rejections > 2 {
			return input.Errorf(w.Join, 0, "its credentials are not those of the server at %s (%v); "+
				"copy it again from the study's folder", redact(w.join.URL), err)
		}
	}
	if err != nil {
		return cmp.Or(w.unanswered(err), errRejoin)
	}
	defer l.close()
	w.rejections = 0
	// The solver is hashed at every joining, as it may have been rebuilt since the last.
	self, err := introduce(w.spec, w.Slots)
	if err != nil {
		return err
	}
	self.Slurm = os.Getenv(slurmMark) == l.name
	spec := w.spec.WithoutSecrets() // a copy, which gets them from the coordinator
	s := connection{link: l, self: self, spec: spec, runner: w.Open(spec), silent: w.unanswered, admitted: w.admitted}
	return s.work(ctx)
}

func (w *worker) admitted() {
	if !w.silentSince.IsZero() {
		w.notes.say("joined %s, slots: %d", redact(w.join.URL), w.Slots)
	}
	w.silentSince = time.Time{}
}

// unanswered decides what to do without a coordinator. Nil means to keep trying as before.
func (w *worker) unanswered(cause error) error {
	if w.silentSince.IsZero() {
		w.silentSince = time.Now()
		w.notes.say("the coordinator does not answer; waiting up to %v for it", w.Patience)
	}
	if join, err := readJoin(w.Join); err == nil && !reflect.DeepEqual(join, w.join) {
		return errRejoin
	}
	waited := time.Since(w.silentSince)
	switch {
	case w.join.Finished && waited > min(finishedPatience, w.Patience):
		return errFinished
	case waited <= w.Patience:
		if waited > finishedPatience {
			w.notes.onceFor(w.join.URL, "waiting for a coordinator at %s (%v)", redact(w.join.URL), cause)
		}
		return nil
	case errors.Is(cause, errStale):
		return input.Errorf(w.Join, 0, "the study's target is no longer the one in this file; copy it again from the study's folder")
	}
	return fmt.Errorf("no coordinator has answered at %s for %v (%w), so this worker leaves; "+
		"start it again once the study runs", redact(w.join.URL), w.Patience, cause)
}

func introduce(spec *target.Spec, slots int) (hello, error) {
	host, _ := os.Hostname() // only for messages
	self := hello{
		ID: rand.Text(), Name: fmt.Sprintf("%s:%d", host, os.Getpid()), Slots: slots,
		CPU: version.CPU(), Racetune: version.String(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Build: buildDigest(),
	}
	var err error
	if self.Target, err = fingerprint(spec); err != nil {
		return self, err
	}
	self.Programs, err = spec.Digests()
	return self, err
}
