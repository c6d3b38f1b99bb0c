package tune

import (
	"fmt"
	"io"
	"slices"
	"testing"
	"time"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/target"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/space"
)

func splitJob(t *testing.T, instances int, options scenario.Options) *job {
	j := &job{Problem: &problem.Problem{Options: options, Spec: &target.Spec{}}, console: term.NewConsole(io.Discard)}
	for i := range instances {
		in := run.Instance{Name: fmt.Sprint(i), Digest: run.Digest(fmt.Sprint(i))}
		j.Instances, j.Spec.Instances = append(j.Instances, problem.Instance{Instance: in}), append(j.Spec.Instances, in)
	}
	if err := j.split(nil); err != nil {
		t.Fatal(err)
	}
	return j
}

func TestTheSeedDoesNotMoveTheSplit(t *testing.T) {
	a := splitJob(t, 40, scenario.Options{Seed: scenario.Seed{Given: true, Value: 1}})
	b := splitJob(t, 40, scenario.Options{Seed: scenario.Seed{Given: true, Value: 2}})
	if len(a.test) != 12 || !slices.Equal(a.test, b.test) {
		t.Errorf("held out %v and %v", a.test, b.test)
	}
}

func TestTheTestFollowsTheBudget(t *testing.T) {
	for _, c := range []struct{ instances, budget, seeds, wantInstances, wantSeeds int }{
		{20, 100, 0, 6, 5},
		{400, 100, 0, 120, 2},
		{1000, 100, 0, 250, 1},
		{1000, 2000, 0, 300, 3},
		{1000, 100, 4, 300, 4},
	} {
		j := splitJob(t, c.instances, scenario.Options{Budget: scenario.Budget{Runs: c.budget}, TestSeeds: c.seeds})
		plan := j.testPlan(j.testSize())
		if different := len(slices.Compact(plan.Instances)); different != c.wantInstances || plan.Seeds != c.wantSeeds {
			t.Errorf("%+v: got %d instances with %d seeds", c, different, plan.Seeds)
		}
	}
}

func TestABlockThatWasCutShortIsRunAgain(t *testing.T) {
	s, err := space.New([]space.Param{{Name: "x", Kind: space.Categorical, Values: []string{"a", "b"}}})
	if err != nil {
		t.Fatal(err)
	}
	j := splitJob(t, 6, scenario.Options{TestSeeds: 1})
	j.Spec.Programs, j.journal = map[string]*program.Spec{"": {}}, session.NewJournal(nil, j.Spec, nil)
	for _, in := range j.Instances {
		j.Spec.Instances = append(j.Spec.Instances, in.Instance)
	}
	plan := j.testPlan(j.testSize())
	var policies []evaluate.Policy
	store := func(side, place int, value float64) session.Key {
		instance := plan.Instances[place]
		config := policies[side][instance]
		r := study.Run{Phase: study.Test, Target: j.Spec.Identity(nil, config, instance), Config: config.Settings(),
			InstanceDigest: j.Instances[instance].Digest, Seed: plan.Seed(place, 0), Result: objective.Result{Value: value}}
		j.journal.Add(r)
		return session.KeyOf(r)
	}
	for _, value := range []string{"a", "b"} {
		config, err := s.Parse([]space.Setting{{Name: "x", Value: value}})
		if err != nil {
			t.Fatal(err)
		}
		policies = append(policies, evaluate.Everywhere(j.Problem, config))
	}
	lone, repeated := store(0, 0, 1), store(0, 1, 1)
	store(0, 1, 2)
	store(1, 1, 2)
	j.forgetPartialBlocks(plan, policies)
	if _, kept := j.journal.Take(lone); kept {
		t.Error("a run without its partner was kept")
	}
	if r, _ := j.journal.Take(repeated); r.Value != 2 {
		t.Errorf("got %v, not the run that was made beside its partner", r.Value)
	}
}

func TestTheTestOfLongRunsFollowsTheBudget(t *testing.T) {
	long := run.Cutoff{Amount: 300, Unit: run.Seconds}
	for budget, want := range map[scenario.Budget]int{{TargetTime: 8 * time.Hour}: 48, {Runs: 100}: 100, {Runs: 10}: 2 * leastTestBlocks} {
		j := splitJob(t, 400, scenario.Options{Budget: budget, Cutoff: long, TestCutoff: long})
		if got := j.testSize().Runs(); got != want {
			t.Errorf("%v: %d test runs, want %d", budget, got, want)
		}
	}
}
