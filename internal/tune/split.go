package tune

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/table"
)

const (
	defaultHoldout = 0.3
	// With fewer different instances, all are needed for tuning.
	fewestToSplit = 6
	// An interval needs two instances.
	fewestTested = 2
)

// sides says for each digest whether it is of a test instance. Going by digest keeps copies together.
type sides map[string]bool

// split sets the test instances aside. An instance keeps the side that it had in
// this study, and in the one that it starts from.
func (j *job) split(previous *study.Setup) error {
	settled := sides{}
	if j.warm != nil {
		settled.inherit(j.Instances, j.warm.setup)
	}
	if previous != nil && slices.ContainsFunc(previous.Stages, func(s study.Stage) bool { return !s.Abandoned }) {
		settled.inherit(j.Instances, previous)
	}
	if err := j.recallTraining(previous); err != nil {
		return err
	}
	holdout := j.Options.Holdout
	named := func(in problem.Instance) bool { return in.Test }
	switch {
	case holdout.Folders != nil:
		if err := j.checkFolders(holdout.Folders); err != nil {
			return err
		}
		j.takeNamed(settled, func(in problem.Instance) bool {
			return slices.ContainsFunc(holdout.Folders, func(folder string) bool { return j.liesIn(in, folder) })
		})
	case holdout.Given:
		j.draw(settled, holdout.Share)
	case j.Foreign() || slices.ContainsFunc(j.Instances, named):
		j.takeNamed(settled, named)
	default:
		j.draw(settled, defaultHoldout)
	}
	if len(j.train) == 0 {
		return input.Usagef("every instance is held out for the test; leave some for tuning")
	}
	return nil
}

// recallTraining finds the instances that have chosen the start, or the study's earlier tables.
func (j *job) recallTraining(previous *study.Setup) error {
	if j.Options.Start != "" {
		start, err := table.Open(j.Options.PathOrName(j.Options.Start))
		if err != nil {
			return err
		}
		if j.trainedBefore, err = evaluate.Training(start, j.console.Notef); err != nil {
			return err
		}
	}
	if previous != nil && slices.ContainsFunc(previous.Stages, func(s study.Stage) bool { return !s.Abandoned }) {
		j.trainedBefore = j.trainedBefore.Union(evaluate.TrainingOf(previous))
	}
	return nil
}

func (s sides) inherit(instances []problem.Instance, setup *study.Setup) {
	byName := map[string]bool{}
	for _, in := range setup.Instances {
		if !in.Unused {
			s[in.Digest], byName[in.Name] = in.Test, in.Test
		}
	}
	for _, in := range instances {
		_, known := s[in.Digest]
		if test, edited := byName[in.Name]; edited && !known {
			s[in.Digest] = test
		}
	}
}

func (j *job) liesIn(in problem.Instance, folder string) bool {
	if absolute, err := filepath.Abs(j.Options.Path(folder)); err == nil && strings.HasPrefix(in.Folder()+"/", absolute+"/") {
		return true
	}
	return strings.Contains("/"+filepath.Dir(in.Name)+"/", "/"+filepath.Clean(folder)+"/")
}

func (j *job) checkFolders(folders []string) error {
	var known []string
	for _, in := range j.Instances {
		known = append(known, filepath.Base(in.Folder()))
	}
	for _, folder := range folders {
		if !slices.ContainsFunc(j.Instances, func(in problem.Instance) bool { return j.liesIn(in, folder) }) {
			return input.Usagef("--holdout: no instance lies in a folder %q%s", folder, input.Suggest(folder, slices.Compact(known)))
		}
	}
	return nil
}

// takeNamed follows the user's choice of test instances, and leaves out what would cross the line.
func (j *job) takeNamed(settled sides, isTest func(problem.Instance) bool) {
	for _, in := range j.Instances {
		if _, known := settled[in.Digest]; !known && !isTest(in) {
			settled[in.Digest] = false
		}
	}
	var leftOut []string
	for i, in := range j.Instances {
		side, known := settled[in.Digest]
		switch {
		case known && side != isTest(in):
			leftOut = append(leftOut, in.Name)
		case isTest(in):
			j.test = append(j.test, i)
		default:
			j.train = append(j.train, i)
		}
	}
	if len(leftOut) > 0 {
		j.console.Notef("note: no instance can serve both tuning and the test, so these copies are left out: %s", term.Some(leftOut))
	}
}

// draw holds out a share of each folder, by content, so that names, order and the seed do not matter.
// It passes over the training instances of the start, if enough others are left for a verdict.
func (j *job) draw(settled sides, share float64) {
	type lot struct{ folder, ticket, digest string }
	var lots []lot
	unseen := 0
	sizes, distinct := map[string]int{}, map[string]bool{}
	for _, in := range j.Instances {
		if _, known := settled[in.Digest]; !known && !distinct[in.Digest] {
			lots = append(lots, lot{in.Folder(), run.Digest("split", "1", in.Digest), in.Digest})
			if !j.trainedBefore.Has(in.Digest) {
				unseen++
			}
			sizes[in.Folder()]++
		}
		distinct[in.Digest] = true
	}
	if total := len(distinct); share > 0 && (total < fewestToSplit || math.Round(share*float64(total)) < fewestTested) {
		j.console.Notef("note: too few different instances (%d) to hold some out, so the table will be untested", total)
		share = 0
	}
	enough := unseen >= min(verdict.FewestInstances, int(math.Round(share*float64(len(lots)))))
	for i, l := range lots {
		if enough && j.trainedBefore.Has(l.digest) {
			lots[i].ticket = "" // comes first in its folder, and leaves its share to the others
		}
	}
	slices.SortFunc(lots, func(a, b lot) int { return cmp.Or(cmp.Compare(a.folder, b.folder), cmp.Compare(a.ticket, b.ticket)) })
	owed, left := 0.5, len(lots)
	for _, l := range lots {
		owed += share
		// A folder that is a class, and the job as a whole, keep an instance to tune on.
		if last := left == 1 || sizes[l.folder] == 1 && j.Options.Classes == "folders"; owed >= 1-1e-9 && !last && l.ticket != "" {
			settled[l.digest] = true
			owed, left = owed-1, left-1
			sizes[l.folder]--
		}
	}
	for i, in := range j.Instances {
		if settled[in.Digest] {
			j.test = append(j.test, i)
		} else {
			j.train = append(j.train, i)
		}
	}
}
