// Command sweep checks the tuner against brute force: it tunes CCLS's p from a
// bad start, and compares the result on fresh instances with the best p of a sweep.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"racetune/instances/generate"
	"racetune/internal/base/term"
	"racetune/internal/cli/demo"
	"racetune/internal/evaluate"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/internal/tune"
)

const (
	instances = 20 // for tuning, and as many fresh ones
	budget    = "500"
	steps     = 20 // of the sweep
)

var kinds = []struct {
	name, cutoff string
	generator    generate.Generator
}{
	{"weighted 2-SAT", "50000flips", generate.KSAT{Variables: 1000, Clauses: 8000, K: 2, MaxWeight: 10}},
	{"weighted 3-SAT", "50000flips", generate.KSAT{Variables: 1000, Clauses: 8000, K: 3, MaxWeight: 10}},
	{"frb30", "20000flips", generate.ModelRB{Groups: 30}},
}

func main() {
	var rows [][]string
	for _, kind := range kinds {
		row, err := measure(context.Background(), kind.generator, kind.cutoff)
		if err != nil {
			log.Fatal(err)
		}
		rows = append(rows, append([]string{kind.name, kind.cutoff}, row...))
	}
	term.Table(os.Stdout, []string{"instances", "cutoff", "tuned p", "sweep's p", "tuned against the sweep"}, rows)
}

func measure(ctx context.Context, generator generate.Generator, cutoff string) ([]string, error) {
	dir, err := os.MkdirTemp("", "racetune-sweep-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := demo.Generate(filepath.Join(dir, "train"), generator, 1, instances); err != nil {
		return nil, err
	}
	if err := demo.Generate(filepath.Join(dir, "fresh"), generator, 1+instances, instances); err != nil {
		return nil, err
	}
	tuned, err := tuneP(ctx, dir, cutoff)
	if err != nil {
		return nil, err
	}
	p, err := problem.Load(ctx, scenario.Options{Paths: []string{filepath.Join(dir, "fresh")}, Cutoff: tuned.Cutoff}, log.Printf)
	if err != nil {
		return nil, err
	}
	policies := make([]evaluate.Policy, steps+1) // the sweep, then ours
	for i := range policies {
		t := tuned
		if i < steps {
			t, err = table.Parse("sweep", fmt.Sprintf("rows: [{when: true, config: {family: ccls, p: %v}}]", float64(i)/steps))
		}
		if err == nil {
			policies[i], err = evaluate.Apply(p, t)
		}
		if err != nil {
			return nil, err
		}
	}
	m, err := evaluate.Run(ctx, p, p.Local(), evaluate.NewPlan(p, "sweep", p.TestOrAll(), 3, tuned.Cutoff), evaluate.Entrants(policies...)...)
	if err != nil {
		return nil, err
	}
	best := 0
	for i := range steps {
		if m.Verdict(i, best).Gain > 0 {
			best = i
		}
	}
	// New seeds, since the best of twenty was lucky on the old ones.
	final := evaluate.NewPlan(p, "final", p.TestOrAll(), 10, tuned.Cutoff)
	if m, err = evaluate.Run(ctx, p, p.Local(), final, evaluate.Entrants(policies[steps], policies[best])...); err != nil {
		return nil, err
	}
	return []string{policies[steps][0].Text("ccls.p"), policies[best][0].Text("ccls.p"), m.Verdict(0, 1).String()}, nil
}

func tuneP(ctx context.Context, dir, cutoff string) (*table.Table, error) {
	path := filepath.Join(dir, "scenario.yaml")
	text := fmt.Sprintf(`{version: 1, instances: train, holdout: 0, classes: none, cutoff: %s, budget: %s,
		families: {ccls: {parameters: {variant: ccls}}}, start: {family: ccls, p: 0.9}}`, cutoff, budget)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		return nil, err
	}
	request := tune.Request{Options: scenario.Options{Paths: []string{path}, Out: filepath.Join(dir, "study")}, NoReport: true}
	outcome, err := tune.Tune(ctx, request, term.NewConsole(io.Discard))
	if err != nil {
		return nil, err
	}
	return outcome.Table, nil
}
