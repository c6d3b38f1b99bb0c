// Package session holds what tune, ablate and bench all do with a study: describe
// their problem to it, find that again, reach their workers, and make no stored run twice.
package session

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
)

// ReadSetup returns the setup of the study in dir, or nil if it has none yet.
func ReadSetup(dir string) (*study.Setup, error) {
	s, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Setup()
}

// Open opens the study in dir for writing, or makes one.
func Open(dir string) (*study.Study, error) {
	if study.Exists(dir) {
		return study.Open(dir)
	}
	return study.Create(dir)
}

// CheckStorable refuses a path that the study would store as another, so that resume could not find it.
func CheckStorable(o scenario.Options) error {
	here, _ := filepath.Abs(o.Dir) // a fault shows when it is stored
	for _, path := range slices.Concat(o.Paths, o.Test, o.Depends, o.Holdout.Folders, []string{here, o.Features, o.BestKnown, o.Start, o.Classes}) {
		if !utf8.ValidString(path) {
			return input.Usagef("the path %q is not UTF-8, so a study cannot keep it; rename it, or give a symbolic link to it", path)
		}
	}
	return nil
}

// Settings returns the options that were given as a study stores them.
func Settings(given scenario.Options) scenario.Options {
	given.Paths = slices.Clone(given.Paths)
	for i, path := range given.Paths {
		given.Paths[i] = filepath.Clean(path)
	}
	return given
}

// Describe returns the setup of a study in dir, of a problem that was loaded with the given options.
func Describe(p *problem.Problem, given scenario.Options, dir string) (*study.Setup, error) {
	here, err := filepath.Abs(p.Options.Dir)
	if err != nil {
		return nil, err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	setup := &study.Setup{
		Settings: Settings(given), Dir: here,
		Space: p.Space, Programs: p.Spec.Programs, Goal: p.Goal, Penalty: p.Penalty, Maximise: p.Spec.Maximise,
		Cutoff: p.Options.Cutoff, TestCutoff: p.Options.TestCutoff,
	}
	for i, in := range p.Instances {
		stored := study.Instance{Name: in.Name, Digest: in.Digest, Features: in.Features}
		if in.HasBest {
			stored.BestKnown = new(p.BestKnown(i))
		}
		setup.Instances = append(setup.Instances, stored)
	}
	setup.RelativeDir, err = filepath.Rel(dir, here)
	return setup, err
}

// Recall returns the options of the study in dir. Of the given ones it takes the budget, the classes,
// the test's cutoff, and what only changes the speed.
func Recall(dir string, setup *study.Setup, given scenario.Options) (stored scenario.Options, err error) {
	stored = setup.Settings
	stored.Budget, stored.Workers, stored.Memory, stored.Out = given.Budget.Or(stored.Budget), given.Workers, given.Memory, dir
	stored.Classes, stored.TestCutoff = cmp.Or(given.Classes, stored.Classes), cmp.Or(given.TestCutoff, stored.TestCutoff)
	stored.Dir, err = startFolder(dir, setup)
	return stored, err
}

// startFolder finds the folder at which a study's relative paths start: where it lies
// as seen from the study, since both may have been moved, or else where it was.
func startFolder(dir string, setup *study.Setup) (string, error) {
	first := setup.Settings.Paths[0]
	moved, err := filepath.Abs(filepath.Join(dir, setup.RelativeDir))
	switch {
	case err != nil || !filepath.IsAbs(first) && Exists(filepath.Join(moved, first)):
		return moved, err
	case Exists(setup.Dir):
		return setup.Dir, nil
	case filepath.IsAbs(first):
		return "", nil
	}
	return "", input.Errorf(dir, 0, "the study was started in %s, which is gone; give the same `racetune %s` command with --out %s where the instances are now",
		setup.Dir, setup.Verb(), shellquote.Join(dir))
}

// Exists reports whether a name is taken, if only by a broken link.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
