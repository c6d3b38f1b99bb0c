// Command growth measures the CPU time, memory and study of a whole tune job, report included, at a usual
// size and with many more instances, runs or parameters. The runs themselves cost next to nothing.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"racetune/instances/generate"
	"racetune/internal/base/term"
	"racetune/internal/cli/demo"
	"racetune/internal/study"
)

// size is a job on the built-in families or, if it has parameters, on an outside program.
type size struct{ instances, runs, parameters int }

func main() {
	racetune := flag.String("racetune", "./racetune", "the `binary` to measure")
	flag.Parse()
	var rows [][]string
	for _, s := range []size{{200, 2000, 0}, {2000, 2000, 0}, {200, 100_000, 0}, {20, 1000, 30}, {20, 1000, 300}} {
		ended, stored, err := s.tune(*racetune)
		if err != nil {
			log.Fatal(err)
		}
		target := "built-in"
		if s.parameters > 0 {
			target = term.Count(s.parameters, "parameter")
		}
		rows = append(rows, []string{strconv.Itoa(s.instances), strconv.Itoa(s.runs), target,
			fmt.Sprintf("%.1f", (ended.UserTime() + ended.SystemTime()).Seconds()),
			strconv.FormatInt(ended.SysUsage().(*syscall.Rusage).Maxrss>>10, 10), fmt.Sprintf("%.1f", float64(stored)/1e6)})
	}
	term.Table(os.Stdout, []string{"instances", "runs", "target", "CPU s", "peak MB (on Linux)", "study MB"}, rows)
}

// tune also returns the size of the study.
func (s size) tune(racetune string) (*os.ProcessState, int64, error) {
	dir, err := os.MkdirTemp("", "racetune-growth-")
	if err != nil {
		return nil, 0, err
	}
	defer os.RemoveAll(dir)
	for k := 2; k <= 3; k++ {
		generator := generate.KSAT{Variables: 50, Clauses: 400, K: k, MaxWeight: 10}
		if err := demo.Generate(filepath.Join(dir, "instances", strconv.Itoa(k)), generator, 1, uint64(s.instances/2)); err != nil {
			return nil, 0, err
		}
	}
	scenario := filepath.Join(dir, "scenario.yaml")
	if err := os.WriteFile(scenario, []byte(s.scenario()), 0o644); err != nil {
		return nil, 0, err
	}
	cmd := exec.Command(racetune, "tune", scenario, "--out", filepath.Join(dir, "study"))
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, 0, fmt.Errorf("%w\n%s", err, out)
	}
	stored, err := os.Stat(filepath.Join(dir, "study", study.FileName))
	if err != nil {
		return nil, 0, err
	}
	return cmd.ProcessState, stored.Size(), nil
}

func (s size) scenario() string {
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\ninstances: instances\nbudget: %d\n", s.runs)
	if s.parameters == 0 {
		return text.String() + "cutoff: 100flips\n"
	}
	text.WriteString("command: echo {instance} {params}\nresult: {regex: '--x0 (\\S+)'}\nparameters:\n")
	for i := range s.parameters {
		fmt.Fprintf(&text, "  x%d: {type: real, range: [1, 2], default: 1.5}\n", i)
	}
	return text.String()
}
