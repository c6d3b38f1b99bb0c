// Package ablation finds out by runs which of a row's changes to the baseline bring its gain.
//
// It screens all changes at once, then walks from the baseline to the row's configuration, racing the
// most promising changes for each step. Last it measures the path on fresh seeds, which chose nothing.
package ablation

import (
	"context"
	"fmt"
	"slices"

	"racetune/internal/evaluate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/space"
)

// LeastBudget is the fewest runs with which a row can be walked.
const LeastBudget = 40

// The shares of a row's budget. The measurement of the path gets the rest.
const (
	screenShare = 0.3
	raceShare   = 0.15
	pruneShare  = 0.08
	testShare   = 0.15
)

const (
	// mostSteps are taken one at a time, and the other changes together.
	mostSteps = 12
	// blocksPerStep is the least with which a step is measured; a small budget buys fewer steps.
	blocksPerStep = 12
)

// A Task is one row to explain.
type Task struct {
	table.Row
	Baseline, Winner evaluate.Policy
	// Train chooses and measures the path. Test, which may be empty, judges the smallest set.
	Train, Test []int
	Budget      int
	// Claims and Progress, which may be nil, are as in an evaluate.Plan.
	Claims   *claims.Ledger
	Progress func(done, total int)
}

// A Row is what was found.
type Row struct {
	Name      string `json:"name"`
	Instances int    `json:"instances"`
	Runs      int    `json:"runs"`
	// Unit is what the intervals take as evidence: "instance", or "run" where there are too few instances.
	Unit string `json:"unit,omitempty"`
	Path []Step `json:"path"`
	// Rest is the step from the end of the path to the row's configuration, if there is one.
	Rest *Rest `json:"rest,omitempty"`
	// Minimal is the configuration with the fewest changes that keeps the gain, and Kept names them.
	Minimal table.Config `json:"minimal"`
	Kept    []string     `json:"kept"`
	// VersusWinner and VersusBaseline judge Minimal on the held-out instances.
	VersusWinner   *verdict.Verdict `json:"versus_winner,omitempty"`
	VersusBaseline *verdict.Verdict `json:"versus_baseline,omitempty"`
}

// A Step is one change.
type Step struct {
	Parameter string      `json:"parameter"`
	From      table.Value `json:"from"` // on most instances
	To        table.Value `json:"to"`
	Effect
}

// Rest is several changes at once.
type Rest struct {
	Parameters []string `json:"parameters"`
	Effect
}

// An Effect is a step's gain over the step before, with its 95% interval, and its Total over the baseline.
type Effect struct {
	Gain  float64         `json:"gain"`
	Low   float64         `json:"low"`
	High  float64         `json:"high"`
	Total verdict.Verdict `json:"total"`
}

// walk is the work on one row.
type walk struct {
	Task
	problem *problem.Problem
	runner  run.Runner

	changes
	promising []string // the changes that clearly helped in the screen
	made      int      // runs
	plans     int
	next      int // counts the training instances taken, so that each gets its turn
}

// Changed reports whether there is anything to explain.
func (t Task) Changed() bool {
	return slices.ContainsFunc(t.Train, func(i int) bool { return t.Baseline[i].Key() != t.Winner[i].Key() })
}

// Walk explains a row in at most its budget of runs.
func Walk(ctx context.Context, p *problem.Problem, runner run.Runner, task Task) (Row, error) {
	w := &walk{Task: task, problem: p, runner: runner, changes: findChanges(p, task)}
	row := Row{Name: task.Name, Instances: len(task.Train), Path: []Step{}, Minimal: task.Config, Kept: []string{}}
	if !task.Changed() {
		return row, nil
	}
	reserved := w.share(pruneShare)
	if len(task.Test) > 0 {
		reserved += w.share(testShare)
	}
	order, err := w.screen(ctx)
	if err != nil {
		return row, err
	}
	affordable := (task.Budget-w.made-reserved-w.share(raceShare))/blocksPerStep - 2
	path, err := w.choosePath(ctx, order, min(max(affordable, 2), mostSteps))
	if err != nil {
		return row, err
	}
	m, err := w.measure(ctx, path, task.Budget-w.made-reserved)
	if err != nil {
		return row, err
	}
	row.Unit, row.Path, row.Rest = m.unit(), m.steps(), m.rest()
	kept, err := w.prune(ctx, m)
	if err != nil {
		return row, err
	}
	minimal, _ := w.policy(kept)
	row.Minimal, row.Kept = w.describe(minimal), append(row.Kept, kept...)
	err = w.test(ctx, &row, w.commonest(minimal))
	row.Runs = w.made
	return row, err
}

func (w *walk) share(share float64) int { return int(share * float64(w.Budget)) }

// run gives each policy at most so many blocks of some instances, with seeds that nothing else has had.
func (w *walk) run(ctx context.Context, pool []int, blocks int, cutoff run.Cutoff, policies ...evaluate.Policy) (*evaluate.Matrix, error) {
	// Instances are the evidence, so some sit out only where equal seeds for all would leave many blocks unused.
	seeds := (max(blocks, 1) + len(pool) - 1) / len(pool)
	if blocks/len(pool)*len(pool) >= blocks*2/3 {
		seeds = max(blocks/len(pool), 1)
	}
	if w.problem.Scenario.Deterministic {
		seeds = 1
	}
	instances := make([]int, min(max(blocks/seeds, 1), len(pool)))
	for i := range instances {
		instances[i], w.next = pool[w.next%len(pool)], w.next+1
	}
	w.plans++
	plan := evaluate.NewPlan(w.problem, fmt.Sprint("ablation ", w.Name, w.plans), instances, seeds, cutoff)
	if plan.FirstID, plan.Claims = w.made, w.Claims; w.Progress != nil {
		plan.Progress = func(done, _ int) { w.Progress(plan.FirstID+done, w.Budget) }
	}
	m, err := evaluate.Run(ctx, w.problem, w.runner, plan, evaluate.Entrants(policies...)...)
	w.made += m.Runs
	return m, err
}

func (w *walk) train(ctx context.Context, blocks int, policies ...evaluate.Policy) (*evaluate.Matrix, error) {
	return w.run(ctx, w.Train, blocks, w.problem.Options.Cutoff, policies...)
}

func (w *walk) test(ctx context.Context, row *Row, minimal space.Config) error {
	const entrants = 3
	blocks := (w.Budget - w.made) / entrants
	if len(w.Test) == 0 || blocks < 1 {
		return nil
	}
	// The three differ on no other instance, so that a verdict knows when two are equal.
	small, baseline := slices.Clone(w.Winner), slices.Clone(w.Winner)
	for _, instance := range w.Test {
		small[instance], baseline[instance] = minimal, w.Baseline[instance]
	}
	m, err := w.run(ctx, w.Test, blocks, w.problem.Options.TestCutoff, small, w.Winner, baseline)
	if err == nil {
		row.VersusWinner, row.VersusBaseline = new(m.Verdict(0, 1)), new(m.Verdict(0, 2))
	}
	return err
}

// commonest is the configuration that a policy runs on most training instances.
func (w *walk) commonest(policy evaluate.Policy) space.Config {
	best, votes := policy[w.Train[0]], map[string]int{}
	for _, instance := range w.Train {
		key := policy[instance].Key()
		if votes[key]++; votes[key] > votes[best.Key()] {
			best = policy[instance]
		}
	}
	return best
}

func (w *walk) describe(policy evaluate.Policy) table.Config {
	return table.ConfigOf(w.problem.Spec.Space, w.commonest(policy))
}
