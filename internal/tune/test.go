package tune

import (
	"cmp"
	"context"

	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/study"
	"racetune/internal/table"
)

// judge gives the fixed table its verdicts on the test instances, which have chosen nothing.
func (j *job) judge(ctx context.Context, t *table.Table) error {
	against, ok := j.baseline()
	if len(j.test) == 0 || !ok {
		return j.saveUnchanged(t)
	}
	ours, err := evaluate.Apply(j.Problem, t)
	if err != nil {
		return err
	}
	policies := []evaluate.Policy{ours, against.policy}
	if len(t.Rows) > 1 && len(j.Scenario.Require) == 0 { // no single configuration has been held to the limits
		single, err := j.Space.Parse(j.stage().Single)
		if err != nil {
			return err
		}
		policies = append(policies, evaluate.Everywhere(j.Problem, single))
	}
	front, err := j.frontPolicies(t)
	if err != nil {
		return err
	}
	tables, policies := len(policies), append(policies, front...)
	if j.timedTest() {
		j.forgetPartialBlocks(j.testPlan(j.testSize()), policies)
	}
	stored, most := j.journal.Size(), j.testSize().Runs()
	j.console.Begin("testing", 0)
	m, err := j.testInTime(ctx, j.recorded(study.Test), func(ctx context.Context, runner run.Runner, size evaluate.Size) (*evaluate.Matrix, error) {
		plan := j.testPlan(size)
		plan.Claims, plan.Progress = j.setup.Claims, func(done, total int) { j.console.ShowRuns(done, total*most/size.Runs()) }
		return evaluate.Run(ctx, j.Problem, runner, plan, evaluate.Against(policies...)...)
	})
	j.console.End()
	if err != nil {
		return err
	}
	plan := m.Plan
	if j.Options.Budget.Timed() {
		j.stage().TestInstances, j.stage().TestSeeds = len(plan.Instances), plan.Seeds
	}

	for place, instance := range plan.Instances {
		j.setup.Instances[instance].Ours, j.setup.Instances[instance].Baseline = m.Results[0][place], m.Results[1][place]
	}
	m.Training = j.trainedBefore
	whole := m.Verdict(0, 1)
	if replayed := stored-j.journal.Size() == m.Runs && cmp.Or(t.TestCutoff, t.Cutoff) == plan.Cutoff; replayed && j.stage().Tested && t.Test != nil && t.Test.Instances == whole.Instances {
		return j.saveUnchanged(t)
	}
	t.Runs.Test, t.Baseline, t.Test = m.Runs, against.name, &whole
	if t.TestCutoff = (run.Cutoff{}); plan.Cutoff != t.Cutoff {
		t.TestCutoff = plan.Cutoff
	}
	if tables > 2 {
		t.VersusSingle = new(m.Verdict(0, 2))
	}
	for row, v := range m.RowVerdicts(0, 1, t) {
		v.Seeds, whole.Seeds = j.Scenario.NoInstances, j.Scenario.NoInstances
		t.Rows[row].Test = v
	}
	j.testLimits(t, m, tables)
	j.stage().Tested, t.Looks = true, 0
	for _, stage := range j.setup.Stages {
		if stage.Tested {
			t.Looks++
		}
	}
	return j.save(t)
}
