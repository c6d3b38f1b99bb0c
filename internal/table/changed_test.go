package table

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestChangesFollowTheConfigurationThroughItsFile(t *testing.T) {
	for _, e := range []struct{ row, want, cell string }{
		{"config: {a: 1, b: 0.50}, defaults: {a: 2, b: 0.5}", `{"a":1}`, "a=1 (was 2)"},
		{"config: {a: 2}, defaults: {a: 2}, changed: {a: 1}", `{}`, "unchanged"},
		{"config: {a: 2}, defaults: {}", `{"a":2}`, "a=2"},
		{"config: {family: ccls, p: 0.2}, defaults: {family: ccls, p: 0.2}, replaces: satlike", `{"family":"ccls"}`, "ccls with its defaults, in place of satlike"},
		{"config: {family: ccls, p: 0.3}, defaults: {family: ccls, p: 0.2}", `{"p":0.3}`, "ccls p=0.3 (was 0.2)"},
		{"config: {family: ccls, p: 0.3}, defaults: {family: walksat}", `{"family":"ccls","p":0.3}`, "ccls p=0.3"},
		{"config: {a: 1}", `null`, "a=1"},
	} {
		first, err := Parse("", "rows: [{"+e.row+"}]")
		if err != nil {
			t.Fatal(err)
		}
		text, _ := first.YAML()
		again, err := Parse("", string(text))
		if err != nil {
			t.Fatal(err)
		}
		got, _ := json.Marshal(again.Document().Rows[0].Changed)
		if cell := again.Rows[0].describeChanges(); string(got) != e.want || cell != e.cell || strings.Contains(string(text), "changed:") == (e.want == "null") {
			t.Errorf("%s: got %s and %q from\n%s", e.row, got, cell, text)
		}
	}
}
