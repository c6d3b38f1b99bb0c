package tune

import (
	"context"

	"racetune/internal/evaluate"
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
	plan := j.testPlan()
	if j.timedTest() {
		j.forgetPartialBlocks(plan, policies)
	}
	stored := j.journal.Size()
	plan.Claims, plan.Progress = j.setup.Claims, j.console.ShowRuns
	j.console.Begin("testing", 0)
	m, err := evaluate.Run(ctx, j.Problem, j.recorded(study.Test), plan, evaluate.Against(policies...)...)
	j.console.End()
	if err != nil {
		return err
	}

	for place, instance := range plan.Instances {
		j.setup.Instances[instance].Ours, j.setup.Instances[instance].Baseline = m.Results[0][place], m.Results[1][place]
	}
	m.Training = j.trainedBefore
	whole := m.Verdict(0, 1)
	if replayed := stored-j.journal.Size() == m.Runs; replayed && j.stage().Tested && t.Test != nil && t.Test.Instances == whole.Instances {
		return j.saveUnchanged(t)
	}
	t.Runs.Test, t.Baseline, t.Test = m.Runs, against.name, &whole
	if plan.Cutoff != t.Cutoff {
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
