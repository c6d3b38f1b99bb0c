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
		return j.save(t)
	}
	ours, err := evaluate.Apply(j.Problem, t)
	if err != nil {
		return err
	}
	policies := []evaluate.Policy{ours, against.policy}
	if len(t.Rows) > 1 {
		single, err := j.Space.Parse(j.stage().Single)
		if err != nil {
			return err
		}
		policies = append(policies, evaluate.Everywhere(j.Problem, single))
	}
	plan := evaluate.NewPlan(j.Problem, "test", j.test, evaluate.TestSeeds(j.Problem, len(j.test)), j.Options.TestCutoff)
	plan.Progress = j.console.ShowRuns
	j.console.Begin("testing", 0)
	m, err := evaluate.Run(ctx, j.Problem, j.recorded(study.Test), plan, evaluate.Against(policies...)...)
	j.console.End()
	if err != nil {
		return err
	}

	t.Runs.Test, t.Baseline, t.Test = m.Runs, against.name, new(m.Verdict(0, 1))
	if plan.Cutoff != t.Cutoff {
		t.TestCutoff = plan.Cutoff
	}
	if len(policies) > 2 {
		t.VersusSingle = new(m.Verdict(0, 2))
	}
	for row, v := range m.RowVerdicts(0, 1, t) {
		t.Rows[row].Test = v
	}
	for place, instance := range j.test {
		j.setup.Instances[instance].Ours, j.setup.Instances[instance].Baseline = m.Results[0][place], m.Results[1][place]
	}
	j.stage().Tested, t.Looks = true, 0
	for _, stage := range j.setup.Stages {
		if stage.Tested {
			t.Looks++
		}
	}
	return j.save(t)
}
