package features

import (
	"slices"
	"testing"
)

func TestNames(t *testing.T) {
	formula := func(k, spread, hard float64) []Set {
		return []Set{{{Name: "k", Number: k}, {Name: "weight_spread", Number: spread}, {Name: "hard_share", Number: hard}}}
	}
	members := [][]Set{formula(3, 9, 0), formula(2, 0, 0.5), append(formula(2, 0, 0), formula(3, 9, 0)...), {{{Name: "map", Text: "city"}}}, {{}}}
	rules := [][]Condition{
		{{Feature: "k", Op: "==", Number: 3}, {Feature: "weight_spread", Op: "<", Number: 800}},
		{{Feature: "hard_share", Op: ">"}},
		{{Feature: "k", Op: "!="}, {Feature: "hard_share", Op: "=="}},
		{{Feature: "map", Op: "==", Text: "city"}},
		nil,
	}
	want := []string{"weighted 3-SAT, weight spread below 800", "unweighted partial 2-SAT", "one clause length, no hard clauses", "map city", "all others"}
	if got := Names(rules, members); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
