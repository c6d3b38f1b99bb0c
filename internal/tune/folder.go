package tune

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/google/renameio/v2"
	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/internal/table"
)

const defaultFolder = "racetune-out"

// Resume goes on with the study in dir. Of request it takes the budget
// and what only changes the speed.
func Resume(ctx context.Context, dir string, request Request, console *term.Console) (*Outcome, error) {
	setup, err := readSetup(dir)
	if err != nil {
		return nil, err
	}
	if setup == nil {
		return nil, input.Errorf(dir, 0, "this study was stopped before it began; give the same `racetune tune` command again")
	}
	request.Remote.recall(dir, setup)
	stored := setup.Settings
	stored.Budget, stored.Workers, stored.Memory, stored.Out = cmp.Or(request.Budget, stored.Budget), request.Workers, request.Memory, dir
	if stored.Dir, err = startFolder(dir, setup); err != nil {
		return nil, err
	}
	request.Options = stored
	return carryOut(ctx, request, console, true)
}

// startFolder finds the folder at which a study's relative paths start: where it lies
// as seen from the study, since both may have been moved, or else where it was.
func startFolder(dir string, setup *study.Setup) (string, error) {
	first := setup.Settings.Paths[0]
	moved, err := filepath.Abs(filepath.Join(dir, setup.RelativeDir))
	switch {
	case err != nil || !filepath.IsAbs(first) && exists(filepath.Join(moved, first)):
		return moved, err
	case exists(setup.Dir):
		return setup.Dir, nil
	case filepath.IsAbs(first):
		return "", nil
	}
	return "", input.Errorf(dir, 0, "the study was started in %s, which is gone; give the same `racetune tune` command with --out %s where the instances are now", setup.Dir, quote(dir))
}

func readSetup(dir string) (*study.Setup, error) {
	s, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Setup()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func quote(word string) string { return shellquote.Join(word) }

// findFolder settles the study's folder, and returns the setup that it holds, if any.
// It never picks one that holds other work.
func (j *job) findFolder(resuming bool) (*study.Setup, error) {
	if err := j.checkStorable(); err != nil {
		return nil, err
	}
	for n := 1; ; n++ {
		j.dir = cmp.Or(j.Options.Out, defaultFolder)
		if n > 1 {
			j.dir = fmt.Sprintf("%s-%d", defaultFolder, n)
		}
		previous, err := j.inspect(resuming)
		if err == nil || j.Options.Out != "" || !input.IsBad(err) {
			return previous, err
		}
	}
}

// checkStorable refuses a path that the study would store as another, so that resume could not find it.
func (j *job) checkStorable() error {
	o := j.request.Options
	here, _ := filepath.Abs(o.Dir) // a fault shows when it is stored
	for _, path := range slices.Concat(o.Paths, o.Test, o.Depends, o.Holdout.Folders, []string{here, o.Features, o.BestKnown, o.Start, o.Classes}) {
		if !utf8.ValidString(path) {
			return input.Usagef("the path %q is not UTF-8, so a study cannot keep it; rename it, or give a symbolic link to it", path)
		}
	}
	return nil
}

func (j *job) inspect(resuming bool) (*study.Setup, error) {
	if info, err := os.Stat(j.dir); err == nil && !info.IsDir() {
		return nil, input.Errorf(j.dir, 0, "this is a file; give --out a folder")
	}
	if !study.Exists(j.dir) {
		if exists(j.tablePath()) || exists(j.reportPath()) {
			return nil, input.Errorf(j.dir, 0, "this holds a table or a report that would be overwritten; give --out another folder")
		}
		return nil, nil
	}
	previous, err := readSetup(j.dir)
	if err != nil || previous == nil || resuming {
		return previous, err
	}
	useless := !slices.ContainsFunc(previous.Stages, func(s study.Stage) bool { return !s.Abandoned })
	if useless || previous.Settings.Command() == j.settings().Command() {
		return previous, nil
	}
	return nil, input.Errorf(j.dir, 0, "this holds the study of another command:\n  %s\nGo on with `racetune resume %s`, which takes a larger --budget, or give --out another folder",
		previous.Settings.Command(), quote(j.dir))
}

// settings are the options as they were given, to be stored.
func (j *job) settings() scenario.Options {
	given := j.request.Options
	given.Paths = slices.Clone(given.Paths)
	for i, path := range given.Paths {
		given.Paths[i] = filepath.Clean(path)
	}
	return given
}

func (j *job) openStudy() (err error) {
	if study.Exists(j.dir) {
		j.study, err = study.Open(j.dir)
	} else {
		j.study, err = study.Create(j.dir)
	}
	return err
}

func (j *job) tablePath() string  { return filepath.Join(j.dir, table.FileName) }
func (j *job) reportPath() string { return filepath.Join(j.dir, "report.html") }

func (j *job) storedTable() (*table.Table, error) {
	text, err := j.study.Table()
	if err != nil {
		return nil, err
	}
	return table.Parse(filepath.Join(j.dir, study.FileName), string(text))
}

// save stores a table in the study and beside it, and then the setup that goes with it.
func (j *job) save(t *table.Table) error {
	t.TrainedOn = t.TrainedOn.Union(j.trainedBefore).Union(evaluate.TrainingOf(j.setup))
	text, err := t.YAML()
	if err != nil {
		return err
	}
	return j.saveText(t, text)
}

// saveUnchanged is save for the study's own table, which stays as it was written.
func (j *job) saveUnchanged(t *table.Table) error {
	text, err := j.study.Table()
	if err != nil {
		return err
	}
	return j.saveText(t, text)
}

func (j *job) saveText(t *table.Table, text []byte) error {
	if err := j.keepEdits(); err != nil {
		return err
	}
	if err := j.study.SaveTable(text); err != nil {
		return err
	}
	j.setup.Written = []string{j.onDisk(), digestOf(text)}
	for i := range j.Instances {
		j.setup.Instances[i].Row = evaluate.Row(j.Problem, t, i)
	}
	if err := j.study.SaveSetup(j.setup); err != nil {
		return err
	}
	if err := renameio.WriteFile(j.tablePath(), text, 0o666); err != nil {
		return fmt.Errorf("cannot write %s: %w; make room or allow writing, then resume", j.tablePath(), err)
	}
	return nil
}

// onDisk is the digest of table.yaml, or "" if there is none.
func (j *job) onDisk() string {
	text, err := os.ReadFile(j.tablePath())
	if err != nil {
		return ""
	}
	return digestOf(text)
}

// keepEdits moves a table.yaml that the user has changed out of the way.
func (j *job) keepEdits() error {
	if now := j.onDisk(); now == "" || slices.Contains(j.setup.Written, now) {
		return nil
	}
	kept := filepath.Join(j.dir, "table-edited.yaml")
	for n := 2; exists(kept); n++ {
		kept = filepath.Join(j.dir, fmt.Sprintf("table-edited-%d.yaml", n))
	}
	j.console.Notef("note: %s was edited, and is kept as %s", j.tablePath(), kept)
	return os.Rename(j.tablePath(), kept)
}

func digestOf(text []byte) string { return run.Digest(string(text)) }
