package rules

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario/features"
)

func formula(variables, k, hard float64) features.Set {
	return features.Set{{Name: "variables", Number: variables}, {Name: "k", Number: k},
		{Name: "weight_spread", Number: 9}, {Name: "hard_share", Number: hard}}
}

func TestFoldersGetPlainRulesAndNotAccidentalOnes(t *testing.T) {
	sets := []features.Set{
		formula(100, 2, 0), formula(140, 2, 0),
		formula(70, 3, 0), formula(90, 3, 0),
		formula(150, 2, 0.1), formula(150, 2, 0.03),
	}
	got := fmt.Sprint(Separate(features.Columns(sets), []int{0, 0, 1, 1, 2, 2}))
	if want := "[{1 [{k == 3 }] false} {0 [{hard_share == 0 }] false} {2 [] false}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyEntangledFoldersGoByMembers(t *testing.T) {
	sets := []features.Set{formula(100, 2, 0), formula(100, 2, 0), formula(100, 2, 0), formula(100, 3, 0)}
	var byMembers []int
	for _, rule := range Separate(features.Columns(sets), []int{0, 0, 1, 2}) {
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
		sets := make([]features.Set, len(classes))
		for i := range sets {
			all := features.Set{{Name: "x", Number: float64(rapid.IntRange(-3, 30).Draw(t, "x"))},
				{Name: "kind", Text: rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "kind")},
				{Name: "y", Number: rapid.Float64Range(0, 1).Draw(t, "y")}}
			sets[i] = all[:rapid.IntRange(1, 3).Draw(t, "known")]
		}
		rules := Separate(features.Columns(sets), classes)
		for i, class := range classes {
			first := slices.IndexFunc(rules, func(rule ClassRule) bool {
				if rule.ByMembers {
					return rule.Class == class
				}
				return !slices.ContainsFunc(rule.When, func(c features.Condition) bool {
					at := slices.IndexFunc(sets[i], func(v features.Value) bool { return v.Name == c.Feature })
					return at < 0 || !c.Holds(sets[i][at])
				})
			})
			if rules[first].Class != class || len(rules[first].When) > maxConditions {
				t.Fatalf("instance %d of class %d meets %v", i, class, rules[first])
			}
		}
	})
}
