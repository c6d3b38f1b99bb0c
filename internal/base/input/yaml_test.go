package input

import (
	"net/netip"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

type sample struct {
	TestCutoff string
	Runs       int
	On         bool
	Address    netip.Addr
	Rows       []sampleRow
}

type sampleRow struct {
	Name string
	Gain float64
}

func (r *sampleRow) UnmarshalYAML(node *yaml.Node) error {
	return Fields{"name": &r.Name, "gain": &r.Gain}.UnmarshalYAML(node)
}

func decodeYAML(text string, into *sample) error {
	node, err := ParseYAML("f", text)
	if err != nil {
		return err
	}
	return DecodeNode("f", node, Fields{"test_cutoff": &into.TestCutoff, "runs": &into.Runs, "on": &into.On, "address": &into.Address, "rows": List(&into.Rows)})
}

func TestYAMLReadsAsPeopleTypeIt(t *testing.T) {
	want := sample{TestCutoff: "2s", Runs: 10, On: true, Rows: []sampleRow{{"a", 0.5}}}
	for _, text := range []string{
		"test_cutoff: 2s\nruns: 10\non: true\nrows:\n  - name: a\n    gain: 0.5\n",
		"Test-Cutoff: 2s \t\n\nRUNS: 010\non: YES\nRows:\n  - Name: a\n    Gain: '5e-1'",
		"---\ntestCutoff:\t2s\nruns: 1e1\non: 1\nrows:\n- <<: {name: a}\n  gain: .5\n---\n",
	} {
		var got sample
		if err := decodeYAML(text, &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestYAMLFaultsHaveLines(t *testing.T) {
	for text, want := range map[string]string{
		"runs: 1\nrnns: 2":            `f:2: unknown key "rnns"; did you mean "runs"?`,
		"\nruns: 2.7":                 `f:2: "2.7" is not a whole number`,
		"rows:\n- gain: much":         `f:2: "much" is not a number`,
		"on: true\nrows: 3":           "f:2: expected a list",
		"runs: 1\n\naddress: nowhere": "f:3: ParseAddr",
		"runs: 1\nRuns: 2":            `f:2: runs is also set on line 1`,
		"rows:\n\t- name: a":          "f:2: YAML does not allow a tab",
		"on: true\nruns: *s3cret":     "f:2: YAML takes a leading * for an alias, and no anchor has this name;",
		"on: true\nruns: &s3cret":     "f:2: YAML drops a leading &",
		"on:\u00a0true\nruns: 1":      "f:1: not valid YAML: it has a non-breaking space",
		"runs: 1\n---\nruns: 2":       "f:2: a second YAML document",
		"runs: 1\non: true\nb: c: d":  "f:3: not valid YAML",
	} {
		if err := decodeYAML(text, new(sample)); !IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzDecodeYAML(f *testing.F) {
	f.Add("runs: &a 1\nrows: [{name: *a, gain: 2}]")
	f.Fuzz(func(t *testing.T, text string) {
		if err := decodeYAML(Decode([]byte(text)), new(sample)); err != nil && !IsBad(err) {
			t.Fatalf("not an input error: %v", err)
		}
	})
}

func TestALeadingNegationIsNeverDropped(t *testing.T) {
	for text, refused := range map[string]bool{
		"a: !luby": true, "a: ! (x == 1)": true, "é: [b, ! c]": true, "a:\n  - ! x": true, "a: &x !y z": true, "a:\n  ! x": true,
		"a: '!luby'": false, "a: x != 1": false, "a: !!str 1": false, "a: >\n  !x": false, "a: # !\nb: 1": false,
	} {
		if _, err := ParseYAML("f", text); (err != nil) != refused || refused && !strings.Contains(err.Error(), "leading !") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestAMillionItemsAreRefusedUnread(t *testing.T) {
	for _, item := range []string{"- a\n", "-\n  a\n"} {
		if _, err := ParseYAML("f", strings.Repeat(item, maxValues+1)); !IsBad(err) {
			t.Errorf("%q: got %v", item, err)
		}
	}
}
