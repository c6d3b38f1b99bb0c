package job

import (
	"context"
	"fmt"

	"racetune/internal/problem"
	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/internal/term"
)

// judge gives the fixed table its verdicts on the test instances, which have chosen nothing.
func (j *job) judge(ctx context.Context, t *table.Table) error {
	against, ok := j.rival()
	if len(j.test) == 0 || !ok {
		return j.save(t)
	}
	ours, err := j.Apply(t)
	if err != nil {
		return err
	}
	policies := []problem.Policy{ours, against.policy}
	if len(t.Rows) > 1 {
		single, err := j.Space.Parse(j.stage().Single)
		if err != nil {
			return err
		}
		policies = append(policies, j.Everywhere(single))
	}
	trial := problem.Trial{Instances: j.test, Seeds: j.Seeds(len(j.test)), Cutoff: j.Options.TestCutoff, Salt: "test", Progress: counter(j.console)}
	j.console.Begin("testing", 0)
	results, runs, err := j.Evaluate(ctx, j.recorded(study.Test), trial, policies...)
	j.console.End()
	if err != nil {
		return err
	}

	t.Runs.Test, t.Rival = runs, against.name
	if trial.Cutoff != t.Cutoff {
		t.TestCutoff = trial.Cutoff
	}
	t.Test = new(j.Judge(trial, results[0], results[1], nil))
	if len(results) > 2 {
		t.VersusSingle = new(j.Judge(trial, results[0], results[2], nil))
	}
	for row := range t.Rows {
		t.Rows[row].Test = j.Judge(trial, results[0], results[1], func(instance int) bool { return j.Row(t, instance) == row })
	}
	for place, instance := range j.test {
		j.setup.Instances[instance].Ours, j.setup.Instances[instance].Rival = results[0][place], results[1][place]
	}
	j.stage().Tested, t.Looks = true, 0
	for _, stage := range j.setup.Stages {
		if stage.Tested {
			t.Looks++
		}
	}
	return j.save(t)
}

// counter shows the progress of a trial.
func counter(console *term.Console) func(done, total int) {
	return func(done, total int) {
		console.Show(float64(done)/float64(total), func() (string, string) { return fmt.Sprintf("%d/%d runs", done, total), "" })
	}
}
