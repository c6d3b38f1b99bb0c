package scenario

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
}

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		writeFile(t, filepath.Join(dir, name), text)
	}
	return dir
}

// loadForeign loads a scenario from a folder with the usual files of both tools, and any more.
func loadForeign(t *testing.T, scenario string, more map[string]string) (s *Scenario, dir string, err error) {
	t.Helper()
	files := map[string]string{
		"scenario.txt": scenario, "target-runner": "#!/bin/sh\n", "parameters.txt": `x "--x " r (0, 1)`, "x.pcs": "x [0,1] [0.5]",
		"list.txt": "a.cnf --fast\nb.cnf\n", "Instances/a.cnf": "", "Instances/b.cnf": "",
	}
	maps.Copy(files, more)
	dir = writeFiles(t, files)
	s, err = Load(filepath.Join(dir, "scenario.txt"), "")
	return s, dir, err
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func expectNotes(t *testing.T, s *Scenario, want ...string) {
	t.Helper()
	if !slices.EqualFunc(s.Notes, want, strings.Contains) {
		t.Errorf("got the notes %q, want %q", s.Notes, want)
	}
}

func TestIraceScenario(t *testing.T) {
	s, dir, err := loadForeign(t, `## Set in R.
hours <- 2; .hidden = 1
maxTime = hours *
  3600 # a comment
boundMax = 60L
boundPar = 10
trainInstancesFile <- file.path(getwd(), 'list.txt')
testInstancesDir = paste0("Inst", "ances")
configurationsFile = "start.txt"
forbiddenFile = "forbidden.txt"
digits = 2
Seed = 5
parallel = 3
deterministic = T
firstTest = 10
minExperiments = NA
targetEvaluator = ""
mpi = FALSE
colour = "red"
`, map[string]string{"start.txt": "x\n0.256\n0.95\n", "forbidden.txt": "x > 0.9", "Instances/.hidden": "", "Instances/README": ""})
	if err != nil {
		t.Fatal(err)
	}
	a, b := filepath.Join(dir, "Instances/a.cnf"), filepath.Join(dir, "Instances/b.cnf")
	expect(t, "train", s.Train, []Instance{{Name: a, Path: a, Info: "--fast"}, {Name: b, Path: b}})
	expect(t, "test", s.Test, []Instance{{Name: a, Path: a, ID: "1t"}, {Name: b, Path: b, ID: "2t"}})
	expect(t, "budget", s.Options.Budget, Budget{TargetTime: 2 * time.Hour})
	expect(t, "goal", []any{s.Goal, s.Penalty, s.Capping, s.Options.Cutoff.String()}, []any{objective.Runtime, 10.0, true, "60s"})
	expect(t, "others", []any{s.Options.Seed.Value, s.Options.Workers.Value, s.Deterministic}, []any{uint64(5), 3, true})
	expect(t, "start", []any{len(s.Start), s.Start[0][0].Value}, []any{1, "0.26"})
	expectNotes(t, s, ":15: firstTest is ignored", ":19: colour is ignored", "execDir is not set", "README", "start.txt:3: the configuration is forbidden")
}

func TestIraceGoals(t *testing.T) {
	for settings, want := range map[string]objective.Goal{
		"maxExperiments = 10k":                     objective.Quality,
		"testType = 't-test-holm'":                 objective.Mean,
		"maxTime = 9":                              objective.Quality,
		"maxTime = 9\nboundMax = 1":                objective.Runtime,
		"maxTime = 9\nboundMax = 1\ncapping = 0":   objective.Quality,
		"maxExperiments = 9; boundMax=1;capping=1": objective.Runtime,
	} {
		expect(t, settings, must(parseTask(Irace, settings)).Goal, want)
	}
}

func TestIraceLaunchers(t *testing.T) {
	for settings, want := range map[string]string{
		``: "sh DIR/target-runner 1 2 3 i",
		`targetCmdline = "-e {targetRunner} {seed} {targetRunnerArgs}"`:     "sh -e DIR/target-runner 3",
		`targetRunnerLauncherArgs = "-e {targetRunner} {targetRunnerArgs}"`: "sh -e DIR/target-runner 1 2 3 i",
		`aclib = 1`: "sh DIR/target-runner --instance i --seed 3 --config",
	} {
		s, dir, err := loadForeign(t, "targetRunnerLauncher = 'sh'\n"+settings, nil)
		words := must(s, err).Families[0].Program.Command(callOn("i", run.Trial{Instance: 1, Seed: 3}, 0))
		expect(t, settings, strings.ReplaceAll(strings.Join(words, " "), dir, "DIR"), want)
	}
}

const smacBasics = "algo = ./target-runner\nparamfile = x.pcs\nrun_obj = quality\n"

func TestForeignFaults(t *testing.T) {
	for scenario, want := range map[string]string{
		"maxTime = 1\ntargetEvaluator = './e'":                       ":2: targetEvaluator cannot be honoured",
		"targetRunner <- function(e, s) {\n list(cost = 1)\n}\n":     ":1: targetRunner: an R function cannot be honoured",
		"repairConfiguration = function(c, p) {\n}\nbatchmode='sge'": ":3: batchmode cannot be honoured",
		"maxTime = 1\ninstances = c(1, 2)":                           ":2: instances cannot be honoured",
		"maxTime = 1\nlibrary(stats)":                                `:2: "library(stats)" is no setting`,
		"maxTime = Sys.getenv('T')":                                  ":1: maxTime: the function Sys.getenv() is not supported",
		"maxTime = 1\nmaxExperimets = 5":                             `:2: irace has no setting maxExperimets; did you mean "maxExperiments"?`,
		"maxExperiments = -5":                                        ":1: maxExperiments:",
		"testType = 'wilcoxon'":                                      "choose F-test",
		"capping = 1":                                                "needs a boundMax",
		"parameterFile = 'gone.txt'":                                 "gone.txt: no such file",
		"parameterFile = 'x.pcs'":                                    "x.pcs:1: parameter x: its switch",
		"trainInstancesDir = ''":                                     "names no instances",
		"targetCmdline = '{seed}'":                                   "must hold {targetRunnerArgs}",
		"algo = ./target-runner":                                     "needs the setting paramfile",
		smacBasics + "overall_obj = median":                          ":4: overall_obj: median cannot be honoured",
		smacBasics + "run_obj = speedup":                             ":4: run_obj: speedup cannot be honoured",
		smacBasics + "algo = ./target-runner | tee log":              ":4: algo: a line for a shell",
		smacBasics + "algo = ./gone":                                 "./gone is neither in",
		smacBasics + "instance_file = Instances/a.cnf":               "lists no instances",
		"p cnf 1 1\n1 0\n":                                           "this is no scenario",
	} {
		if _, _, err := loadForeign(t, scenario, nil); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", scenario, err, want)
		}
	}
}

