package ablation

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/space"
)

var trials = flag.Int("trials", 10, "simulated ablations of each world")

// A world has switches x0, x1 and so on, which are all off in the baseline and all on in the winner.
type world struct {
	switches, budget int
	goal             objective.Goal
	noise            float64 // of the logarithm of the cost
	factor           func(on func(int) bool) float64
	forbidden        []string
	require          []objective.Limit // on memory, which x5 lowers from 100 to 10
}

func when(on bool, factor float64) float64 {
	if on {
		return factor
	}
	return 1
}

func (w world) walk(t *testing.T, seed uint64) Row {
	var params []space.Param
	var on []space.Setting
	for i := range w.switches {
		params = append(params, space.Param{Name: fmt.Sprint("x", i), Kind: space.Integer, High: 1, Default: "0"})
		on = append(on, space.Setting{Name: fmt.Sprint("x", i), Value: "1"})
	}
	s, err := space.New(params, w.forbidden...)
	if err != nil {
		t.Fatal(err)
	}
	p := &problem.Problem{Spec: &target.Spec{Space: s}, Goal: w.goal}
	p.Scenario.Require = w.require
	p.Options.Seed.Given, p.Options.Seed.Value = true, seed
	task := Task{Row: table.Row{Name: "all"}, Budget: w.budget}
	for i := range 16 {
		if p.Instances = append(p.Instances, problem.Instance{Instance: run.Instance{Digest: fmt.Sprint(i)}}); i < 10 {
			task.Train = append(task.Train, i)
		} else {
			task.Test = append(task.Test, i)
		}
	}
	baseline, _ := s.Default()
	winner, _ := s.Parse(on)
	task.Baseline, task.Winner = evaluate.Everywhere(p, baseline), evaluate.Everywhere(p, winner)
	var runs atomic.Int64
	row, err := Walk(t.Context(), p, run.Func(func(_ context.Context, r run.Request) (objective.Result, error) {
		runs.Add(1)
		noise := rand.New(rand.NewPCG(r.Seed, run.Seed(r.Config.Key()))).NormFloat64()
		factor := w.factor(func(i int) bool { return r.Config.Int(params[i].Name) == 1 })
		memory := objective.NewMeasures(map[string]float64{"memory": 100 - 90*r.Config.Float("x5")})
		return objective.Result{Value: float64(100+50*r.Instance) * factor * math.Exp(w.noise*noise), Measures: memory}, nil
	}), task)
	if err != nil || row.Runs != int(runs.Load()) || row.Runs > w.budget {
		t.Fatalf("%d runs of %d, reported as %d: %v", runs.Load(), w.budget, row.Runs, err)
	}
	return row
}

func TestTheChangesThatMatterAreFound(t *testing.T) {
	two := func(a, b float64) func(func(int) bool) float64 {
		return func(on func(int) bool) float64 { return when(on(3), a) * when(on(8), b) }
	}
	for name, e := range map[string]struct {
		world
		want []string
	}{
		"two of twelve":      {world{switches: 12, budget: 600, noise: 0.05, factor: two(0.9, 0.93)}, []string{"x3", "x8"}},
		"without noise":      {world{switches: 12, budget: 100, factor: two(0.5, 0.9)}, []string{"x3", "x8"}},
		"long-tailed times":  {world{switches: 40, budget: 2000, goal: objective.Runtime, noise: 0.6, factor: two(0.4, 0.55)}, []string{"x3", "x8"}},
		"only together":      {world{switches: 12, budget: 600, noise: 0.05, factor: func(on func(int) bool) float64 { return when(on(3) != on(8), 1.1) * when(on(3) && on(8), 0.8) }}, []string{"x3", "x8"}},
		"in a forced order":  {world{switches: 12, budget: 600, noise: 0.05, factor: two(0.8, 0.9), forbidden: []string{"x3 == 1 && x8 == 0"}}, []string{"x3", "x8"}},
		"none of them helps": {world{switches: 12, budget: 600, noise: 0.05, factor: two(1, 1)}, []string{}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			trials, found := *trials, 0
			for seed := range uint64(trials) {
				if kept := e.walk(t, seed).Kept; slices.Equal(slices.Sorted(slices.Values(kept)), e.want) {
					found++
				} else {
					t.Log(kept)
				}
			}
			if t.Log(found, "of", trials); found < trials*9/10 {
				t.Fail()
			}
		})
	}
}

func TestAChangeThatALimitNeedsIsKept(t *testing.T) {
	limit, err := objective.ParseLimit("memory <= 50")
	if err != nil {
		t.Fatal(err)
	}
	w := world{switches: 8, budget: 600, require: []objective.Limit{limit}, factor: func(on func(int) bool) float64 { return when(on(3), 0.8) }}
	if kept := w.walk(t, 1).Kept; !slices.Equal(kept, []string{"x3", "x5"}) {
		t.Errorf("kept %v", kept)
	}
}

func TestIntervalsCoverTheTrueGains(t *testing.T) {
	w := world{switches: 6, budget: 400, noise: 0.05, factor: func(on func(int) bool) float64 { return when(on(3), 0.8) }}
	covered, steps := 0, 0
	for seed := range uint64(30) {
		for _, step := range w.walk(t, seed).Path {
			if truth := 1 - when(step.Parameter == "x3", 0.8); step.Low <= truth && truth <= step.High {
				covered++
			}
			steps++
		}
	}
	if steps != 30*6 || covered < steps*92/100 {
		t.Errorf("%d of %d", covered, steps)
	}
}
