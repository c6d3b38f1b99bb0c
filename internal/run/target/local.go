package target

import (
	"context"
	"hash/crc32"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"racetune/instances"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

// Local is a Runner on this machine.
type Local struct {
	spec    *Spec
	cache   *Cache
	workers *semaphore.Weighted
	checked sync.Map             // the *pinned of each instance whose content has been found unchanged
	code    map[string][]*pinned // by family
}

// Open returns a runner with so many workers; 0 means one per CPU.
func Open(spec *Spec, cache *Cache, workers int) *Local {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	l := &Local{spec: spec, cache: cache, workers: semaphore.NewWeighted(int64(workers)), code: map[string][]*pinned{}}
	for family, p := range spec.Programs {
		l.code[family] = pinProgram(p, spec.Depends)
	}
	return l
}

// NeedsFormula reports whether a program's runs read the instance here too. nil is a built-in family.
func NeedsFormula(p *program.Spec) bool {
	return p == nil || p.NeedsFormula()
}

// Run implements Runner. It fails if the instance's content is not that of the Spec,
// or if a program has changed since Open.
func (l *Local) Run(ctx context.Context, request run.Request) (objective.Result, error) {
	instance := l.spec.Instances[request.Instance]
	family, _ := request.Config.Split()
	p := l.spec.Programs[family]
	file, checked := l.checked.Load(request.Instance)
	if !checked {
		file = pinInstance(instance)
	}
	var held *entry
	if NeedsFormula(p) || instance.Formula && !checked {
		var err error
		if held, err = l.cache.hold(ctx, instance.Path); err != nil {
			return objective.Result{}, err
		}
		defer l.cache.release(held)
	}
	if err := l.workers.Acquire(ctx, 1); err != nil {
		return objective.Result{}, err
	}
	defer l.workers.Release(1)

	formula, err := l.read(held, instance, checked)
	if err != nil {
		return objective.Result{}, err
	}
	l.checked.Store(request.Instance, file)
	if p != nil {
		result, err := l.runProgram(ctx, p, formula, request)
		// After the run, so that a change during it counts too.
		for _, used := range append([]*pinned{file.(*pinned)}, l.code[family]...) {
			if used != nil && err == nil {
				err = used.check()
			}
		}
		return l.spec.valued(result, request, p), err
	}
	result, err := l.spec.solve(ctx, held.problem(), request)
	l.cache.grow(held, held.problem().Bytes())
	return l.spec.valued(result, request, nil), err
}

// read returns the held formula, if any, and makes sure that the instance has not changed.
func (l *Local) read(held *entry, instance run.Instance, checked bool) (formula *instances.Formula, err error) {
	digest := instance.Digest
	if held != nil {
		if formula, err = l.cache.read(held); err == nil {
			digest = formula.Digest()
		}
	} else if !checked {
		digest, err = Identify(instance)
	}
	if err == nil && digest != instance.Digest {
		err = changed(instance.Path)
	}
	return formula, err
}

func (l *Local) runProgram(ctx context.Context, p *program.Spec, formula *instances.Formula, request run.Request) (objective.Result, error) {
	call := l.spec.Call(request)
	call.Formula = formula
	result, err := program.Run(ctx, p, call)
	if l.spec.Maximise && result.Status == objective.OK {
		result = result.Negated()
	}
	return result, err
}

// Call gives a request what an outside program needs beside it.
func (s *Spec) Call(request run.Request) program.Call {
	// A number made from the settings is the same on every worker and after a resume.
	id := 1 + int(crc32.ChecksumIEEE([]byte(request.Config.Key()))>>2)
	return program.Call{Request: request, ConfigID: id, Input: s.Instances[request.Instance], Runtime: s.Runtime, Maximise: s.Maximise}
}

// ShellLine repeats a run of an outside program, in its folder. It is "" for a built-in family.
func (s *Spec) ShellLine(request run.Request) string {
	family, _ := request.Config.Split()
	if p := s.Programs[family]; p != nil {
		return p.ShellLine(s.Call(request))
	}
	return ""
}
