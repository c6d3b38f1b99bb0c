package main_test

import (
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"racetune/internal/dev/testenv"
	"racetune/internal/scenario"
)

// recordingRunner writes its folder and arguments to $CALLS, with the time that it reports. That grows with x, up to the bound.
const recordingRunner = `#!/bin/sh
call=$(pwd -P) previous= bound=1000
for word; do
  call="$call	$word"
  case $previous in --x) x=$word;; --cutoff) bound=$word;; esac
  previous=$word
done
time=$((1 + x / 10))
[ "$time" -le "${bound%.*}" ] || time=$bound
echo "$time	$call" >> "$CALLS"
if [ "$1" = --cutoff ]; then
  printf 'Result of this algorithm run: {"status": "SUCCESS", "cost": %s, "runtime": %s}\nend\n' "$time" "$time"
else
  echo "$time $time"
fi
`

// iraceJob is a scenario, with its budget.
type iraceJob struct {
	settings      string
	positional    bool // the call is irace's usual one
	runs, seconds float64
}

var iraceJobs = map[string]iraceJob{
	"plain": {positional: true, runs: 40, settings: `maxExperiments = 40
		testInstancesDir = "later"`},
	"deterministic": {positional: true, runs: 30, settings: `minExperiments = 30; maxExperiments = 10; deterministic = 1; boundMax = 12
		execDir = "../elsewhere"; testInstancesDir = "later"; testNbElites = 0`},
	"capping": {seconds: 300, settings: `maxTime = 300; budgetEstimation = 0.3; boundMax = 10; boundPar = 10; targetRunnerLauncher = "/bin/sh"
		targetCmdline = "-e {targetRunner} --seed {seed} {instance} --cutoff {bound} {targetRunnerArgs} 2>&1"`},
	"aclib": {runs: 48, settings: `minExperiments = 1; minNbSurvival = 5; aclib = 1; boundMax = 20; parameterFile = "aclib.txt"`},
}

// observed is what a runner can tell about its tuner.
type observed struct {
	Forms                  []string // folder and arguments, with a word for each number that the tuner chose
	SeedsRepeat, SeedsVary bool     // on an instance
	LargestBound           float64
	Capped, WholeBounds    bool
	WithinBudget           bool
}

// TestSameCallsAsIrace runs the same scenarios under irace and under racetune.
func TestSameCallsAsIrace(t *testing.T) {
	t.Parallel()
	rscript := testenv.Program(t, "Rscript")
	testenv.Need(t, exec.Command(rscript, "-e", "stopifnot(nzchar(system.file(package = 'irace')))").Run())
	s := newSite(t)
	root := s.dir
	carryOut := func(dir, calls, program string, args ...string) {
		cmd := exec.Command(program, args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+root, "DATA=data", "CALLS="+filepath.Join(root, calls))
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", program, err, output[max(0, len(output)-2000):])
		}
	}
	args := []string{"testdata/irace.R", root}
	for _, setting := range scenario.IraceSettings {
		args = append(args, strings.Fields(strings.ReplaceAll(setting.Names, ",", " "))...)
	}
	for name, job := range iraceJobs {
		job.write(s, name)
		carryOut(filepath.Join(root, name), "ours", "racetune", "tune", "tuning/scenario.txt")
	}
	carryOut("", "theirs", rscript, args...)
	for name, job := range iraceJobs {
		ours, theirs := job.observe(t, name, s.read("ours")), job.observe(t, name, s.read("theirs"))
		if !reflect.DeepEqual(ours, theirs) || len(ours.Forms) < 3 || !ours.WithinBudget {
			t.Errorf("%s:\nunder irace    %+v\nunder racetune %+v", name, theirs, ours)
		}
	}
}

func (job iraceJob) write(s *site, dir string) {
	const usual = `parameterFile = "parameters.txt"; targetRunner = "./runner"; trainInstancesFile = "list.txt"
		seed = 1; nbIterations = 2; minNbSurvival = 1; firstTest = 2; mu = 2; postselection = 0
	`
	for name, text := range map[string]string{
		"tuning/scenario.txt": usual + job.settings + "\n", "tuning/runner": recordingRunner,
		"tuning/parameters.txt": "x \"--x \" i (1, 99)\nmode \"-m\" c (\"a $DATA\")\n", "tuning/aclib.txt": "x \"-x\" i (1, 99)\n",
		"tuning/list.txt": "7\n~/b --title 'x  y' # a comment\n$DATA/c\n", "tuning/later/size1": "", "tuning/later/size2": "", "elsewhere/.keep": "",
	} {
		s.write(filepath.Join(dir, name), text)
	}
}

func (job iraceJob) observe(t *testing.T, name, calls string) observed {
	var spent float64
	seeds, bounds := map[string]map[string]int{}, map[float64]bool{}
	for line := range strings.Lines(calls) {
		words := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		seconds, _ := strconv.ParseFloat(words[0], 64)
		if words = words[1:]; !strings.Contains(words[0]+"/", "/"+name+"/") {
			continue
		}
		seed := job.abstract(t, words, bounds)
		form := strings.Join(words, "|")
		if strings.Contains(form, "/later/") { // the test is no part of the budget, and has more seeds here
			seed = form
		} else if spent++; job.seconds > 0 {
			spent += seconds - 1
		}
		if seeds[form] == nil {
			seeds[form] = map[string]int{}
		}
		seeds[form][seed]++
	}
	limit := job.runs + job.seconds
	o := observed{Forms: slices.Sorted(maps.Keys(seeds)), Capped: len(bounds) > 1, WholeBounds: true, WithinBudget: spent <= limit}
	if job.runs > 0 && spent < 0.6*limit { // of maxTime, irace may leave more
		t.Errorf("%s: only %v of %v runs were made", name, spent, limit)
	}
	for _, uses := range seeds {
		o.SeedsVary = o.SeedsVary || len(uses) > 1
		o.SeedsRepeat = o.SeedsRepeat || slices.Max(slices.Collect(maps.Values(uses))) > 1
	}
	for bound := range bounds {
		o.LargestBound, o.WholeBounds = max(o.LargestBound, bound), o.WholeBounds && bound == float64(int(bound))
	}
	return o
}

// abstract replaces the numbers that the tuner chose by words, notes the bound, and returns the seed.
func (job iraceJob) abstract(t *testing.T, words []string, bounds map[float64]bool) (seed string) {
	for i := 1; i < len(words); i++ {
		number, err := strconv.ParseFloat(words[i], 64)
		switch before := words[i-1]; {
		case before == "--cutoff":
			bounds[number], words[i] = true, "BOUND"
		case before == "--seed", job.positional && i == 3:
			seed, words[i] = words[i], "SEED"
		case before == "--x", job.positional && i == 1:
			words[i] = "NUMBER"
		default:
			continue
		}
		if err != nil || number <= 0 || number > math.MaxInt32 {
			t.Errorf("the %s of %q is no positive number of 31 bits", words[i], words)
		}
	}
	return seed
}
