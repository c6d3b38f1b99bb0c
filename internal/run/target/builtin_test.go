package target

import (
	"testing"

	"racetune/instances/generate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/solvers"
	"racetune/space"
)

func TestARunThatFinishesUnderACapIsTheRunWithout(t *testing.T) {
	formula, _ := generate.KSAT{Variables: 100, Clauses: 280, K: 3, Planted: true}.Generate(1)
	problem, spec := solvers.Prepare(formula), &Spec{Runtime: true, Instances: []run.Instance{{}}}
	for _, family := range solvers.Families() {
		joint, _ := space.Union(space.Family{Name: family.Name, Space: family.Space()})
		config, _ := joint.Default()
		request := run.Request{Trial: run.Trial{Config: config, Seed: 1}, Cutoff: run.Cutoff{Amount: 100_000, Unit: run.Flips}}
		whole, err := spec.solve(t.Context(), problem, request)
		if err != nil || whole.Status != objective.OK {
			t.Fatalf("%s: got %+v, %v", family.Name, whole, err)
		}
		if points := whole.Progress.Points(); len(points) < 2 || points[len(points)-1] != (objective.Point{Effort: whole.Value}) {
			t.Errorf("%s solves it in %v flips, but its progress is %s", family.Name, whole.Value, whole.Progress)
		}
		request.Cap = whole.Value + 1
		if capped, err := spec.solve(t.Context(), problem, request); err != nil || capped.Status != objective.OK || capped.Value != whole.Value {
			t.Errorf("%s needs %v flips, but under a cap above that gives %+v, %v", family.Name, whole.Value, capped, err)
		}
	}
}

func TestOnlyAMendedVariantLosesItsStoredRuns(t *testing.T) {
	satlike, _ := solvers.Find("satlike")
	joint, _ := space.Union(space.Family{Name: satlike.Name, Space: satlike.Space()})
	spec := &Spec{Instances: []run.Instance{{}}}
	released := run.Digest("satlike", "false false", "1 0")[:16]
	for weighting, holds := range map[string]bool{"pms": true, "alt1": true, "alt2": false} {
		config, _ := joint.Default()
		config, err := config.With("satlike.weighting", weighting)
		if err != nil {
			t.Fatal(err)
		}
		if got := spec.Identity(nil, config, 0) == released; got != holds {
			t.Errorf("%s: its stored runs hold: %v, want %v", weighting, got, holds)
		}
	}
}
