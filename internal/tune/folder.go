package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"
	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/internal/table"
)

const defaultFolder = "racetune-out"

// Resume goes on with the study in dir. Of request it takes the budget, the classes,
// the test's cutoff, and what only changes the speed.
func Resume(ctx context.Context, dir string, request Request, console *term.Console) (*Outcome, error) {
	setup, err := session.ReadSetup(dir)
	if err != nil {
		return nil, err
	}
	if setup == nil {
		return nil, input.Errorf(dir, 0, "this study was stopped before it began; give the same `racetune tune` command again")
	}
	request.Remote.Recall(dir, setup)
	if request.Classes, err = fromHere(request.Classes); err != nil {
		return nil, err
	}
	if request.Options, err = session.Recall(dir, setup, request.Options); err != nil {
		return nil, err
	}
	return carryOut(ctx, request, console, true)
}

// fromHere keeps a file of classes from being looked for where the study was started.
func fromHere(classes string) (string, error) {
	if info, err := os.Stat(classes); err != nil || info.IsDir() && !study.Exists(classes) {
		return classes, nil
	}
	return filepath.Abs(classes)
}

// reclassify raises a spent budget for a study that gets other classes, as those need a final race of their own.
func (j *job) reclassify(previous *study.Setup) {
	if previous == nil || len(previous.Stages) == 0 || previous.Settings.Classes == j.request.Classes {
		return
	}
	if last := previous.Stages[len(previous.Stages)-1]; last.Tuned && last.Budget == j.Options.Budget {
		j.Options.Budget = toppedUp(last.Budget)
		j.request.Budget = j.Options.Budget
		j.console.Notef("note: other classes need runs of their own, so the budget grows to %s", j.Options.Budget)
	}
}

// toppedUp adds a quarter to a budget that has been spent.
func toppedUp(b scenario.Budget) scenario.Budget {
	const part = 4
	if b == (scenario.Budget{Deadline: b.Deadline}) { // which starts anew with each command
		return scenario.Budget{Deadline: b.Deadline / part}
	}
	if b.Runs > 0 {
		b.Runs += max(b.Runs/part, fewestRuns)
	}
	b.Wall, b.Ticks, b.TargetTime = b.Wall+b.Wall/part, math.Round(b.Ticks+b.Ticks/part), b.TargetTime+b.TargetTime/part
	return b
}

func quote(word string) string { return shellquote.Join(word) }

// findFolder settles the study's folder, and returns the setup that it holds, if any.
// It never picks one that holds other work.
func (j *job) findFolder(resuming bool) (*study.Setup, error) {
	if err := session.CheckStorable(j.request.Options); err != nil {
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

func (j *job) inspect(resuming bool) (*study.Setup, error) {
	if info, err := os.Stat(j.dir); err == nil && !info.IsDir() {
		return nil, input.Errorf(j.dir, 0, "this is a file; give --out a folder")
	}
	if !study.Exists(j.dir) {
		if session.Exists(j.tablePath()) || session.Exists(j.reportPath()) {
			return nil, input.Errorf(j.dir, 0, "this holds a table or a report that would be overwritten; give --out another folder")
		}
		return nil, nil
	}
	previous, err := session.ReadSetup(j.dir)
	if previous != nil && previous.Bench != nil {
		return nil, input.Errorf(j.dir, 0, "this holds the study of `racetune bench`; give --out another folder")
	}
	if err != nil || previous == nil || resuming {
		return previous, err
	}
	useless := !slices.ContainsFunc(previous.Stages, func(s study.Stage) bool { return !s.Abandoned })
	asked := session.Settings(j.request.Options)
	if j.Options.Out != "" { // the runs hold whatever these are
		asked.Classes, asked.TestCutoff = previous.Settings.Classes, previous.Settings.TestCutoff
	}
	if useless || previous.Settings.Command() == asked.Command() {
		return previous, nil
	}
	return nil, input.Errorf(j.dir, 0, "this holds the study of another command:\n  %s\nGo on with `racetune resume %s`, which takes a larger --budget, or give --out another folder",
		previous.Settings.Command(), quote(j.dir))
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
	against, hasBaseline := j.baseline()
	for i := range j.Instances {
		if j.setup.Instances[i].Row = evaluate.Row(j.Problem, t, i); hasBaseline {
			j.setup.Instances[i].BaselineID = study.ConfigID(against.policy[i].Settings())
		}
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
	for n := 2; session.Exists(kept); n++ {
		kept = filepath.Join(j.dir, fmt.Sprintf("table-edited-%d.yaml", n))
	}
	j.console.Notef("note: %s was edited, and is kept as %s", j.tablePath(), kept)
	return os.Rename(j.tablePath(), kept)
}

func digestOf(text []byte) string { return run.Digest(string(text)) }
