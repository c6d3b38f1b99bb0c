package job

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"racetune/internal/input"
	"racetune/internal/study"
	"racetune/internal/target"
	"racetune/internal/term"
	"racetune/internal/version"
	"racetune/solvers"
	"racetune/tuner"
)

func (j *job) stage() *study.Stage { return &j.setup.Stages[len(j.setup.Stages)-1] }

// enterStage decides how the study goes on. If nothing has changed and the runs
// repeat, the last stage is replayed from its stored results. Otherwise a new
// stage takes the runs that still hold as evidence.
func (j *job) enterStage() error {
	previous, err := j.study.Setup()
	if err != nil {
		return err
	}
	if j.setup, err = j.describeSetup(); err != nil {
		return err
	}
	next := study.Stage{Racetune: version.String(), Budget: j.Options.Budget.Runs}
	if next.Plan, err = j.planDigest(); err != nil {
		return err
	}
	goOn := false
	if previous != nil {
		j.setup.Stages, j.setup.Written, j.setup.Start = previous.Stages, previous.Written, previous.Start
		last := j.stage()
		replays := last.Racetune == next.Racetune && j.Repeats() && !j.Options.Budget.Timed()
		goOn = last.Plan == next.Plan && !last.Abandoned && (last.Tuned || replays)
	}
	if !goOn {
		j.setup.Stages = append(j.setup.Stages, next)
	}
	if err := j.readRuns(); err != nil {
		return err
	}
	if runs := j.Options.Budget.Runs; !goOn && runs > 0 && runs < len(j.prior) && runs != previous.Stages[len(previous.Stages)-1].Budget {
		return input.Usagef("the study has made %d tuning runs already, and the budget counts them; give a larger --budget", len(j.prior))
	}
	return j.study.SaveSetup(j.setup)
}

// readRuns sorts the stored runs into evidence, answers for the replay, and those that no longer hold.
func (j *job) readRuns() error {
	j.journal = &journal{stored: map[runKey][]tuner.Result{}}
	m, current := j.newMatcher(), len(j.setup.Stages)-1
	place, kept, dropped := -1, 0, 0
	for stored, err := range j.study.Runs() {
		if err != nil {
			return err
		}
		place++
		abandoned := stored.Stage < current && j.setup.Stages[stored.Stage].Abandoned
		if !abandoned && (stored.Stage == current || stored.Phase == study.Test) {
			j.journal.add(stored)
		}
		run, holds := m.evidence(stored)
		switch {
		case stored.Phase == study.Test:
		case stored.Stage == current:
			kept++
		case holds && !abandoned:
			j.prior = append(j.prior, run)
			kept++
		default:
			j.setup.Stale = append(j.setup.Stale, place)
			dropped++
		}
	}
	if kept > 0 {
		j.console.Notef("Going on with the study in %s, which has %s.", j.dir, term.Count(kept, "tuning run"))
	}
	if dropped > 0 {
		j.console.Notef("note: %s will not be used: the solver, the space or the instance has changed since, or nearly all failed", term.Count(dropped, "stored run"))
	}
	return nil
}

// planDigest covers all that decides which trials the tuner asks for.
func (j *job) planDigest() (string, error) {
	spaceText, err := json.Marshal(j.Space)
	if err != nil {
		return "", err
	}
	o := j.Options
	parts := []string{string(spaceText), fmt.Sprint(j.digests, solvers.TickVersion, j.Objective(o.Cutoff), j.Spec.Maximise, j.Scenario.Deterministic, j.capping()),
		fmt.Sprint(o.Cutoff, o.Budget, o.MaxRows, o.Strategy, o.Window, o.Seed, o.Classes, j.classes.of, j.Scenario.Start)}
	for _, family := range o.Families {
		if p := j.Spec.Programs[family]; p != nil {
			parts = append(parts, fmt.Sprint(p.Switches))
		}
	}
	for _, row := range j.classes.rows {
		parts = append(parts, row.Name, row.When.String())
	}
	for _, i := range j.train {
		in := j.Instances[i]
		parts = append(parts, in.Digest, fmt.Sprint(in.Features, j.BestKnown(i)))
		for _, r := range j.rivals {
			parts = append(parts, r.policy[i].Key())
		}
	}
	return target.Digest(parts...), nil
}

func (j *job) describeSetup() (*study.Setup, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(j.dir)
	if err != nil {
		return nil, err
	}
	setup := &study.Setup{
		Paths: cleaned(j.request.Paths), Flags: j.request.Words(), Dir: here,
		Space: j.Space, Programs: j.Spec.Programs, Goal: j.Goal, Penalty: j.Penalty, Maximise: j.Spec.Maximise,
		Cutoff: j.Options.Cutoff, TestCutoff: j.Options.TestCutoff,
	}
	for i, in := range j.Instances {
		_, test := slices.BinarySearch(j.test, i)
		_, train := slices.BinarySearch(j.train, i)
		stored := study.Instance{Name: in.Name, Digest: in.Digest, Features: in.Features, Test: test, Unused: !test && !train}
		if in.HasBest {
			stored.BestKnown = new(j.BestKnown(i))
		}
		setup.Instances = append(setup.Instances, stored)
	}
	setup.RelativeDir, err = filepath.Rel(dir, here)
	return setup, err
}
