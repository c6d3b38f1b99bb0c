package bench

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/benchmark"
	"racetune/internal/objective"
	"racetune/internal/report"
	"racetune/internal/run"
	"racetune/internal/study/failures"
)

func (j *job) summarise(m *evaluate.Matrix) *benchmark.Results {
	e := benchmark.Experiment{Goal: j.Goal, Cutoff: m.Cutoff, Penalty: j.Penalty, Maximise: j.Spec.Maximise, Runs: make([][][]objective.Result, len(j.solvers))}
	for _, i := range j.instances {
		in := j.Instances[i]
		e.Instances = append(e.Instances, benchmark.Instance{Name: in.Name, Group: j.classes.names[j.classes.of[i]], Digest: in.Digest, BestKnown: j.BestKnown(i)})
	}
	for s, solver := range j.solvers {
		e.Solvers = append(e.Solvers, solver.name)
		for place, i := range j.instances {
			family, _ := solver.policy[i].Split()
			results := slices.Clone(m.Results[s][place])
			if program := j.Spec.Programs[family]; program != nil {
				inSeconds(results, program.CountsEffort())
			}
			e.Runs[s] = append(e.Runs[s], results)
		}
	}
	results := benchmark.Summarise(e)
	for s, solver := range j.solvers {
		results.Solvers[s].Training = j.trainedOn(solver)
	}
	return results
}

// inSeconds dates a program's best value by its record or else by its end. Its own steps compare with no other's.
func inSeconds(results []objective.Result, ownSteps bool) {
	for i := range results {
		r := &results[i]
		if points := r.Progress.Points(); points == nil || ownSteps {
			r.Effort, r.Progress = r.Seconds, ""
		} else {
			r.Effort = points[len(points)-1].Effort
		}
	}
}

func (j *job) printFailures(m *evaluate.Matrix) {
	if len(j.Spec.Programs) == 0 {
		return
	}
	var runs []failures.Run
	var requests []run.Request
	for s, solver := range j.solvers {
		for place, i := range j.instances {
			config := solver.policy[i]
			if j.shares(s, i) {
				continue
			}
			for n, result := range m.Results[s][place] {
				runs = append(runs, failures.Run{Settings: config.Settings(), Instance: j.Instances[i].Name, Result: result})
				requests = append(requests, run.Request{Trial: run.Trial{Config: config, Instance: i, Seed: m.Seed(place, n)}, Cutoff: m.Cutoff})
			}
		}
	}
	failures.Print(j.console, failures.Find(runs), func(i int) string { return j.Spec.ShellLine(requests[i]) })
}

const plotsFolder = "plots"

// outputs names the files that save writes.
func outputs() []string {
	names := []string{plotsFolder}
	for _, stem := range []string{"summary", "classes", "instances"} {
		names = append(names, stem+".tex", stem+".md", stem+".csv")
	}
	return names
}

// numberedPlot matches the plots whose names depend on the call.
var numberedPlot = regexp.MustCompile(`^(score|scatter-\d+|runtime-\d+-[a-z0-9_]*)\.(pdf|svg)$`)

func (o *Outcome) save() error {
	type cells = []benchmark.NamedCell
	err := errors.Join(
		o.Summary().Save(o.Dir, o.CSV("class", func(s benchmark.Solver) cells { return cells{{Name: "all", Cell: s.Total}} })),
		o.ByGroup(o.columns).Save(o.Dir, o.CSV("class", func(s benchmark.Solver) cells { return s.Groups })),
		o.ByInstance(o.columns).Save(o.Dir, o.CSV("instance", func(s benchmark.Solver) cells { return s.PerInstance })),
	)
	folder := filepath.Join(o.Dir, plotsFolder)
	earlier, _ := os.ReadDir(folder) // there may be none
	for _, file := range earlier {
		if numberedPlot.MatchString(file.Name()) {
			err = errors.Join(err, os.Remove(filepath.Join(folder, file.Name())))
		}
	}
	plots := report.OfBenchmark(o.Results)
	for _, format := range []string{"pdf", "svg"} {
		if err == nil {
			_, err = plots.SavePlots(folder, format)
		}
	}
	return err
}

// Print writes the results for a terminal.
func (o *Outcome) Print(w io.Writer) {
	if len(o.Solvers[0].Groups) > 1 {
		o.ByGroup(o.columns).Print(w)
	}
	summary := o.Summary()
	summary.Print(w)
	fmt.Fprintln(w, strings.Join(term.Wrap("*: the best; "+summary.Note.Text, term.Width), "\n"))
}
