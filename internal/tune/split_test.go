package tune

import (
	"fmt"
	"io"
	"math"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/term"
	"racetune/internal/dev/testenv/property"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
)

// heap draws instances in a few folders, with copies among them.
func heap(t *rapid.T, label string) []problem.Instance {
	var instances []problem.Instance
	for i, content := range rapid.SliceOfN(rapid.IntRange(0, 60), 1, 50).Draw(t, label) {
		path := fmt.Sprintf("/%d/%s%d", rapid.IntRange(0, 3).Draw(t, "folder"), label, i)
		instances = append(instances, problem.Instance{Instance: run.Instance{Name: path, Path: path, Digest: fmt.Sprint(content)}})
	}
	return instances
}

// sidesOf splits the instances, and checks that copies stay together.
func sidesOf(t *rapid.T, instances []problem.Instance, previous *study.Setup) sides {
	j := &job{Problem: &problem.Problem{Instances: instances}, console: term.NewConsole(io.Discard)}
	j.Options.Seed = scenario.Seed{Given: true, Value: rapid.Uint64().Draw(t, "seed")}
	if err := j.split(previous); err != nil {
		t.Fatal(err)
	}
	if len(j.train)+len(j.test) != len(instances) {
		t.Fatalf("%d and %d of %d instances are used", len(j.train), len(j.test), len(instances))
	}
	s := sides{}
	for _, i := range j.train {
		s[instances[i].Digest] = false
	}
	for _, i := range j.test {
		if test, seen := s[instances[i].Digest]; seen && !test {
			t.Fatalf("%s has a copy in training", instances[i].Name)
		}
		s[instances[i].Digest] = true
	}
	return s
}

func TestSplitHoldsOutItsShareOfDifferentInstances(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s, held := sidesOf(t, heap(t, "a"), nil), 0.0
		for _, test := range s {
			if test {
				held++
			}
		}
		want := defaultHoldout * float64(len(s))
		if len(s) < fewestToSplit {
			want = 0
		}
		if math.Abs(held-want) > 0.51 {
			t.Fatalf("%v of %d held out", held, len(s))
		}
	})
}

func TestAnInstanceKeepsItsSideWhenMoreAreAdded(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		first := heap(t, "a")
		before := sidesOf(t, first, nil)
		setup := &study.Setup{Stages: []study.Stage{{}}}
		for _, in := range first {
			setup.Instances = append(setup.Instances, study.Instance{Name: in.Name, Digest: in.Digest, Test: before[in.Digest]})
		}
		after := sidesOf(t, append(heap(t, "b"), first...), setup)
		for digest, test := range before {
			if after[digest] != test {
				t.Fatalf("instance %s changed sides", digest)
			}
		}
	})
}
