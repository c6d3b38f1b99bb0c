package check

import (
	"encoding/xml"
	"reflect"
	"strings"
	"testing"

	"racetune/internal/base/input"
	"racetune/internal/evaluate/gate"
	"racetune/internal/objective"
)

const sampleBaseline = "../../../cmd/racetune/testdata/baseline-v1.yaml"

func TestTolerance(t *testing.T) {
	for text, want := range map[string]Tolerance{"0.5%": 0.005, " 2 % ": 0.02, "0.01": 0.01, "0": 0, "0.5": -1, "5": -1, "-1%": -1, "100%": -1, "x": -1} {
		got := Tolerance(-1)
		if err := got.Set(text); got != want || (err != nil) != (want < 0) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestSubstitute(t *testing.T) {
	for _, c := range [][3]string{
		{"solver run {instance}", "old", "old run {instance}"},
		{"python s.py {instance}", "python old.py", "python old.py {instance}"},
		{"solver -q {instance}", "env A=1 old", "env A=1 old -q {instance}"},
		{"solver -q {instance}", "old -i {instance}", "old -i {instance}"},
	} {
		if got := strings.Join(substitute(strings.Fields(c[0]), strings.Fields(c[1])), " "); got != c[2] {
			t.Errorf("%q with %q gives %q", c[0], c[1], got)
		}
	}
}

func TestReportsKeepTextAsText(t *testing.T) {
	const hostile = "a|b <script>]]> `x`\n# y\x1b"
	crashed := objective.Result{Status: objective.Crashed, Note: "```\n" + hostile}
	all := []gate.Instance{{Name: hostile, Pair: objective.Pair{Baseline: []objective.Result{{Value: 1}, {Value: 2}}, Ours: []objective.Result{{Value: 1}, crashed}}}}
	r := &Report{Table: hostile, Judgement: new(gate.Gate{Rows: []string{hostile}}.Judge(all))}
	r.conclude()

	var parsed struct {
		Suite junitSuite `xml:"testsuite"`
	}
	text, err := r.junit()
	if err == nil {
		err = xml.Unmarshal(text, &parsed)
	}
	if s := parsed.Suite; err != nil || s.Tests != 2 || s.Failures != 1 || s.Skipped != 1 || !strings.HasPrefix(s.Cases[0].Name, "a|b <script>]]>") {
		t.Errorf("got %s, %v", text, err)
	}
	for line := range strings.Lines(r.markdown()) {
		code := strings.HasPrefix(line, "    ")
		if strings.Contains(line, "\x1b") || !code && (strings.Contains(line, "a|b") || strings.Contains(line, " <script>") || strings.HasPrefix(line, "# y")) {
			t.Errorf("the summary has the line %q", line)
		}
	}
}

func TestBaselineFaults(t *testing.T) {
	const start = "version: 1\ninstances:\n  - results: 1 2\n"
	for text, want := range map[string]string{
		"version: 2\nnews: 1":        "from a later racetune",
		"":                           "this is no baseline",
		start + "  - results: 1":     "has 1 results",
		start + "  - results: 1 NaN": `b.yaml:4: "NaN" is no result`,
	} {
		if _, err := parseBaseline("b.yaml", text); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzBaseline(f *testing.F) {
	text, err := input.ReadText(sampleBaseline)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(text)
	f.Add("version: 1\ninstances: [{results: 1@2 crashed -3.5}]")
	f.Fuzz(func(t *testing.T, text string) {
		b, err := parseBaseline("b.yaml", text)
		if err != nil {
			return
		}
		written, err := b.encode()
		if err != nil {
			t.Fatal(err)
		}
		again, err := parseBaseline("b.yaml", string(written))
		if err != nil || !reflect.DeepEqual(again.Instances[0].Results, b.Instances[0].Results) {
			t.Errorf("%q does not read back: %v", written, err)
		}
	})
}