func TestLoopOfLinksIsNamed(t *testing.T) {
	_, dir, _ := loadForeign(t, "maxExperiments = 9", nil)
	if err := os.Symlink(".", filepath.Join(dir, "Instances", "again")); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(filepath.Join(dir, "scenario.txt"), ""); err == nil || !strings.Contains(err.Error(), "loop of symbolic links") {
		t.Errorf("got %v", err)
	}
}

func TestSMACPathsStartAboveTheScenario(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"scenarios/one/s.txt": `algo = MODE=fast ./wrapper "a b" # a comment
execdir: bin
PCS-File x.pcs
runObj = RUNTIME
overall_obj = PAR1000
cutoffTime = 2.5
cutoff_length = max
algo-deterministic = false
wallclock-limit = 60
numberOfRunsLimit = 200
instance_file = data/train.txt
test-instances = data
test-instance-suffix = cnf
feature_file = "data/features.csv"
outdir = out
`,
		"bin/wrapper": "", "bin/x.pcs": "x [0,1] [0.5]", "data/train.txt": "../data/a.cnf SAT", "data/a.cnf": "", "data/features.csv": "",
	})
	s := must(Load(filepath.Join(dir, "scenarios/one/s.txt"), ""))
	a := filepath.Join(dir, "data/a.cnf")
	expect(t, "program", *s.Families[0].Program, program.Spec{
		Words: []string{"./wrapper", "a b"}, Env: []string{"MODE=fast"}, Dir: filepath.Join(dir, "bin"), Protocol: program.SMAC,
	})
	expect(t, "train", s.Train, []Instance{{Name: "../data/a.cnf", Path: a, Info: "SAT"}})
	expect(t, "test", s.Test, []Instance{{Name: a, Path: a}})
	expect(t, "goal", []any{s.Goal, s.Penalty, s.Capping, s.Options.Cutoff.String()}, []any{objective.Runtime, 1000.0, true, "2.5s"})
	expect(t, "budget", s.Options.Budget, Budget{Runs: 200, Wall: time.Minute})
	expect(t, "others", []any{s.Options.Features, s.Start[0][0].Value}, []any{filepath.Join(dir, "data/features.csv"), "0.5"})
	expectNotes(t, s, ":15: outdir is ignored", "one at a time")
}

