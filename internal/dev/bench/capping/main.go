// Capping tunes a shipped example scenario on generated instances, with and without adaptive capping.
// It prints the CPU time of each job, and the PAR10 of its winner on instances that it never saw.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"racetune/instances"
	"racetune/instances/generate"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/scenario"
	"racetune/space"
	"racetune/tuner"
)

var (
	example = flag.String("example", "clasp-maxsat", "the scenario: clasp-maxsat, clasp or minisat")
	train   = flag.Int("train", 50, "training instances")
	test    = flag.Int("test", 30, "held-out instances")
	budget  = flag.Int("budget", 300, "runs of each job")
	cutoff  = flag.Float64("cutoff", 5, "CPU seconds of a run")
	seeds   = flag.Uint64("seeds", 1, "jobs of each kind")
)

const penalty = 10

// generators holds the instances of each example.
var generators = map[string]generate.Generator{
	"clasp-maxsat": generate.SetCover{Sets: 70, Elements: 105, Cover: 4, MaxWeight: 10},
	"clasp":        generate.ModelRB{Groups: 25, SAT: true},
	"minisat":      generate.KSAT{Variables: 200, Clauses: 852, K: 3},
}

func main() {
	flag.Parse()
	if generators[*example] == nil {
		log.Fatalf("no instances for the example %q", *example)
	}
	dir, err := os.MkdirTemp("", "capping")
	if err == nil {
		err = compare(dir)
		os.RemoveAll(dir)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// bench is the program and its instances, of which the first are for training.
type bench struct {
	scenario.Family
	paths []string
}

func newBench(dir string) (*bench, error) {
	if err := os.Mkdir(filepath.Join(dir, "instances"), 0o755); err != nil {
		return nil, err
	}
	path, err := scenario.WriteExample(*example, dir, false)
	if err != nil {
		return nil, err
	}
	s, err := scenario.Load(path, "")
	if err != nil {
		return nil, err
	}
	b := &bench{Family: s.Families[0]}
	for i := range *train + *test {
		b.paths = append(b.paths, filepath.Join(dir, "instances", fmt.Sprint(i, ".cnf")))
		if err := writeFormula(b.paths[i], uint64(i)); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func writeFormula(path string, seed uint64) error {
	formula, err := generators[*example].Generate(seed)
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return formula.Write(file)
}

func (b *bench) Run(ctx context.Context, trial tuner.Trial) (tuner.Result, error) {
	path := b.paths[trial.Instance]
	formula, err := instances.Load(path)
	if err != nil {
		return tuner.Result{}, err
	}
	request := run.Request{Trial: trial, Cutoff: run.Cutoff{Amount: *cutoff, Unit: run.Seconds}}
	result, err := program.Run(ctx, b.Program, program.Call{Request: request, Input: run.Instance{Argument: path}, Formula: formula, Runtime: true})
	if err == nil && result.Status >= tuner.Crashed {
		err = fmt.Errorf("%v on %s: %s", trial.Config, path, result.Note)
	}
	return result, err
}

// tune returns the winner, and the CPU seconds of all runs.
func (b *bench) tune(seed uint64, capping bool) (best space.Config, seconds float64, err error) {
	start, _ := b.Space.Default()
	t, err := tuner.New(tuner.Options{
		Space: b.Space, Instances: *train, Budget: *budget, Seed: seed, Capping: capping, Start: []space.Config{start},
		Objective: tuner.Objective{Goal: tuner.Runtime, Cutoff: *cutoff, Penalty: penalty},
	})
	if err != nil {
		return best, 0, err
	}
	err = tuner.Drive(context.Background(), t, b, 1, func(run tuner.Run) error {
		seconds += run.Seconds
		return nil
	})
	return t.Single().Config, seconds, err
}

// heldOut returns each configuration's PAR10. They take turns, so that the machine's moods hit all alike.
func (b *bench) heldOut(seed uint64, configs ...space.Config) ([]float64, error) {
	par := make([]float64, len(configs))
	for instance := *train; instance < len(b.paths); instance++ {
		for i, config := range configs {
			result, err := b.Run(context.Background(), tuner.Trial{Config: config, Instance: instance, Seed: seed})
			if err != nil {
				return nil, err
			}
			if result.Status != tuner.OK {
				result.Value = penalty * *cutoff
			}
			par[i] += result.Value / float64(*test)
		}
	}
	return par, nil
}

func compare(dir string) error {
	b, err := newBench(dir)
	if err != nil {
		return err
	}
	defaults, _ := b.Space.Default()
	fmt.Println("         tuning CPU s       held-out PAR10 ms")
	fmt.Println("seed   uncapped  capped   default uncapped  capped")
	const row = "%-5v %9.1f %7.1f %9.1f %8.1f %7.1f\n"
	var mean [5]float64
	for seed := uint64(1); seed <= *seeds; seed++ {
		plain, plainSeconds, err := b.tune(seed, false)
		if err != nil {
			return err
		}
		capped, cappedSeconds, err := b.tune(seed, true)
		if err != nil {
			return err
		}
		par, err := b.heldOut(seed, defaults, plain, capped)
		if err != nil {
			return err
		}
		figures := []float64{plainSeconds, cappedSeconds, 1e3 * par[0], 1e3 * par[1], 1e3 * par[2]}
		fmt.Printf(row, seed, figures[0], figures[1], figures[2], figures[3], figures[4])
		for i, figure := range figures {
			mean[i] += figure / float64(*seeds)
		}
	}
	fmt.Printf(row, "mean", mean[0], mean[1], mean[2], mean[3], mean[4])
	fmt.Printf("Capping used %.0f%% of the CPU time. Speed-up over the defaults: %.2f uncapped, %.2f capped.\n",
		100*mean[1]/mean[0], mean[2]/mean[3], mean[2]/mean[4])
	return nil
}
