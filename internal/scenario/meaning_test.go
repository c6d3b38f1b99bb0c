package scenario

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"racetune/internal/base/input"
	"racetune/internal/run"
)

func TestNoNameHasTwoMeanings(t *testing.T) {
	for _, settings := range [][]Setting{IraceSettings, SMACSettings} {
		seen := map[string]bool{}
		for _, setting := range settings {
			for name := range strings.FieldsSeq(strings.NewReplacer(",", " ", "*", "").Replace(setting.Names)) {
				if seen[input.FoldKey(name)] {
					t.Errorf("%s is listed twice", name)
				}
				seen[input.FoldKey(name)] = true
			}
		}
	}
}

// Each row of the tables is a promise.
func TestSettingsAreTreatedAsListed(t *testing.T) {
	for start, names := range map[string]knownNames{"maxExperiments = 9\n": iraceNames, smacBasics: smacNames} {
		plain := must(parseTask(dialectOf(start), start))
		for folded, name := range names {
			s, err := parseTask(dialectOf(start), start+folded+" = 'x'")
			switch {
			case name.Treatment == Refused && (err == nil || !strings.Contains(err.Error(), folded+" cannot be honoured")):
				t.Errorf("%s: got %v", folded, err)
			case name.Treatment == Harmless:
				expect(t, folded, must(s, err), plain)
			}
		}
	}
}

func TestSMACFaults(t *testing.T) {
	files := map[string]string{"numbered.txt": "1 50\n2 150\n3 250\n"}
	for settings, want := range map[string]string{
		"train_instance_file_with_features = a": "has no setting train_instance_file_with_features",
		"determinstic = 0":                      `did you mean "deterministic"`,
		"test_instance_file = list.txt":         "no instances to tune on",
		"instance_file = numbered.txt":          "add the line configurator",
		"initial_incumbent = -x '7'":            "initial_incumbent: ",
	} {
		if _, _, err := loadForeign(t, smacBasics+settings, files); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
}

func TestEachToolCallsInItsOwnWay(t *testing.T) {
	files := map[string]string{
		"x.pcs":        "x {1} [1]\nb {2} [2]\na {3} [3]\na | x in {1}",
		"x.json":       `{"hyperparameters": [{"name": "k", "type": "categorical", "choices": [true, false]}]}`,
		"numbered.txt": "1 50\n2 150\n",
	}
	for settings, want := range map[string]string{
		"cutoff_time = 2.5":  "no_instance 0 2.5 2147483647 -1 -a 3 -b 2 -x 1",
		"cutoff = 2.5":       "0 0 3 0 0 -b 2 -x 1 -a 3",
		"overall_obj = PAR2": "0 0 2147483647 0 0 -b 2 -x 1 -a 3",
		"paramfile = x.json": "0 0 2147483647 0 0 -k True",
		"paramfile = x.json\ninitial_incumbent = -k 'False'": "0 0 2147483647 0 0 -k False",
		"run_obj = runlength\ncutoff_length = 9":             "no_instance 0 10 9 8 -a 3 -b 2 -x 1",
		"train_inst_fn = numbered.txt":                       "1 50 2147483647 0 0 -b 2 -x 1 -a 3",
		"instance_seed_file = numbered.txt":                  "50 0 2147483647 2147483647 1 -a 3 -b 2 -x 1",
		"instance_file = numbered.txt\nconfigurator = smac3": "1 50 2147483647 0 0 -b 2 -x 1 -a 3",
	} {
		s, _, err := loadForeign(t, smacBasics+settings, files)
		family := must(s, err).Families[0]
		call := callOn("", run.Trial{Config: must(family.Space.Parse(s.Start[0])), Seed: 8}, s.Options.Cutoff.Amount)
		call.Input = s.Train[0].Input()
		expect(t, settings, strings.Join(family.Program.Command(call)[1:], " "), want)
	}
}

func TestForeignBudgets(t *testing.T) {
	for settings, want := range map[string]Budget{
		"maxExperiments = 50\nminExperiments = 200": {Runs: 200},
		"minExperiments = 1":                        {Runs: 42},
		smacBasics + "wallclock_limit = inf\nalgo_runs_timelimit = None\nta_run_limit = 20.0": {Runs: 20},
		smacBasics + "runcount_limit = 9223372036854775807\ntunerTimeout = 1e2":               {TargetTime: 100 * time.Second},
	} {
		s, _, err := loadForeign(t, settings, nil)
		expect(t, settings, must(s, err).Options.Budget, want)
		expect(t, "workers", s.Options.Workers.Value, 1)
	}
}

func TestSizeOfTheTest(t *testing.T) {
	const irace, smac = "testInstancesDir = 'Instances'\n", smacBasics + "instances = list.txt\ntest-instances = Instances\n"
	for settings, want := range map[string]int{
		irace: 2, irace + "testNbElites = 0": 0, irace + "testNbElites = 5": 2,
		smac: 2, smac + "validation = false": 0, smac + "num-test-instances = 1": 1, smac + "test-instance-regex = a.c.f": 1,
		smac + "test-instances = Instances/a.cnf": 0,
	} {
		s, _, err := loadForeign(t, settings, nil)
		expect(t, settings, len(must(s, err).Test), want)
	}
}

func TestStudiesAreNoInstances(t *testing.T) {
	s, _, err := loadForeign(t, "maxExperiments = 9", map[string]string{
		"Instances/out/study.db": "", "Instances/out/x": "", "Instances/study.db": "", "Instances/study.db-wal": "", "Instances/table.yaml": "",
	})
	expect(t, "instances", len(must(s, err).Train), 2)
}

func TestIraceStartFolder(t *testing.T) {
	const stated = "parameterFile = 'parameters.txt'\ntargetRunner = './target-runner'\n"
	for _, c := range []struct{ scenario, runner, list, want string }{
		{stated, "solver.sh", "7", "."},
		{stated, "# solver.py", "7", "."},
		{stated, "python3 solver.py", "7", "tuning"},
		{stated, "", "a.tsp", "tuning"},
		{stated + "execDir = '.'\n", "solver.sh", "7", "tuning"},
		{"", "", "7", "tuning"},
	} {
		dir := writeFiles(t, map[string]string{
			"tuning/s.txt": c.scenario + "trainInstancesFile = 'list.txt'", "tuning/target-runner": c.runner, "tuning/list.txt": c.list,
			"tuning/parameters.txt": `x "" r (0, 1)`, "tuning/solver.py": "", "tuning/a.tsp": "", "solver.sh": "",
		})
		s := must(Load(filepath.Join(dir, "tuning/s.txt"), dir))
		expect(t, c.scenario+c.runner+c.list, s.Families[0].Program.Dir, filepath.Join(dir, c.want))
	}
}

func TestIraceShellWords(t *testing.T) {
	data := writeFiles(t, map[string]string{"a": ""})
	t.Setenv("DATA", data)
	s, _, err := loadForeign(t, `trainInstancesFile = "list.txt"
targetCmdline = "{instance} {targetRunnerArgs} 2>/dev/null"`, map[string]string{"list.txt": "$DATA/a -o ${DATA}\n"})
	expect(t, "file", must(s, err).Train[0].Path, data+"/a")
	call := callOn("", run.Trial{}, 0)
	call.Input = s.Train[0].Input()
	expect(t, "call", s.Families[0].Program.Command(call)[1:], []string{data + "/a", "-o", data})
	if _, _, err := loadForeign(t, `targetCmdline = "{targetRunnerArgs} | tail -1"`, nil); err == nil || !strings.Contains(err.Error(), "its | cannot be honoured") {
		t.Errorf("got %v", err)
	}
}
