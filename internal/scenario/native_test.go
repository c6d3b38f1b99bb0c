package scenario

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
)

const nativeSample = "testdata/native/version1.yaml"

func jointSpace(t *testing.T, s *Scenario) *space.Space {
	t.Helper()
	var families []space.Family
	for _, f := range s.Families {
		families = append(families, space.Family{Name: f.Name, Space: f.Space})
	}
	joint, err := space.Union(families...)
	if err != nil {
		t.Fatal(err)
	}
	return joint
}

func TestNativeVersion1(t *testing.T) {
	s, err := Load(nativeSample, "")
	if err != nil {
		t.Fatal(err)
	}
	formula, _ := filepath.Abs("testdata/native/formulas/a.cnf")
	if s.Dialect != Native || s.Goal != objective.Runtime || s.Penalty != 2 || !s.Capping || s.Options.Cutoff.Amount != 90 || s.Options.Seed.Value != 7 ||
		s.Options.Workers.Value != 3 || s.Options.Budget != (Budget{Wall: 10 * time.Minute, TargetTime: time.Hour}) ||
		!slices.Equal(s.Paths, []string{formula}) || !slices.Equal(s.TestPaths, s.Paths) ||
		s.Options.Classes != "none" || s.Options.TestCutoff.Amount != 300 {
		t.Errorf("got %+v", s)
	}
	mine := s.Families[0].Program
	if mine.Timeout != 90 || mine.Grace != 2 || mine.Memory != 64<<20 || mine.Retries != 2 || mine.Pattern != `^best (\d+)` ||
		!slices.Equal(mine.ExitCodes, []int{0, 10}) || !slices.Equal(mine.Env, []string{"THREADS=1"}) {
		t.Errorf("got %+v", mine)
	}

	joint := jointSpace(t, s)
	start, err := joint.Parse(s.Start[0])
	if err != nil {
		t.Fatal(err)
	}
	_, own := start.Split()
	got := strings.Join(mine.Command(callOn("x", run.Trial{Config: own, Seed: 3}, 0)), "|")
	if want := "sh|my solver.sh|-level=a b|-luby|-unit=100|-part=0.5|-threads=1|--seed=3|x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for name, want := range map[string]string{
		"mine.level": "{010, no, a b} ", "mine.unit": "[1, 10000] log 100",
		"other.depth": "[10, 20] log 10", "other.mode": "{fast} fast", "ccls.p": "[0.5, 0.9] 0.5",
	} {
		i, _ := joint.Index(name)
		if p := joint.Params()[i]; strings.ReplaceAll(p.Domain(), `"`, "")+" "+p.Default != want {
			t.Errorf("%s: got %s %s, want %s", name, p.Domain(), p.Default, want)
		}
	}
	if _, err := own.With("level", "no"); err != nil {
		t.Error(err)
	}
	if _, err := s.Families[0].Space.Parse([]space.Setting{{Name: "level", Value: "no"}, {Name: "luby", Value: "false"}}); err == nil {
		t.Error("the forbidden rule was lost")
	}
}

func TestNativeReadsHoweverItWasSaved(t *testing.T) {
	text, err := input.ReadText(nativeSample)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := loadNative(nativeSample, text)
	typed := strings.NewReplacer("\n", " \r\n\r\n", "exit_codes", "Exit-Codes", "version:", "VERSION:", "range", "Range").Replace(text)
	got, err := loadNative(nativeSample, input.Decode([]byte("\ufeff"+typed)))
	if err != nil || !isNative(typed) {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(jointSpace(t, got).Params(), jointSpace(t, want).Params()) || !reflect.DeepEqual(got.Families[0].Program, want.Families[0].Program) {
		t.Errorf("got %+v", got)
	}
}

func TestNativeFaults(t *testing.T) {
	const echo = "command: echo\nresult: cputime\n"
	const lone = echo + "parameters: {p: [a, b]}\n"
	const files = "\ninstances: formulas"
	for text, want := range map[string]string{
		lone + "cutof: 2s":                     `:5: unknown key "cutof"; did you mean "cutoff"?`,
		lone + "cutoff: 9flips":                ":5: an outside program cannot count flips",
		lone + "budget: lots":                  `:5: "lots" is not a budget`,
		lone + "objective: tmie":               `:5: unknown objective "tmie"; did you mean "time"?`,
		lone + "objective: cost\npenalty: 2":   ":6: the penalty applies to run times",
		lone + "maximise: true":                "always minimised",
		lone + "instances: [formulas, nope]":   ":5: ",
		lone + "instances: '*.tsp'":            ":5: nothing matches *.tsp",
		lone + "memory_limit: 2":               ":5: no program runs in 2 bytes",
		lone + "spelling: -x":                  ":5: the spelling lacks {value}",
		lone + "forbidden:\n- p == 'a'\n- q":   ":7: ",
		lone + "start: {p: c}":                 ":5: ",
		lone + "families: [ccls]":              "move it under a name",
		echo:                                   ":2: the program has nothing to tune",
		echo + "parameters:\n p: [0, 1]":       ":5: two numbers could be bounds or choices",
		echo + "parameters:\n p: a\n p: b":     `:6: "p" is already given on line 5`,
		echo + "parameters:\n p: {type: real}": ":5: p needs bounds",
		echo + "parameters:\n q: a\n p: {type: real, range: [2, 1]}": ":6: ",
		echo + "parameters:\n p: {values: [a], spelling: {b: -b}}":   `:5: p has no value "b"`,
		"command: echo {noise}":               "To pass parameters by position, write {params}",
		"command: echo {instanze}":            `:2: unknown placeholder {instanze}; did you mean "instance"?`,
		"command: echo a | tail":              ":2: the command is not run by a shell",
		"command: echo 'a":                    ":2: the command has an unclosed quote",
		"command: ./absent\nresult: sat":      `:2: cannot find the program "./absent"`,
		"command: echo":                       ":2: where does the program put its result?",
		"command: echo\nresult: {regex: '('}": ":3: error parsing regexp",
		"command: echo {instance}\nresult: sat\nparameters: {p: [a]}": "has no instances",
		"families: [cclz]" + files:                                    `:2: `,
		"families: {ccls: {command: echo}}" + files:                   ":2: ccls is a built-in family",
		"families: {ccls: {parameters: {p: [0, 2]}}}" + files:         ":2: p must stay within [0, 1]",
		"families: {ccls: {parameters: {pp: 1}}}" + files:             `:2: the family has no parameter "pp"`,
		"families: ccls, walksat\nstart: {p: 0.1}" + files:            ":3: a start needs `family:`",
	} {
		_, err := loadNative(nativeSample, "version: 1\n"+text)
		if !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %s", text, err, want)
		}
	}
	if _, err := loadNative("x", "version: 2\nnovelty: 1\n"); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("a newer version: got %v", err)
	}
}

