package session

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/study"
	"racetune/space"
)

// A Key is all that decides a run's result.
type Key struct {
	phase                    study.Phase
	target, config, instance string
	seed                     uint64
	cutoff                   run.Cutoff
	cap                      float64
	envelope                 objective.Envelope
}

// KeyOf returns a run's key.
func KeyOf(r study.Run) Key {
	return Key{r.Phase, r.Target, SettingsKey(r.Config), r.InstanceDigest, r.Seed, r.Cutoff, r.Cap, r.Envelope}
}

// SettingsKey is equal for equal settings.
func SettingsKey(settings []space.Setting) string {
	var key strings.Builder
	for _, s := range settings {
		key.WriteString(s.Name + "\x00" + s.Value + "\x00")
	}
	return key.String()
}

// A Journal holds the stored runs that a job will ask for again. Each answers once,
// so a resumed job ends with the runs of an undisturbed one.
type Journal struct {
	study   *study.Study
	spec    *target.Spec
	digests map[string]string // of the outside programs

	mu     sync.Mutex
	stored map[Key][]objective.Result
}

// NewJournal returns an empty journal, which stores new runs in s.
func NewJournal(s *study.Study, spec *target.Spec, digests map[string]string) *Journal {
	return &Journal{study: s, spec: spec, digests: digests, stored: map[Key][]objective.Result{}}
}

// Describe returns a request as it is stored, without a result.
func (j *Journal) Describe(phase study.Phase, request run.Request) study.Run {
	instance := j.spec.Instances[request.Instance]
	return study.Run{
		Phase: phase, Trial: request.ID, Target: j.spec.Identity(j.digests, request.Config, request.Instance), Config: request.Config.Settings(),
		Instance: instance.Name, InstanceDigest: instance.Digest, Seed: request.Seed, Cutoff: request.Cutoff, Cap: request.Cap,
		Envelope: request.Envelope,
	}
}

// Add enters a stored run. It, Size and KeepWhole are for the time before the runs start.
func (j *Journal) Add(r study.Run) {
	key := KeyOf(r)
	j.stored[key] = append(j.stored[key], objective.Sanitised(r.Result))
}

// Size counts the runs that have yet to answer.
func (j *Journal) Size() (n int) {
	for _, results := range j.stored {
		n += len(results)
	}
	return n
}

// KeepWhole forgets the runs of a block unless it has them all, and else all but the last of each.
func (j *Journal) KeepWhole(block []Key) {
	whole := !slices.ContainsFunc(block, func(key Key) bool { return len(j.stored[key]) == 0 })
	for _, key := range block {
		if whole {
			j.stored[key] = j.stored[key][len(j.stored[key])-1:]
		} else {
			delete(j.stored, key)
		}
	}
}

// Take returns a stored result, once.
func (j *Journal) Take(key Key) (objective.Result, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	results := j.stored[key]
	if len(results) == 0 {
		return objective.Result{}, false
	}
	j.stored[key] = results[1:]
	return results[0], true
}

// Runner answers from the journal where it can, and stores every other run as it ends.
func (j *Journal) Runner(phase study.Phase, stage int, inner run.Runner) run.Runner {
	return run.Func(func(ctx context.Context, request run.Request) (_ objective.Result, err error) {
		r := j.Describe(phase, request)
		if result, ok := j.Take(KeyOf(r)); ok {
			return result, nil
		}
		if r.Result, err = inner.Run(ctx, request); err != nil || ctx.Err() != nil {
			// A run that Ctrl-C cut short says nothing about its configuration.
			return objective.Result{}, cmp.Or(ctx.Err(), err)
		}
		r.Stage = stage
		return r.Result, j.study.Append(r)
	})
}
