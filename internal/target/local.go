package target

import (
	"context"
	"hash/crc32"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"racetune/instances"
	"racetune/internal/program"
	"racetune/tuner"
)

// Local is a Runner on this machine.
type Local struct {
	spec      *Spec
	cache     *Cache
	workers   *semaphore.Weighted
	unchanged []func() error // for each instance that is not read as a formula
}

// Open returns a runner with so many workers; 0 means one per CPU.
func Open(spec *Spec, cache *Cache, workers int) *Local {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	l := &Local{spec: spec, cache: cache, workers: semaphore.NewWeighted(int64(workers))}
	for _, instance := range spec.Instances {
		l.unchanged = append(l.unchanged, sync.OnceValue(func() error {
			digest, err := Identify(instance)
			if err == nil && digest != instance.Digest {
				return changedError(instance)
			}
			return err
		}))
	}
	return l
}

// Run implements Runner. It fails if the instance's content is not that of the Spec.
func (l *Local) Run(ctx context.Context, request Request) (tuner.Result, error) {
	instance := l.spec.Instances[request.Instance]
	var held *entry
	if instance.Formula {
		var err error
		if held, err = l.cache.hold(ctx, instance.Path); err != nil {
			return tuner.Result{}, err
		}
		defer l.cache.release(held)
	}
	if err := l.workers.Acquire(ctx, 1); err != nil {
		return tuner.Result{}, err
	}
	defer l.workers.Release(1)

	var (
		formula *instances.Formula
		err     error
	)
	if held != nil {
		formula, err = l.cache.readSame(held, instance)
	} else {
		err = l.unchanged[request.Instance]()
	}
	if err != nil {
		return tuner.Result{}, err
	}
	if family, _ := request.Config.Split(); l.spec.Programs[family] != nil {
		return l.runProgram(ctx, l.spec.Programs[family], formula, request)
	}
	result, err := l.spec.solve(ctx, held.problem(), request)
	l.cache.grow(held, held.problem().Bytes())
	return result, err
}

func (l *Local) runProgram(ctx context.Context, p *program.Spec, formula *instances.Formula, request Request) (tuner.Result, error) {
	call := l.spec.Call(request)
	call.Formula = func() (*instances.Formula, error) { return formula, nil }
	result, err := program.Run(ctx, p, call)
	if l.spec.Maximise && result.Status == tuner.OK {
		result.Value, result.Exact = -result.Value, 0
	}
	return result, err
}

// Call is a request as an outside program gets it.
func (s *Spec) Call(request Request) program.Call {
	_, own := request.Config.Split()
	instance := s.Instances[request.Instance]
	return program.Call{
		ID: request.ID,
		// A number made from the settings is the same on every worker and after a resume.
		ConfigID:   1 + int(crc32.ChecksumIEEE([]byte(request.Config.Key()))>>2),
		InstanceID: 1 + request.Instance,
		Instance:   instance.Argument,
		Info:       instance.Info,
		Settings:   own.Settings(),
		Seed:       request.Seed,
		Cutoff:     request.Cutoff.Amount,
		Cap:        request.Cap,
		Runtime:    s.Runtime,
	}
}
