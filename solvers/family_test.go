package solvers

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/internal/base/input"
	"racetune/space"
)

func TestDeclarations(t *testing.T) {
	solveFlags := []string{"family", "table", "set", "seed", "cutoff", "json", "stats", "kind", "features", "target", "help"}
	forEachFamily(t, func(t *testing.T, f *Family) {
		if f.Help == "" || f.definition.Suits == 0 {
			t.Error("no help, or suits nothing")
		}
		limits := f.Limits().Params()
		for i, p := range f.Space().Params() {
			if p.Help == "" || p.Default == "" {
				t.Errorf("%s lacks help or a default", p.Name)
			}
			if slices.Contains(solveFlags, p.Name) {
				t.Errorf("%s is also a flag of the solve command", p.Name)
			}
			if p.Low < limits[i].Low || p.High > limits[i].High {
				t.Errorf("%s has the range %s outside its limits %s", p.Name, p.Domain(), limits[i].Domain())
			}
		}
	})
}

func TestPublishedValues(t *testing.T) {
	type features = instances.Features
	for _, c := range []struct {
		family   string
		features features
		want     string
	}{
		{"ccls", features{K: 2, MaxWeight: 10, WeightSpread: 9}, "p=0.37"},
		{"ccls", features{K: 3, MaxWeight: 10, WeightSpread: 9}, "p=0.42"},
		{"ccls", features{K: 3, MaxWeight: 1000, WeightSpread: 800}, "p=0.2"},
		{"ccls", features{K: 2, MaxWeight: 1}, "p=0.1"},
		{"satlike", features{Variables: 150, MaxWeight: 1}, "t=15 sp=0.01 h_inc=2 zeta=1 init=propagation"},
		{"satlike", features{Variables: 5000, MaxWeight: 1}, "t=42 h_inc=1 zeta=400"},
		{"satlike", features{Variables: 5000, MaxWeight: 1e6, MeanWeight: 2e4}, "sp=0.0001 h_inc=300 zeta=500 init=random"},
		{"nuwls", features{HardClauses: 1, MaxWeight: 9}, "t=25 h_inc=30 s_inc=10"},
		{"nuwls", features{HardClauses: 1, MaxWeight: 1}, "t=96 s_avg=1000 delta=183"},
		{"nuwls", features{MaxWeight: 9}, "t=22 delta=0 ssp=0.001"},
		{"nuwls", features{MaxWeight: 1}, "t=94 s_avg=397 delta=550"},
	} {
		got := strings.Fields(must(Find(c.family)).Published(c.features).String())
		for _, want := range strings.Fields(c.want) {
			if !slices.Contains(got, want) {
				t.Errorf("%s on %+v: %v lacks %s", c.family, c.features, got, want)
			}
		}
	}
}

func TestKindOf(t *testing.T) {
	for want, features := range map[Kind]instances.Features{
		SAT:             {HardClauses: 3},
		MaxSAT:          {SoftClauses: 3, MaxWeight: 1},
		Weighted:        {SoftClauses: 3, MaxWeight: 2},
		Partial:         {HardClauses: 1, SoftClauses: 3, MaxWeight: 1},
		WeightedPartial: {HardClauses: 1, SoftClauses: 3, MaxWeight: 2},
	} {
		if got := KindOf(features, false); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
		if got := KindOf(features, true); (got == SAT) != (want <= MaxSAT) {
			t.Errorf("%v read as SAT is %v", want, got)
		}
	}
}

func TestFindSuggestsAName(t *testing.T) {
	if _, err := Find("satlik"); !input.IsBad(err) || !strings.Contains(err.Error(), `"satlike"`) {
		t.Errorf("got %v", err)
	}
}

func TestSolveRefusesAForeignConfiguration(t *testing.T) {
	foreign, _ := must(Find("satlike")).Space().Default()
	for _, config := range []space.Config{{}, foreign} {
		if _, err := Solve(context.Background(), endless(10), must(Find("ccls")), config, Options{Flips: 1}); err == nil {
			t.Errorf("%v was accepted", config)
		}
	}
}

func TestSATLikeAlt2RaisesHardWeightsByOne(t *testing.T) {
	formula := must(generate.KSAT{Variables: 100, Clauses: 800, K: 3, Hard: 300, Planted: true}.Generate(1))
	satlike := must(Find("satlike"))
	runWith := func(name, value string) Solution {
		config := must(satlike.Published(formula.Features()).With(name, value))
		return withoutTimes(solve(t, Prepare(formula), satlike, config, Options{Flips: 2000}))
	}
	if got, want := runWith("weighting", "alt2"), runWith("h_inc", "1"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}
