package evaluate

import (
	"path/filepath"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/table"
)

// Training returns the instances that a table was tuned on. If it does not list them, its study may know.
func Training(t *table.Table, notef problem.Notef) (table.Digests, error) {
	if t.TrainedOn != nil || t.Runs.Tuning == 0 {
		return t.TrainedOn, nil
	}
	dir := filepath.Dir(t.Source)
	if filepath.Base(t.Source) != table.FileName || !study.Exists(dir) {
		notef("note: %s does not list its training instances; any that are among these bias the verdict", t.Source)
		return nil, nil
	}
	s, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	setup, err := s.Setup()
	if err != nil || setup == nil {
		return nil, err
	}
	return TrainingOf(setup), nil
}

// TrainingOf returns a study's training instances.
func TrainingOf(setup *study.Setup) table.Digests {
	training := table.Digests{}
	for _, in := range setup.Instances {
		if !in.Test && !in.Unused {
			training.Add(in.Digest)
		}
	}
	return training
}

// Timed reports whether results under a cutoff are known to follow the machine's speed.
// Those can be compared only with others of the same machine and day.
func Timed(p *problem.Problem, cutoff run.Cutoff) bool {
	inSeconds := cutoff.Unit == run.Seconds && !cutoff.IsZero()
	for _, spec := range p.Spec.Programs {
		if p.Goal == objective.Runtime && !spec.RunLength || inSeconds && (spec.Uses("cutoff") || spec.Uses("cutoff_whole")) {
			return true
		}
	}
	return inSeconds && !p.Repeats()
}
