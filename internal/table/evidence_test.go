package table

import (
	"slices"
	"strings"
	"testing"
)

func TestAnEditDropsTheVerdictsThatItTouches(t *testing.T) {
	unsealed, err := Parse("t", `
cutoff: 100flips
rows:
  - {name: a, when: k == 2, config: {family: ccls, p: 0.3}, test: {verdict: better}}
  - {name: b, when: k == 3, config: {family: ccls, p: 0.4}, test: {verdict: better}}
  - {name: c, when: true, config: {family: ccls, p: 0.5}, test: {verdict: better}}
test: {verdict: better}`)
	if err != nil {
		t.Fatal(err)
	}
	sealed, err := unsealed.YAML()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		from, to string
		want     []bool // the rows, and then the whole
	}{
		{"name: a", "name: renamed", []bool{true, true, true, true}},
		{"{family: ccls, p: 0.3}", "{P: 3.0e-1, family: ccls}", []bool{true, true, true, true}},
		{"k == 2", "k==2", []bool{true, true, true, true}},
		{"p: 0.4", "p: 0.41", []bool{true, false, true, false}},
		{"k == 3", "k >= 3", []bool{true, false, false, false}},
		{"100flips", "200flips", []bool{false, false, false, false}},
	} {
		if !strings.Contains(string(sealed), c.from) {
			t.Fatalf("no %q in\n%s", c.from, sealed)
		}
		edited, err := Parse("t", strings.Replace(string(sealed), c.from, c.to, 1))
		if err != nil {
			t.Fatal(err)
		}
		var got []bool
		for _, row := range edited.Rows {
			got = append(got, row.Test.Tested())
		}
		if got = append(got, edited.Test != nil); !slices.Equal(got, c.want) {
			t.Errorf("%q made %q: the verdicts left are %v, want %v", c.from, c.to, got, c.want)
		}
	}
}
