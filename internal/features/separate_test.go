package features

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/cut"
	"racetune/internal/testenv/property"
	"racetune/tuner"
)

func formula(variables, k, spread, hard float64) Set {
	return Set{{Name: "variables", Number: variables}, {Name: "k", Number: k},
		{Name: "weight_spread", Number: spread}, {Name: "hard_share", Number: hard}}
}

func TestFoldersGetPlainRulesAndNotAccidentalOnes(t *testing.T) {
	sets := []Set{
		formula(100, 2, 9, 0), formula(140, 2, 9, 0),
		formula(70, 3, 9, 0), formula(90, 3, 9, 0),
		formula(150, 2, 9, 0.1), formula(150, 2, 9, 0.03),
	}
	got := fmt.Sprint(Separate(sets, []int{0, 0, 1, 1, 2, 2}))
	if want := "[{1 [{k == 3 }] false} {0 [{hard_share == 0 }] false} {2 [] false}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyEntangledFoldersGoByMembers(t *testing.T) {
	sets := []Set{formula(100, 2, 9, 0), formula(100, 2, 9, 0), formula(100, 2, 9, 0), formula(100, 3, 9, 0)}
	var byMembers []int
	for _, rule := range Separate(sets, []int{0, 0, 1, 2}) {
		if rule.ByMembers {
			byMembers = append(byMembers, rule.Class)
		}
	}
	if !slices.Equal(byMembers, []int{1}) {
		t.Errorf("classes %v go by members, want only the smaller twin", byMembers)
	}
}

func TestEveryInstanceMeetsItsOwnRuleFirst(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		classes := rapid.SliceOfN(rapid.IntRange(0, 3), 1, 10).Draw(t, "classes")
		sets := make([]Set, len(classes))
		for i := range sets {
			all := Set{{Name: "x", Number: float64(rapid.IntRange(-3, 30).Draw(t, "x"))},
				{Name: "kind", Text: rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "kind")},
				{Name: "y", Number: rapid.Float64Range(0, 1).Draw(t, "y")}}
			sets[i] = all[:rapid.IntRange(1, 3).Draw(t, "known")]
		}
		var columns cut.Columns
		for _, f := range Columns(sets) {
			columns = append(columns, cut.Column(f))
		}
		rules := Separate(sets, classes)
		for i, class := range classes {
			first := slices.IndexFunc(rules, func(rule Rule) bool {
				if rule.ByMembers {
					return rule.Class == class
				}
				return !slices.ContainsFunc(rule.When, func(c tuner.Condition) bool {
					column := slices.IndexFunc(columns, func(column cut.Column) bool { return column.Name == c.Feature })
					return !columns.Holds(cut.Cut{Condition: cut.Condition(c), Column: column}, i)
				})
			})
			if rules[first].Class != class || len(rules[first].When) > maxConditions {
				t.Fatalf("instance %d of class %d meets %v", i, class, rules[first])
			}
		}
	})
}

func TestNames(t *testing.T) {
	sets := []Set{formula(100, 3, 9, 0), formula(100, 2, 0, 0.5), {{Name: "map", Text: "city"}}, {}}
	rows := []tuner.Row{
		{Instances: []int{0}, When: []tuner.Condition{{Feature: "k", Op: "==", Number: 3}, {Feature: "weight_spread", Op: "<", Number: 800}}},
		{Instances: []int{1}, When: []tuner.Condition{{Feature: "hard_share", Op: ">"}}},
		{Instances: []int{2}, When: []tuner.Condition{{Feature: "map", Op: "==", Text: "city"}}},
		{Instances: []int{3}},
	}
	want := []string{"weighted 3-SAT, weight spread below 800", "unweighted partial 2-SAT", "map city", "all others"}
	if got := Names(rows, sets); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