func TestWrapperProtocol(t *testing.T) {
	aclib := map[string]string{"target-runner": `case $1 in --instance) ;; --config) ;; esac; echo '{"status": "SUCCESS"}'`}
	for _, c := range []struct {
		setting string
		files   map[string]string
		want    program.Protocol
	}{{"", nil, program.SMAC}, {"", aclib, program.AClib}, {"wrapper-protocol = smac", aclib, program.SMAC}, {"wrapper_protocol=AClib", nil, program.AClib}} {
		s, _, err := loadForeign(t, smacBasics+c.setting, c.files)
		expect(t, c.setting, must(s, err).Families[0].Program.Protocol, c.want)
	}
}

func TestSMACInstanceShapes(t *testing.T) {
	for text, want := range map[string][]Instance{
		"a\n7\n":              {{Name: "a"}, {Name: "7"}},
		"a x\n":               {{Name: "a", Info: "x"}},
		"1 a\n2 a\n3 b\n":     {{Name: "a", Seeds: []string{"1", "2"}}, {Name: "b", Seeds: []string{"3"}}},
		"1,a,x\n":             {{Name: "a", Info: "x", Seeds: []string{"1"}}},
		`"a b","x, y"`:        {{Name: "a b", Info: "x, y"}},
		`"a b"` + "\t-1,1,5 ": {{Name: "a b", Info: "-1,1,5"}},
	} {
		list, err := parseSMACInstances("list", text, true)
		expect(t, text, must(list, err), want)
	}
}

func FuzzForeignScenario(f *testing.F) {
	f.Add("a <- 2; maxTime = a *\n 3 # c\nforbiddenExps = c('x > 1', \"y\")\ntargetRunner = \"D:\\src\"\nf = function(x) {\n}")
	f.Add(smacBasics + "cutoff_time: 2.5 # c\noverall_obj mean10\n1 \"a b\",x")
	f.Fuzz(func(t *testing.T, text string) {
		dialectOf(text)
		_, listErr := parseSMACInstances("list", text, true)
		_, iraceErr := parseTask(Irace, text)
		_, smacErr := parseTask(SMAC, text)
		for _, err := range []error{listErr, iraceErr, smacErr} {
			if err != nil && !input.IsBad(err) {
				t.Errorf("%v does not name a file", err)
			}
		}
	})
}

func callOn(instance string, trial run.Trial, seconds float64) program.Call {
	return program.Call{ConfigID: 1, Request: run.Request{Trial: trial, Cutoff: run.Cutoff{Amount: seconds, Unit: run.Seconds}}, Input: run.Instance{Argument: instance}}
}
