// Command gate measures the false alarms and the power of `racetune check` by simulation.
//
// Without arguments it uses made-up solvers. With a table and a PATH it makes real runs, four
// times the default budget, and simulates each check by dealing those out afresh.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"racetune/internal/base/term"
	"racetune/internal/cli/check"
	"racetune/internal/dev/simulate"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/gate"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/tuner"
)

func main() {
	options := scenario.Options{Workers: scenario.Workers{Given: true, Value: 1}}
	trials := flag.Int("trials", 5000, "simulated checks for each figure")
	tableName := flag.String("table", "paper", "the table to run on the paths")
	flag.Var(&options.Cutoff, "cutoff", "limit of one run")
	flag.Parse()

	worlds := simulate.Worlds()
	if options.Paths = flag.Args(); len(options.Paths) > 0 {
		world, err := realWorld(context.Background(), options, *tableName)
		if err != nil {
			log.Fatal(err)
		}
		worlds = []simulate.World{world}
	}
	var rows [][]string
	for _, w := range worlds {
		rng, held := rand.New(rand.NewPCG(1, 1)), w
		held.Instances, held.Seeds = min(w.Instances, 40), 5 // as in a retuning's test
		row := []string{w.Name}
		for _, share := range []float64{
			w.Failed(rng, *trials, 0), w.Failed(rng, *trials, 0.02),
			held.CalledStale(rng, *trials, 0, 0.1), held.CalledStale(rng, *trials, 0.05, 0.02),
		} {
			row = append(row, fmt.Sprintf("%.2f%%", 100*share))
		}
		rows = append(rows, row)
	}
	term.Table(os.Stdout, []string{"solver", "false alarms", "2% loss caught", "falsely stale", "5% gain seen"}, rows)
}

func realWorld(ctx context.Context, options scenario.Options, tableName string) (w simulate.World, err error) {
	t, err := table.Open(tableName)
	if err != nil {
		return w, err
	}
	p, err := problem.Load(ctx, options, log.Printf)
	if err != nil {
		return w, err
	}
	policy, err := evaluate.Apply(p, t)
	if err != nil {
		return w, err
	}
	seeds := max(check.DefaultBudget/len(p.Instances), 2)
	plan := evaluate.NewPlan(p, "gate", p.TestOrAll(), max(4*seeds, 10), p.Options.Cutoff)
	m, err := evaluate.Run(ctx, p, p.Local(), plan, evaluate.Entrants(policy)...)
	if err != nil {
		return w, err
	}
	return simulate.World{
		Name: fmt.Sprintf("%d instances, %d seeds", len(plan.Instances), seeds), Instances: len(plan.Instances), Seeds: seeds,
		Gate: gate.Gate{
			Objective: p.Objective(plan.Cutoff), Tolerance: gate.DefaultTolerance,
			Rows: make([]string, len(t.Rows)), Effort: len(p.Spec.Programs) == 0,
		},
		Row: func(place int) int { return evaluate.Row(p, t, plan.Instances[place]) },
		Runs: func(rng *rand.Rand, place, n int) []tuner.Result {
			pool := slices.Clone(m.Results[0][place])
			rng.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
			return pool[:n]
		},
	}, nil
}
