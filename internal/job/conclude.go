package job

import (
	"slices"

	"racetune/internal/failures"
	"racetune/internal/problem"
	"racetune/internal/report"
	"racetune/internal/study"
	"racetune/internal/target"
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
	for run, err := range j.study.CurrentRuns(j.setup) {
		if err != nil {
			return err
		}
		if run.Phase == study.Tuning || run.Stage == len(j.setup.Stages)-1 {
			stored, runs = append(stored, run), append(runs, failures.Run{Settings: run.Config, Instance: run.Instance, Result: run.Result})
		}
	}
	failures.Print(j.console, failures.Find(runs), func(i int) string {
		run := stored[i]
		config, err := j.Spec.Space.Parse(run.Config)
		instance := slices.IndexFunc(j.Instances, func(in problem.Instance) bool { return in.Digest == run.InstanceDigest })
		if err != nil || instance < 0 {
			return ""
		}
		return j.shellLine(target.Request{ID: run.Trial, Config: config, Instance: instance, Seed: run.Seed, Cutoff: run.Cutoff, Cap: run.Cap})
	})
	return nil
}
