package problem

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
)

// Instance is a target's instance with what is known about it.
type Instance struct {
	run.Instance
	Features features.Set
	Shape    instances.Features // zero unless the instance is a formula
	HasBest  bool               // Goal is the best known cost, in the formula's whole weights
	best     float64            // the same in the file's units
	decimals int                // of the formula's weights
	Test     bool               // the user named it as a test instance
}

// Folder is the folder that holds the instance.
func (i Instance) Folder() string {
	if i.Path != "" {
		return filepath.Dir(i.Path)
	}
	return filepath.Dir(i.Name)
}

// reading is how far instances are read as formulas.
type reading int

const (
	never    reading = iota
	possibly         // for their features, if their names say so and they can be read
	always
)

// candidate is an instance that has not been read yet.
type candidate struct {
	Instance
	doubtful bool
	notes    []string
	err      error
}

func (p *Problem) readInstances(ctx context.Context) error {
	o, s := p.Options, p.Scenario
	how := possibly
	switch {
	case p.needsFormulas():
		how = always
	case p.Foreign() && (o.Classes == "" || o.Classes == "none"):
		how = never
	}
	if s.Path == "" {
		s.Paths = o.Paths
	}
	if len(o.Test) > 0 && o.Holdout.Given {
		return input.Usagef("--test and --holdout both choose the test instances; give one of them")
	}
	if len(o.Test) > 0 || o.Holdout.Given {
		s.TestPaths, s.Test = o.Test, nil
	}
	train, err := p.list(s.Paths, s.Train, how)
	if err != nil {
		return err
	}
	test, err := p.list(s.TestPaths, s.Test, how)
	if err != nil {
		return err
	}
	inTest := map[string]bool{}
	for i := range test {
		test[i].Test, inTest[test[i].Path] = true, !p.Foreign()
	}
	// A test folder may lie inside a training folder.
	if rest := slices.DeleteFunc(slices.Clone(train), func(c candidate) bool { return inTest[c.Path] }); len(rest) > 0 {
		train = rest
	}
	return p.readAll(ctx, append(train, test...), how)
}

func (p *Problem) needsFormulas() bool {
	families := p.Scenario.Families
	return len(families) == 0 || slices.ContainsFunc(families, func(f scenario.Family) bool { return target.NeedsFormula(f.Program) })
}

// list expands the user's paths, and takes a foreign scenario's instances as they are.
func (p *Problem) list(paths []string, listed []scenario.Instance, how reading) ([]candidate, error) {
	f := finder{formulas: how == always, entered: map[string]bool{}, exclude: map[string]bool{}}
	for _, path := range []string{p.Options.Features, p.Options.BestKnown, p.Scenario.Path} {
		f.exclude[absolute(p.Options.Path(path))] = true
	}
	for _, path := range paths {
		if err := f.add(p.Options.Path(path)); err != nil {
			return nil, err
		}
	}
	var written []string
	f.files, written = scenario.WithoutSideFiles(f.files, func(file found) string { return file.name })
	p.noteSkipped(append(f.skipped, written...))
	var all []candidate
	add := func(in run.Instance, doubtful bool) {
		all = append(all, candidate{Instance: Instance{Instance: in}, doubtful: doubtful})
	}
	named := map[string]bool{}
	for _, file := range f.files {
		if path := absolute(file.name); !named[path] {
			named[path] = true
			add(run.Instance{Name: nearby(file.name, p.Options.Dir), Path: path, Argument: path}, file.doubtful)
		}
	}
	for _, in := range listed {
		add(in.Input(), false)
	}
	return all, nil
}

func (p *Problem) noteSkipped(paths []string) {
	if len(paths) > 0 {
		p.notef("note: skipped what is no instance: %s", term.Some(paths))
	}
}

// readAll reads the candidates in parallel, and names every faulty one.
func (p *Problem) readAll(ctx context.Context, candidates []candidate, how reading) error {
	// Parsing a large file cannot be interrupted, and Ctrl-C should not wait for it.
	done := make(chan error, 1)
	go func() {
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i := 0; i < len(candidates) && ctx.Err() == nil; i++ {
			group.Go(func() error {
				candidates[i].err = p.read(ctx, &candidates[i], how)
				return nil
			})
		}
		done <- group.Wait()
	}()
	select {
	case <-ctx.Done():
	case <-done:
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return p.keep(candidates)
}

func (p *Problem) read(ctx context.Context, c *candidate, how reading) (err error) {
	if how == always || how == possibly && formulaName.MatchString(c.Path) {
		formula, err := p.Cache.Formula(ctx, c.Path)
		var bad *input.Error
		switch {
		case err == nil:
			c.Formula, c.Digest, c.Shape, c.notes = true, formula.Digest(), formula.Features(), formula.Notes()
			c.Features, c.decimals = features.FromFormula(c.Shape), formula.Decimals()
			return nil
		case how == always && errors.As(err, &bad):
			return &input.Error{File: c.Name, Line: bad.Line, Cause: bad.Cause}
		case how == always:
			return err
		}
	}
	c.Digest, err = target.Identify(c.Instance.Instance)
	return err
}

// keep takes the sound candidates as the problem's instances.
func (p *Problem) keep(candidates []candidate) error {
	const shown = 10
	soundTypes := map[string]bool{}
	for _, c := range candidates {
		if c.err == nil {
			soundTypes[filepath.Ext(c.Name)] = true
		}
	}
	var (
		faults         []error
		skipped, notes []string
	)
	for _, c := range candidates {
		switch {
		case c.err == nil:
			p.Instances = append(p.Instances, c.Instance)
			for _, note := range c.notes {
				notes = append(notes, c.Name+": "+strings.TrimPrefix(note, c.Path+": "))
			}
		case c.doubtful && isStray(c.Path, soundTypes[filepath.Ext(c.Name)]):
			skipped = append(skipped, c.Name)
		default:
			faults = append(faults, c.err)
		}
	}
	p.noteSkipped(skipped)
	if len(notes) > shown {
		notes = append(notes[:shown], fmt.Sprintf("and %d more such notes", len(notes)-shown))
	}
	for _, note := range notes {
		p.notef("note: %s", note)
	}
	if len(faults) > shown {
		faults = append(faults[:shown], fmt.Errorf("and %d more faulty instances", len(faults)-shown))
	}
	if len(faults) == 0 && !slices.ContainsFunc(p.Instances, func(i Instance) bool { return !i.Test }) {
		return input.Usagef("no instances found in %s; name files or folders that hold some", term.Some(p.Options.Paths))
	}
	return errors.Join(faults...)
}
