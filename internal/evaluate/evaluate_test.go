package evaluate

import (
	"context"
	"math"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/scenario/problem"
	"racetune/space"
)

// toy has four instances, of which the last two are copies, and a policy for each value of x.
func toy(t *testing.T) (*problem.Problem, []Policy) {
	s, err := space.New([]space.Param{{Name: "x", Kind: space.Integer, High: 9}})
	if err != nil {
		t.Fatal(err)
	}
	p := &problem.Problem{Spec: &target.Spec{}}
	for _, digest := range []string{"a", "b", "c", "c"} {
		p.Instances = append(p.Instances, problem.Instance{Instance: run.Instance{Digest: digest}})
	}
	var policies []Policy
	for x := range 5 {
		config, err := s.Parse([]space.Setting{{Name: "x", Value: strconv.Itoa(x)}})
		if err != nil {
			t.Fatal(err)
		}
		policies = append(policies, Everywhere(p, config))
	}
	return p, policies
}

func costing(cost func(run.Request) float64) run.Runner {
	return run.Func(func(_ context.Context, r run.Request) (objective.Result, error) {
		return objective.Result{Value: cost(r)}, nil
	})
}

func TestEntrantsMeetOnTheSameSeedsAndShareWhatTheyAgreeOn(t *testing.T) {
	p, policies := toy(t)
	mixed := slices.Concat(policies[0][:1], policies[1][1:])
	runner := costing(func(r run.Request) float64 { return float64(r.Seed) * (1 + r.Config.Float("x")) })
	m, err := Run(t.Context(), p, runner, NewPlan(p, "", []int{0, 1, 2, 3}, 3, run.Cutoff{}), Entrants(policies[0], mixed)...)
	if err != nil {
		t.Fatal(err)
	}
	if v := m.Verdict(0, 1); m.Runs != 21 || v.Instances != 3 || v.Ties != 1 || math.Abs(v.Gain-1.0/3) > 1e-12 {
		t.Errorf("%d runs gave %+v", m.Runs, v)
	}
}

func TestTwoBuildsTakeTurns(t *testing.T) {
	p, policies := toy(t)
	var order []float64
	build := func(name float64) run.Runner {
		return costing(func(run.Request) float64 {
			order = append(order, name)
			return name
		})
	}
	plan := NewPlan(p, "", []int{0, 1}, 10, run.Cutoff{})
	plan.InTurns = 1
	m, err := Run(t.Context(), p, build(1), plan, Entrant{Policy: policies[0]}, Entrant{Policy: policies[0], Build: build(2)})
	if err != nil || m.Verdict(0, 1).Gain != 0.5 {
		t.Fatalf("got %+v, %v", m, err)
	}
	first := map[float64]int{}
	for pair := range slices.Chunk(order, 2) {
		if first[pair[0]]++; pair[0] == pair[1] {
			t.Fatalf("the order is %v", order)
		}
	}
	if first[1] == 0 || first[2] == 0 {
		t.Errorf("one build always goes first: %v", order)
	}
}

// Policy 1 wins three instances of four, but by little, and loses the other by much.
func TestBestGoesByTheObjectiveAndNotByRank(t *testing.T) {
	p, policies := toy(t)
	var runs atomic.Int64
	runner := costing(func(r run.Request) float64 {
		runs.Add(1)
		switch x := r.Config.Float("x"); {
		case x == 1 && r.Instance > 0:
			return 99
		case x == 3:
			return 100
		}
		return 200
	})
	if best, err := Best(t.Context(), p, runner, policies, []int{0, 1, 2, 3}, 0, 40); err != nil || best != 3 || runs.Load() > 40 {
		t.Errorf("got policy %d after %d runs, %v", best, runs.Load(), err)
	}
}

func TestBestKeepsTheFirstPolicyAgainstOneLuckyRun(t *testing.T) {
	p, policies := toy(t)
	runner := costing(func(r run.Request) float64 {
		switch x := r.Config.Float("x"); {
		case x == policies[0][0].Float("x"):
			return 100
		case x == 3 && r.Instance == 0:
			return 99
		}
		return 101 + r.Config.Float("x")
	})
	for _, allowed := range []int{len(policies), 3 * len(policies), 40} {
		if best, err := Best(t.Context(), p, runner, policies, []int{0, 1, 2, 3}, 0, allowed); err != nil || best != 0 {
			t.Errorf("got policy %d from %d runs, %v", best, allowed, err)
		}
	}
}
