package tune

import (
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/base/version"
	"racetune/internal/scenario"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/tuner"
)

func (j *job) stage() *study.Stage { return &j.setup.Stages[len(j.setup.Stages)-1] }

func (j *job) enterStage() error {
	if err := j.chooseStage(); err != nil {
		return err
	}
	return j.study.SaveSetup(j.setup)
}

// chooseStage decides how the study goes on. A finished stage stays as it is, and an unfinished one is
// replayed from its stored results, unless something has changed. Then a new stage starts from the
// study's table, and takes the runs that still hold as evidence.
func (j *job) chooseStage() error {
	previous, err := j.study.Setup()
	if err != nil {
		return err
	}
	if j.setup, err = j.describeSetup(); err != nil {
		return err
	}
	next := study.Stage{Search: tuner.Version, Racetune: version.String(), Budget: j.Options.Budget}
	if next.Plan, err = j.planDigest(); err != nil {
		return err
	}
	goOn := false
	if previous != nil {
		j.setup.Stages, j.setup.Written, j.setup.Start = previous.Stages, previous.Written, previous.Start
		j.setup.Void, j.setup.Claims = previous.Void, previous.Claims
		if goOn, err = j.continues(previous, next); err != nil {
			return err
		}
	}
	if goOn {
		j.stage().Plan = next.Plan
	} else {
		incumbent, err := j.study.Table()
		if err != nil {
			return err
		}
		next.Incumbent = string(incumbent)
		j.setup.Stages = append(j.setup.Stages, next)
	}
	if err := j.readRuns(); err != nil {
		return err
	}
	if previous == nil {
		return nil
	}
	return j.checkBudget(previous)
}

// continues reports whether the last stage is what next would be.
func (j *job) continues(previous *study.Setup, next study.Stage) (bool, error) {
	last := j.stage()
	switch {
	case last.Abandoned:
		return false, nil
	case !last.Tuned:
		return last.Plan == next.Plan && last.Budget == next.Budget && last.Search == next.Search && j.Repeats() && !next.Budget.Timed(), nil
	case next.Budget.Exceeds(last.Budget):
		return false, nil
	case last.Plan == "":
		return j.unchangedSince(previous)
	}
	return last.Plan == next.Plan, nil
}

// unchangedSince is for a stage without a plan. It compares what the study shows of the problem.
func (j *job) unchangedSince(previous *study.Setup) (bool, error) {
	before, err := problemDigest(previous)
	if err != nil {
		return false, err
	}
	if now, err := problemDigest(j.setup); err != nil || now != before || previous.Settings.Budget != j.request.Budget && j.stage().Budget == (scenario.Budget{}) {
		return false, err
	}
	m := j.newMatcher()
	for stored, err := range j.study.CurrentRuns(previous) {
		if err != nil || stored.Phase == study.Tuning && m.outdated(stored) {
			return false, err
		}
	}
	return true, nil
}

// checkBudget refuses a new budget below the runs that are made.
func (j *job) checkBudget(previous *study.Setup) error {
	last, runs := previous.Stages[len(previous.Stages)-1], j.Options.Budget.Runs
	if runs > 0 && runs < j.kept && runs != last.Budget.Runs {
		return input.Usagef("the study has made %d tuning runs already, and the budget counts them; give a larger --budget", j.kept)
	}
	return nil
}

// readRuns sorts the stored runs into evidence, answers for the replay, and those that no longer hold.
func (j *job) readRuns() error {
	j.journal = session.NewJournal(j.study, j.Spec, j.digests)
	j.prior = nil
	m, current := j.newMatcher(), len(j.setup.Stages)-1
	place, kept, dropped := -1, 0, 0
	for stored, err := range j.study.Runs() {
		if err != nil {
			return err
		}
		place++
		_, void := slices.BinarySearch(j.setup.Void, place)
		abandoned := void || stored.Stage < current && j.setup.Stages[stored.Stage].Abandoned
		if !abandoned && stored.Stage == current {
			j.journal.Add(stored)
		}
		r, holds := m.evidence(stored)
		switch {
		case void:
			j.setup.Stale = append(j.setup.Stale, place)
		case stored.Phase != study.Tuning:
		case stored.Stage == current:
			kept++
		case holds && !abandoned:
			j.prior = append(j.prior, r)
			kept++
		default:
			j.setup.Stale = append(j.setup.Stale, place)
			dropped++
		}
	}
	if j.kept = kept; kept > 0 {
		j.console.Notef("Going on with the study in %s, which has %s.", j.dir, term.Count(kept, "tuning run"))
	}
	if dropped > 0 {
		j.console.Notef("note: %s will not be used: the solver, the space or the instance has changed since, or nearly all failed", term.Count(dropped, "stored run"))
	}
	return nil
}

func (j *job) describeSetup() (*study.Setup, error) {
	setup, err := session.Describe(j.Problem, j.request.Options, j.dir)
	if err != nil {
		return nil, err
	}
	for i := range setup.Instances {
		_, test := slices.BinarySearch(j.test, i)
		_, train := slices.BinarySearch(j.train, i)
		setup.Instances[i].Test, setup.Instances[i].Unused = test, !test && !train
	}
	return setup, nil
}
