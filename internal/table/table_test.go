package table

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario/features"
	"racetune/solvers"
	"racetune/space"
)

const sampleFile = "testdata/version1.yaml"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestVersion1IsWrittenAsItWasRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), FileName)
	if err := must(Open(sampleFile)).Save(path); err != nil {
		t.Fatal(err)
	}
	got := regexp.MustCompile(`(?m)^ *checksum: .*\n`).ReplaceAll(must(os.ReadFile(path)), nil)
	if want := must(os.ReadFile(sampleFile)); string(got) != string(want) {
		t.Errorf("got\n%s", got)
	}
	if got := must(Open(filepath.Dir(path))); len(got.Rows) != 3 {
		t.Errorf("the folder gives %d rows", len(got.Rows))
	}
}

func TestJSONKeepsTypesAndOrder(t *testing.T) {
	text := string(must(json.Marshal(must(Open(sampleFile)).Document())))
	for _, want := range []string{
		`"instances":40,"config":{"family":"ccls","variant":"ccls","p":0.31},"args":["--variant","ccls","--p","0.31"],"test":{"verdict":"better"`,
		`"config":{"family":"mine","luby":false,"level":"007"},"args":["-no-luby","--level","007"],"test":{"verdict":"untested"`,
		`"runs":{"tuning":2000,"test":240}`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestHandWrittenTable(t *testing.T) {
	got := must(Parse("t.yaml", "Rows:\n- WHEN: K == 2\n  Config: {Family: CCLS, P: .5}\n- config: {family: satlike, H-inc: 1e2, restarts: yes}\n"))
	if args := slices.Concat(got.Args(0), got.Args(1)); strings.Join(args, " ") != "--p 0.5 --h_inc 100 --restarts true" {
		t.Errorf("args are %q", args)
	}
	if row := got.Rows[got.Match(features.Set{{Name: "k", Number: 2}}, "")]; row.Name != "row 1" || row.Config.Family() != "ccls" {
		t.Errorf("got %+v", row)
	}
}

func TestFaultsHaveLines(t *testing.T) {
	const last = "- config: {}\n"
	for text, want := range map[string]string{
		"":                      "t.yaml: this is not a table",
		"version: 2\nfuture: 1": "t.yaml:1: the file has format version 2",
		"rows:\n- when: k = 2\n  config: {}\n" + last:          `t.yaml:2: rule "k = 2": write ==`,
		"rows:\n- when: ! (k == 2)\n  config: {}\n" + last:     "t.yaml:2: YAML drops a leading !",
		"rows:\n- when: k == 2\n  config: {}":                  "t.yaml:2: the last row must hold",
		"rows:\n" + last + last:                                "t.yaml:2: this row always holds",
		"rows:\n-\n" + last:                                    "t.yaml:2: this row is empty",
		"kind: SAT.\nrows:\n" + last:                           `t.yaml:1: unknown kind "sat."`,
		"rows:\n- when: true":                                  "t.yaml:2: this row has no config",
		"rows:\n- confg: {}":                                   `t.yaml:2: unknown key "confg"; did you mean "config"?`,
		"rows:\n- config: {p: 0,37}":                           `t.yaml:2: parameter "37" has no value`,
		"rows:\n- config: {p: [1]}":                            `t.yaml:2: parameter "p" needs a single value`,
		"rows:\n- config: {family: ccls, p: 1, P: 0}":          `t.yaml:2: parameter "p" is set twice`,
		"rows:\n- config:\n   family: ccls\n   noise: 1":       `t.yaml:4: unknown parameter "noise"; choose from variant, p`,
		"rows:\n- config:\n   family: ccls\n   p: 0,3":         `t.yaml:4: p cannot be "0,3"`,
		"rows:\n- config: {family: satlike, t: 2.5}":           `t.yaml:2: t cannot be "2.5"`,
		"rows:\n- config: {family: ccls, variant: deg}":        `did you mean`,
		"rows:\n" + last + "ranges:\n  k: [3, 2]":              "t.yaml:4: a range is written",
		"rows:\n" + last + "test: {verdict: same, gain: .nan}": "t.yaml: a gain",
	} {
		if _, err := Parse("t.yaml", text); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAnyConfigurationSurvivesTheFile(t *testing.T) {
	awkward := rapid.OneOf(rapid.StringN(1, 8, -1), rapid.SampledFrom([]string{"true", "no", "null", "~", "010", "1e3", "family", "<<", "a: b", "-"}))
	property.Check(t, func(t *rapid.T) {
		name, family := awkward.Draw(t, "name"), rapid.SampledFrom([]string{"", "mine"}).Draw(t, "family")
		want := Config{family, []Value{{Name: name, Text: awkward.Draw(t, "value")}, {Name: name + "2", Text: "1e-07", Type: Number}}}
		written := &Table{Rows: []Row{{Name: name, Config: want}}, Programs: []Program{{Family: family, Parameters: []string{name, name + "2"}}}}
		text := string(must(written.YAML()))
		read, err := Parse("t.yaml", text)
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		if got := must(json.Marshal(read.Document())); string(got) != string(must(json.Marshal(written.Document()))) {
			t.Fatalf("got %s from\n%s", got, text)
		}
	})
}

func TestConfigOfTypesValuesByTheirParameter(t *testing.T) {
	own := must(space.New([]space.Param{
		{Name: "level", Kind: space.Categorical, Values: []string{"1", "2"}, Default: "1"},
		{Name: "n", Kind: space.Integer, Low: 1, High: 9, Default: "3"},
		{Name: "on", Kind: space.Boolean, Default: "true"},
	}))
	union := must(space.Union(space.Family{Name: "a", Space: own}, space.Family{Name: "b", Space: own}))
	for s, want := range map[*space.Space]string{own: `{"level":"1","n":3,"on":true}`, union: `{"family":"a","level":"1","n":3,"on":true}`} {
		if got := must(json.Marshal(ConfigOf(s, must(s.Parse(nil))))); string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPaperIsWhatTheFamiliesPublish(t *testing.T) {
	paper := must(Open("paper"))
	property.Check(t, func(t *rapid.T) {
		pick := func(values ...int) int { return rapid.SampledFrom(values).Draw(t, "") }
		f := instances.Features{
			Variables: pick(1099, 1100, 2000, 2001), K: pick(0, 2, 3, 4), HardClauses: pick(0, 1),
			MaxWeight: uint64(pick(1, 2)), WeightSpread: uint64(pick(799, 800)), MeanWeight: float64(pick(10000, 10001)),
		}
		config := paper.Rows[paper.Match(features.FromFormula(f), "")].Config
		if want := []string{"ccls", "satlike"}[f.HardClauses]; config.Family() != want {
			t.Fatalf("the family is %s", config.Family())
		}
		family := must(solvers.Find(config.Family()))
		if got, want := must(family.Space().Parse(config.Settings())), family.Published(f); got.Key() != want.Key() {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestClasses(t *testing.T) {
	set := features.FromFormula(instances.Features{Variables: 100, K: 3, MaxWeight: 10, MeanWeight: 5, WeightSpread: 9})
	for name, want := range map[string]string{"ccls": "weighted 3-SAT", "satlike": "weighted, small", "paper": "weighted 3-SAT", sampleFile: "other"} {
		classes := must(ReadClasses(name))
		if got := classes.Rows[must(classes.Choose(set, "")).Row].Name; got != want {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
	open := must(parseClasses("c.yaml", "classes:\n- when: variablez < 5"))
	if len(open.Rows) != 2 || open.Rows[1].Name != "other" {
		t.Errorf("got %+v", open.Rows)
	}
	if _, err := open.Choose(set, ""); err == nil || !strings.Contains(err.Error(), `c.yaml:2: the rule reads the unknown feature "variablez"; did you mean "variables"?`) {
		t.Errorf("got %v", err)
	}
}

func TestChoose(t *testing.T) {
	sample := must(Open(sampleFile))
	near := features.Set{{Name: "variables", Number: 280}, {Name: "k", Number: 2}, {Name: "weight_spread", Number: 9}}
	want := Choice{Why: []string{"weighted 2-SAT: k == 2 && weight_spread < 800 holds, as k is 2, weight_spread is 9"}}
	if got := must(sample.Choose(near, "")); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if got := must(sample.Choose(near, "9f86d081")); got.Row != 1 {
		t.Errorf("a listed instance gets %+v", got)
	}
	far := near.With(features.Set{{Name: "variables", Number: 281}})
	if got := must(sample.Choose(far, "")).Warnings; len(got) != 1 || !strings.Contains(got[0], "variables is 281 (tuned on 100 to 140)") {
		t.Errorf("got %q", got)
	}
}

func TestRangesOf(t *testing.T) {
	got := RangesOf([]features.Set{{{Name: "n", Number: 7}, {Name: "kind", Text: "a"}}, {}, {{Name: "n", Number: 1.0 / 3}}})
	if want := (Ranges{{"n", 0.333333, 7}}); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestPrint(t *testing.T) {
	sample := must(Open(sampleFile))
	sample.Rows[1].Name = "\x1b[2J" + strings.Repeat("long", 40)
	var out strings.Builder
	sample.Print(&out)
	for line := range strings.SplitSeq(out.String(), "\n") {
		if len(line) > term.Width || strings.Contains(line, "\x1b") {
			t.Errorf("unfit line %q", line)
		}
	}
	for _, want := range []string{"+1.2%", "[+0.40%, +2.1%]", "ccls p=0.35", "0.12%", "got there sooner", "about 21 for other (it has 9)", "edge of its range", "used 2 times", "the paper table"} {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestNegativeGapIsExplained(t *testing.T) {
	sample := must(Open(sampleFile))
	for behind, want := range map[float64]bool{0.01: false, -0.01: true} {
		sample.Rows[0].RunnersUp[0].Behind = behind
		if notes := strings.Join(sample.Notes(), " "); strings.Contains(notes, "less than 0") != want {
			t.Errorf("behind by %v: %s", behind, notes)
		}
	}
}

func TestDiff(t *testing.T) {
	before := must(Parse("", `rows: [{name: a, when: k == 2, config: {family: ccls, p: 0.30}}, {name: b, when: k == 3, config: {family: ccls}},
  {name: c, config: {family: ccls, p: 0.2, dp: 0.1}}]`))
	after := must(Parse("", `rows: [{name: a, when: k == 2, config: {family: ccls, p: 0.3}}, {name: d, when: k == 4, config: {family: satlike}},
  {name: c, config: {family: ccls, variant: deg1, p: 0.25}}]`))
	want := []string{"+ d (k == 4): satlike", "~ c (otherwise)", "    variant: not set -> deg1", "    p: 0.2 -> 0.25", "    dp: 0.1 -> not set", "- b (k == 3): ccls"}
	if got := Diff(before, after); !slices.Equal(got, want) || Diff(after, after) != nil {
		t.Errorf("got %q", got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(string(must(os.ReadFile(sampleFile))))
	f.Add("rows: [&a {when: k < 1, config: &c {p: 1}}, *a, {config: *c}]")
	f.Add("classes: [{name: a, when: k < 1}]")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parseClasses("c.yaml", text); err != nil && !input.IsBad(err) {
			t.Fatal(err)
		}
		read, err := Parse("t.yaml", text)
		if err != nil {
			return
		}
		read.Print(io.Discard)
		must(json.Marshal(read.Document()))
		must(Parse("again.yaml", string(must(read.YAML()))))
	})
}
