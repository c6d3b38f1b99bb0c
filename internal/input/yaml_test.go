package input

import (
	"net/netip"
	"reflect"
	"strings"
	"testing"
)

type sample struct {
	TestCutoff string      `yaml:"test_cutoff"`
	Runs       int         `yaml:"runs"`
	On         bool        `yaml:"on"`
	Address    netip.Addr  `yaml:"address"`
	Rows       []sampleRow `yaml:"rows"`
}

type sampleRow struct {
	Name string
	Gain float64
}

func decodeYAML(text string, into *sample) error {
	node, err := ParseYAML("f", text)
	if err != nil {
		return err
	}
	return DecodeNode("f", node, into)
}

func TestYAMLReadsAsPeopleTypeIt(t *testing.T) {
	want := sample{TestCutoff: "2s", Runs: 10, On: true, Rows: []sampleRow{{"a", 0.5}}}
	for _, text := range []string{
		"test_cutoff: 2s\nruns: 10\non: true\nrows:\n  - name: a\n    gain: 0.5\n",
		"Test-Cutoff: 2s \t\n\nRUNS: 010\non: YES\nRows:\n  - Name: a\n    Gain: '5e-1'",
		"---\ntestCutoff:\t2s\nruns: 1e1\non: 1\nrows:\n\t- name: a\n\t\tgain: .5\n---\n",
	} {
		var got sample
		if err := decodeYAML(text, &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestYAMLFaultsHaveLines(t *testing.T) {
	for text, want := range map[string]string{
		"runs: 1\nrnus: 2":            `f:2: unknown key "rnus"; did you mean "runs"?`,
		"\nruns: 2.7":                 `f:2: "2.7" is not a whole number`,
		"rows:\n- gain: much":         `f:2: "much" is not a number`,
		"on: true\nrows: 3":           "f:2: expected a list",
		"runs: 1\n\naddress: nowhere": "f:3: ParseAddr",
		"runs: 1\nRuns: 2":            `f:2: mapping key "runs" already defined`,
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
