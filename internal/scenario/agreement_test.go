package scenario

import (
	"errors"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv"
	"racetune/internal/run"
	"racetune/space"
)

// TestAgreesWithIrace has irace itself call a runner that prints its arguments, for configurations
// sampled by us and by irace, and compares arguments, active parameters and what is forbidden.
func TestAgreesWithIrace(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts R")
	}
	rscript := testenv.Program(t, "Rscript")
	testenv.Need(t, exec.Command(rscript, "-e", "library(irace)").Run())

	folders := map[string]string{}
	args := []string{must(filepath.Abs("testdata/calls.R"))}
	for name, parameters := range spacesForIrace(t) {
		folders[name] = writeIraceJob(t, name, parameters)
		args = append(args, folders[name])
	}
	if output, err := exec.Command(rscript, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output[max(0, len(output)-2000):])
	}
	var compared, forbidden int
	for name, folder := range folders {
		family := must(Load(filepath.Join(folder, "scenario.txt"), "")).Families[0]
		for _, call := range readCalls(filepath.Join(folder, "calls.tsv")) {
			if compared++; call.forbidden {
				forbidden++
			}
			call.compare(t, name, family)
		}
	}
	t.Logf("%d configurations of %d spaces, %d of them forbidden", compared, len(folders), forbidden)
	if forbidden == 0 || compared < 2*samples*len(folders) {
		t.Error("too little was compared")
	}
}

const samples = 12

// spacesForIrace returns parameter files, rewritten where irace 4 would refuse them.
func spacesForIrace(t *testing.T) map[string]string {
	texts := map[string]string{"corners": must(input.ReadText("testdata/corners.txt"))}
	for _, e := range expectations(t) { // parameter files come first
		switch e.folder() {
		case "parameters":
			texts[e.path] = must(input.ReadText(e.path))
		case "forbidden":
			texts[e.companion] += "\n[forbidden]\n" + must(input.ReadText(e.path))
		}
	}
	numbers := regexp.MustCompile(`\bi\s+\((\d+),\s*(\d+)\)`)
	for name, text := range texts {
		text = strings.NewReplacer("&&", "&", "||", "|", "%in% (on)", `%in% ("on")`, `r ("1e-06")`, `c ("1e-06")`, "i c(", "i (").Replace(text)
		text = strings.ReplaceAll(text, "2147483647", "2147483646") // irace's sampler overflows
		if strings.Contains(name, "nevergrad") {
			text += "\n[global]\ndigits = 15\n"
			text = strings.NewReplacer("7.450580596923828125e-09", "7.450581e-09", "2.98023223876953125e-08", "2.9802322e-08").Replace(text)
		}
		texts[name] = numbers.ReplaceAllStringFunc(text, func(domain string) string {
			if bounds := numbers.FindStringSubmatch(domain); bounds[1] == bounds[2] {
				return "c (" + bounds[1] + ")"
			}
			return domain
		})
	}
	return texts
}

func writeIraceJob(t *testing.T, name, parameters string) string {
	folder := writeFiles(t, map[string]string{
		"scenario.txt":   "trainInstancesFile = 'instances.txt'\nmaxExperiments = 100000\nboundMax = 5\ncapping = 0\n",
		"parameters.txt": parameters,
		"instances.txt":  "a.tsp --time 3 --title 'x y'\n",
		"target-runner":  "#!/bin/sh\nprintf 'arg\\t%s\\n' \"$@\"\n",
	})
	s, err := Load(filepath.Join(folder, "scenario.txt"), "")
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	params := s.Families[0].Space.Params()
	free, rng := must(space.New(params)), rand.New(rand.NewPCG(1, 2))
	var header, rows []string
	for _, p := range params {
		header = append(header, p.Name)
	}
	for len(rows) < samples {
		c, row := must(free.Sample(rng)), ""
		for _, name := range header {
			if c.Active(name) {
				row += ` "` + c.Text(name) + `"`
			} else {
				row += " NA"
			}
		}
		if !slices.Contains(rows, row) { // irace refuses repeats
			rows = append(rows, row)
		}
	}
	writeFile(t, filepath.Join(folder, "ours.txt"), strings.Join(header, " ")+"\n"+strings.Join(rows, "\n")+"\n")
	return folder
}

type iraceCall struct {
	forbidden bool
	settings  []space.Setting
	args      []string
}

func readCalls(path string) (calls []*iraceCall) {
	for line := range strings.Lines(must(input.ReadText(path))) {
		kind, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if kind == "config" {
			calls = append(calls, &iraceCall{forbidden: rest == "TRUE"})
		} else if call := calls[len(calls)-1]; kind == "arg" {
			call.args = append(call.args, rest)
		} else {
			name, value, _ := strings.Cut(rest, "\t")
			call.settings = append(call.settings, space.Setting{Name: name, Value: value})
		}
	}
	return calls
}

func (call *iraceCall) compare(t *testing.T, name string, family Family) {
	if _, err := family.Space.Parse(call.settings); errors.Is(err, space.ErrForbidden) != call.forbidden {
		t.Errorf("%s: irace says forbidden = %v for %v, and we say %v", name, call.forbidden, call.settings, err)
	}
	c, err := must(space.New(family.Space.Params())).Parse(call.settings)
	if err != nil || len(c.Settings()) != len(call.settings) {
		t.Errorf("%s: irace has %v active, and we have %v (%v)", name, call.settings, c, err)
		return
	}
	words := family.Program.Command(callOn("a.tsp --time 3 --title 'x y'", run.Trial{Config: c, Seed: 77}, 5))
	if !slices.Equal(words[2:], call.args[1:]) { // each tuner numbers its own configurations
		t.Errorf("%s:\nirace passes %q\nand we pass  %q", name, call.args, words[1:])
	}
}
