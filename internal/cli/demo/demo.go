// Package demo does the whole job on instances that it generates.
package demo

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"

	"racetune/instances/generate"
	"racetune/internal/base/term"
	"racetune/internal/run"
	"racetune/internal/scenario"
	"racetune/internal/tune"
)

const instancesPerKind = 20

var kinds = []struct {
	folder    string
	generator generate.Generator
}{
	{"wmax2sat", generate.KSAT{Variables: 1000, Clauses: 8000, K: 2, MaxWeight: 10}},
	{"wmax3sat", generate.KSAT{Variables: 1000, Clauses: 8000, K: 3, MaxWeight: 10}},
	{"setcover", generate.SetCover{Sets: 1000, Elements: 2000, Cover: 5, MaxWeight: 100}},
}

// Run generates instances and tunes on them. They and the study are kept in
// options.Out if that is set, and are removed otherwise.
func Run(ctx context.Context, options scenario.Options, console *term.Console) (*tune.Outcome, error) {
	dir := options.Out
	if dir == "" {
		scratch, err := os.MkdirTemp("", "racetune-demo-")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(scratch)
		dir = scratch
	}
	request := tune.Request{Options: options, NoReport: options.Out == ""}
	request.Out, request.Paths = dir, []string{filepath.Join(dir, "instances")}
	request.Classes = "folders"
	request.Cutoff = cmp.Or(options.Cutoff, run.Cutoff{Amount: 1e7, Unit: run.Ticks})
	request.Budget = cmp.Or(options.Budget, scenario.Budget{Runs: 1500})

	console.Notef("Generating %d instances each of weighted 2-SAT, weighted 3-SAT and set cover.", instancesPerKind)
	for _, kind := range kinds {
		if err := Generate(filepath.Join(request.Paths[0], kind.folder), kind.generator, 1, instancesPerKind); err != nil {
			return nil, err
		}
	}
	outcome, err := tune.Tune(ctx, request, console)
	if outcome != nil {
		outcome.Dir = options.Out
	}
	return outcome, err
}

// Generate writes instances into a folder, with seeds that count up from first.
func Generate(folder string, generator generate.Generator, first, count uint64) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for seed := first; seed < first+count; seed++ {
		formula, err := generator.Generate(seed)
		if err != nil {
			return err
		}
		var text bytes.Buffer
		if err := formula.Write(&text); err != nil {
			return err
		}
		if err := renameio.WriteFile(filepath.Join(folder, fmt.Sprintf("demo-%02d.wcnf", seed)), text.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}
