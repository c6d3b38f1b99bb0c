// Irace tunes tsbpp and heacol with irace, and then with racetune on a third of the CPU time that irace's runs took.
// Its argument is a folder with scenario-tsbpp and scenario-heacol of capopt's supplement, each with the
// solver built. irace's answers are kept there, so that a second call repeats only racetune's half.
package main

import (
	_ "embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

//go:embed tune.R
var script string

var (
	binary = flag.String("racetune", "racetune", "the binary")
	seeds  = flag.Int("seeds", 5, "jobs of each tuner")
	runs   = flag.Int("runs", 300, "irace's budget")
	checks = flag.Int("checks", 10_000_000, "heacol's cutoff")
	only   = flag.String("only", "", "one solver")
)

type solver struct {
	name, command string
	deterministic bool
}

// An answer is a tuner's configuration, and the CPU seconds of the runs that it took.
type answer struct {
	args    []string
	seconds float64
}

func main() {
	flag.Parse()
	for _, s := range []solver{{"tsbpp", "./tsbpp --instance {instance}", true}, {"heacol", fmt.Sprint("./heacol {instance} -r {seed} -s ", *checks), false}} {
		if *only != "" && *only != s.name {
			continue
		}
		if err := s.compare(); err != nil {
			log.Fatal(err)
		}
	}
}

func (s solver) path(name string) string { return filepath.Join(flag.Arg(0), "scenario-"+s.name, name) }

func (s solver) output(words ...string) (string, error) {
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = s.path("")
	out, err := cmd.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s: %w\n%s", words[0], err, failure.Stderr)
	}
	return strings.TrimSpace(string(out)), err
}

func (s solver) irace(seed int) (a answer, err error) {
	kept := s.path(fmt.Sprintf("irace-%d-%d.txt", *runs, seed))
	text, err := os.ReadFile(kept)
	if err != nil {
		if err := os.WriteFile(s.path("tune.R"), []byte(script), 0o666); err != nil {
			return a, err
		}
		out, err := s.output("Rscript", "tune.R", "parameters-"+s.name+".txt", "train-instances", s.command, fmt.Sprint(s.deterministic), fmt.Sprint(*runs), fmt.Sprint(seed))
		if err != nil {
			return a, err
		}
		text = []byte(out[strings.LastIndex(out, "WINNER"):])
		if err := os.WriteFile(kept, text, 0o666); err != nil {
			return a, err
		}
	}
	words := strings.Fields(string(text))
	a.seconds, err = strconv.ParseFloat(words[1], 64)
	a.args = words[2:]
	return a, err
}

func (s solver) racetune(seed int, seconds float64) (a answer, err error) {
	command := s.command
	if s.deterministic { // its few lines would not fill a buffer
		command = "stdbuf -oL " + command
	}
	scenario := fmt.Sprintf(`version: 1
command: %s
result: {regex: ';(\d+)$'}
progress: '^(?P<effort>\d+);(?P<cost>\d+)$'
parameter_file: parameters-%s.txt
instances: train-instances
deterministic: %t
`, command, s.name, s.deterministic)
	study := fmt.Sprint("study-", seed)
	if err := errors.Join(os.WriteFile(s.path("racetune-scenario.yaml"), []byte(scenario), 0o666), os.RemoveAll(s.path(study))); err != nil {
		return a, err
	}
	out, err := s.output(*binary, "tune", "racetune-scenario.yaml", "--cpu-budget", fmt.Sprintf("%.2fs", seconds), "--holdout", "0",
		"--classes", "none", "--workers", "1", "--seed", fmt.Sprint(seed), "--out", study, "--json")
	var table struct {
		Rows []struct{ Args []string }
		Work struct{ Tuning float64 }
	}
	if err != nil {
		return a, err
	}
	if err := json.Unmarshal([]byte(out), &table); err != nil {
		return a, err
	}
	return answer{table.Rows[0].Args, table.Work.Tuning}, nil
}

// excess returns by how many percent each answer is above the best of them, as a mean over the test instances.
func (s solver) excess(answers []answer) ([]float64, error) {
	files, err := os.ReadDir(s.path("test-instances"))
	if err != nil {
		return nil, err
	}
	excess := make([]float64, len(answers))
	for n, file := range files {
		command := strings.NewReplacer("{instance}", "test-instances/"+file.Name(), "{seed}", fmt.Sprint(n+1)).Replace(s.command)
		costs := make([]float64, len(answers))
		for i, a := range answers {
			out, err := s.output(append(strings.Fields(command), a.args...)...)
			if err == nil {
				costs[i], err = strconv.ParseFloat(out[strings.LastIndexByte(out, ';')+1:], 64)
			}
			if err != nil {
				return nil, err
			}
		}
		for i, cost := range costs {
			excess[i] += 100 * (cost/slices.Min(costs) - 1) / float64(len(files))
		}
	}
	return excess, nil
}

func (s solver) compare() error {
	answers := make([]answer, 2**seeds)
	for i := range *seeds {
		var err error
		if answers[i], err = s.irace(i + 1); err != nil {
			return err
		}
	}
	for i := range *seeds {
		var err error
		if answers[*seeds+i], err = s.racetune(i+1, answers[i].seconds/3); err != nil {
			return err
		}
	}
	excess, err := s.excess(answers)
	if err != nil {
		return err
	}
	for side, tuner := range []string{"irace", "racetune"} {
		own, seconds := excess[side**seeds:][:*seeds], 0.0
		for _, a := range answers[side**seeds:][:*seeds] {
			seconds += a.seconds / float64(*seeds)
		}
		mean, deviation := stat.MeanStdDev(own, nil)
		fmt.Printf("%-7s %-9s %5.1f CPU s, %.2f%% ± %.2f above the best: %.2f\n", s.name, tuner, seconds, mean, stat.StdErr(deviation, float64(*seeds)), own)
	}
	return nil
}