func TestNativeInstanceLists(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "set [1]")
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"a[1].x": "", ".hidden.x": "", "names": "7\n f 2 \n", "mixed": "a[1].x\n\ngone\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	load := func(line string) (*Scenario, error) {
		return loadNative(filepath.Join(dir, "s.yaml"), "version: 1\ncommand: echo\nresult: cputime\nparameters: {p: [a, b]}\n"+line)
	}
	for _, pattern := range []string{"'*.x'", "'a[1].x'"} {
		if s, err := load("instances: " + pattern); err != nil || !slices.Equal(s.Paths, []string{filepath.Join(dir, "a[1].x")}) {
			t.Errorf("%s: got %+v, %v", pattern, s, err)
		}
	}
	if s, err := load("instance_list: names"); err != nil || !reflect.DeepEqual(s.Train, []Instance{{Name: "7"}, {Name: "f 2"}}) || len(s.Notes) != 1 {
		t.Errorf("names: got %+v, %v", s, err)
	}
	if _, err := load("instance_list: mixed"); err == nil || !strings.Contains(err.Error(), "mixed:3: ") {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestExamplesLoad(t *testing.T) {
	needs := map[string]string{"starter": "awk", "minisat": "minisat", "clasp": "clasp", "clasp-maxsat": "clasp", "families": "clasp"}
	for _, name := range Examples() {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(needs[name]); err != nil {
				t.Skip(err)
			}
			dir := t.TempDir()
			if err := os.Mkdir(filepath.Join(dir, "instances"), 0o755); err != nil {
				t.Fatal(err)
			}
			path, err := WriteExample(name, dir, false)
			if err == nil {
				_, err = Load(path, "")
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestGuideCoversEveryKeyAndItsExamplesDecode(t *testing.T) {
	guide, err := input.ReadText("../../docs/own-solver.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, keys := range []input.Fields{new(nativeDocument).fields(), new(nativeParameter).fields()} {
		for key := range keys {
			if !strings.Contains(guide, "`"+key+"`") {
				t.Errorf("the guide does not mention %s", key)
			}
		}
	}
	for _, block := range strings.Split(guide, "```yaml\n")[1:] {
		block, _, _ = strings.Cut(block, "```")
		if strings.HasPrefix(block, "parameters:") {
			_, err = loadNative("guide", "version: 1\ncommand: echo\nresult: cputime\n"+block)
		} else if node, unread := input.ParseYAML("guide", block); unread != nil {
			err = unread
		} else { // the others name programs and files of the reader's
			err = input.DecodeNode("guide", node, new(nativeDocument).fields())
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func FuzzNative(f *testing.F) {
	sample, err := os.ReadFile(nativeSample)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(sample))
	f.Add("version: 1\ncommand: &c echo {params}\nresult: sat\nparameters: {p: &p {type: real, range: [0, 1]}, q: *p}\nstart: {p: 1, q: 0}\ninstances: .")
	f.Add("version: 1\nfamilies: [ccls, walksat]\ninstances: [formulas]\nbudget: 10k\nstart: paper\n")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "..") || strings.Contains(text, `\`) || strings.Count(text, "/") > strings.Count(text, "formulas/") {
			t.Skip("keeps the reader inside testdata")
		}
		s, err := loadNative(nativeSample, text)
		if err != nil {
			if !input.IsBad(err) {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		for _, family := range s.Families {
			if config, ok := family.Space.Default(); ok && family.Program != nil {
				family.Program.Command(callOn("", run.Trial{Config: config}, 0))
			}
		}
	})
}
