package tune

import (
	"cmp"
	"fmt"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
)

// A target without instances is tested on one seed for so many tuning runs, within these bounds.
const runsPerTestSeed, fewestTestSeeds, mostTestSeeds = 10, 20, 100

// holdOutSeeds gives a target without instances its test. There the seed is the unit
// of evidence, so each fresh one is a test instance of its own, with a single run.
func (j *job) holdOutSeeds() (err error) {
	o := &j.Options
	if !j.Scenario.NoInstances || o.Holdout.Given && o.Holdout.Share == 0 {
		return nil
	}
	seeds := min(max(o.Budget.Runs/runsPerTestSeed, fewestTestSeeds), mostTestSeeds)
	if j.Scenario.Deterministic {
		seeds = verdict.FewestInstances
	}
	for n := 1; n <= cmp.Or(o.TestSeeds, seeds) && err == nil; n++ {
		in := run.Instance{Name: fmt.Sprint("fresh seed ", n), Info: fmt.Sprint(n)}
		in.Digest, err = target.Identify(in)
		j.Instances, j.Spec.Instances = append(j.Instances, problem.Instance{Instance: in, Test: true}), append(j.Spec.Instances, in)
	}
	o.Holdout, o.TestSeeds = scenario.Holdout{}, 1
	return err
}
