package tune

import (
	"slices"

	"racetune/internal/report"
	"racetune/internal/run"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/failures"
)

// conclude explains the failed runs and writes the report.
func (j *job) conclude() error {
	if err := j.printFailures(); err != nil || j.request.NoReport {
		return err
	}
	if err := report.Write(j.dir); err != nil {
		// The table is safe, and worth printing all the same.
		j.console.Notef("warning: the report was not written: %v; try again with: racetune report %s", err, quote(j.dir))
	}
	return nil
}

func (j *job) printFailures() error {
	if len(j.Spec.Programs) == 0 {
		return nil
	}
	var (
		stored []study.Run
		runs   []failures.Run
	)
	for r, err := range j.study.CurrentRuns(j.setup) {
		if err != nil {
			return err
		}
		if r.Phase == study.Tuning || r.Phase != study.Ablation && r.Stage == len(j.setup.Stages)-1 {
			stored, runs = append(stored, r), append(runs, failures.Run{Settings: r.Config, Instance: r.Instance, Result: r.Result})
		}
	}
	failures.Print(j.console, failures.Find(runs), func(i int) string {
		r := stored[i]
		config, err := j.Spec.Space.Parse(r.Config)
		instance := slices.IndexFunc(j.Instances, func(in problem.Instance) bool { return in.Digest == r.InstanceDigest })
		if err != nil || instance < 0 {
			return ""
		}
		trial := run.Trial{ID: r.Trial, Config: config, Instance: instance, Seed: r.Seed, Cap: r.Cap}
		return j.Spec.ShellLine(run.Request{Trial: trial, Cutoff: r.Cutoff})
	})
	return nil
}
