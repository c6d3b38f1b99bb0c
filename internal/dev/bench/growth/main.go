// Command growth measures the CPU time and memory of a whole tune job, report included, at a usual
// size and at ten times the instances, the runs or the parameters. The runs themselves cost next to nothing.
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
)

// size is a job on the built-in families or, if it has parameters, on an outside program.
type size struct{ instances, runs, parameters int }

func main() {
	racetune := flag.String("racetune", "./racetune", "the `binary` to measure")
	flag.Parse()
	var rows [][]string
	for _, s := range []size{{200, 2000, 0}, {2000, 2000, 0}, {200, 20000, 0}, {20, 1000, 30}, {20, 1000, 300}} {
		ended, err := s.tune(*racetune)
		if err != nil {
			log.Fatal(err)
		}
		target := "built-in"
		if s.parameters > 0 {
			target = term.Count(s.parameters, "parameter")
		}
		rows = append(rows, []string{strconv.Itoa(s.instances), strconv.Itoa(s.runs), target,
			fmt.Sprintf("%.1f", (ended.UserTime() + ended.SystemTime()).Seconds()),
			strconv.FormatInt(ended.SysUsage().(*syscall.Rusage).Maxrss>>10, 10)})
	}
	term.Table(os.Stdout, []string{"instances", "runs", "target", "CPU s", "peak MB (on Linux)"}, rows)
}

func (s size) tune(racetune string) (*os.ProcessState, error) {
	dir, err := os.MkdirTemp("", "racetune-growth-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for k := 2; k <= 3; k++ {
		generator := generate.KSAT{Variables: 50, Clauses: 400, K: k, MaxWeight: 10}
		if err := demo.Generate(filepath.Join(dir, "instances", strconv.Itoa(k)), generator, 1, uint64(s.instances/2)); err != nil {
			return nil, err
		}
	}
	scenario := filepath.Join(dir, "scenario.yaml")
	if err := os.WriteFile(scenario, []byte(s.scenario()), 0o644); err != nil {
		return nil, err
	}
	cmd := exec.Command(racetune, "tune", scenario, "--out", filepath.Join(dir, "study"))
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, out)
	}
	return cmd.ProcessState, nil
}

func (s size) scenario() string {
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\ninstances: instances\nbudget: %d\n", s.runs)
	if s.parameters == 0 {
		return text.String() + "cutoff: 30flips\n"
	}
	text.WriteString("command: echo {instance} {params}\nresult: {regex: '--x0 (\\S+)'}\nparameters:\n")
	for i := range s.parameters {
		fmt.Fprintf(&text, "  x%d: {type: real, range: [1, 2], default: 1.5}\n", i)
	}
	return text.String()
}
