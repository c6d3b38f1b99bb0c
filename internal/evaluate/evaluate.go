// Package evaluate runs several policies on the same blocks, and compares them in pairs. The held-out
// test, compare, check and the race among baselines all stand on it.
package evaluate

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/scenario/problem"
)

// Queued is how many runs wait at once: enough for a cluster. The runner limits how many run.
const Queued = 1024

// A Plan says on which blocks the policies run: each instance with the same number of seeds.
type Plan struct {
	Instances []int
	Seeds     int
	Cutoff    run.Cutoff
	// Seed gives the nth seed of the instance at a place in Instances. Stored runs depend on it.
	Seed func(place, n int) uint64
	// FirstID numbers the first run.
	FirstID int
	// InTurns, unless 0, makes the runs of a block go back to back, so that all meet the
	// same load. It is the number of blocks at once.
	InTurns int
	// Claims, unless nil, holds the claims of earlier runs, and gets those of these.
	Claims *claims.Ledger
	// Progress, which may be nil, is told how many of the runs are done, one call at a time.
	Progress func(done, total int)
}

// NewPlan takes the seeds from the job's own. salt sets them apart from those of its other plans.
func NewPlan(p *problem.Problem, salt string, instances []int, seeds int, cutoff run.Cutoff) Plan {
	return Plan{Instances: instances, Seeds: seeds, Cutoff: cutoff, Seed: func(place, n int) uint64 {
		return run.Seed(salt, p.Options.Seed.String(), p.Instances[instances[place]].Digest, strconv.Itoa(place), strconv.Itoa(n))
	}}
}

// TestSeeds is how often a policy is run on each of so many test instances.
func TestSeeds(p *problem.Problem, instances int) int {
	const usual, fewer, manyInstances = 5, 3, 50
	switch {
	case p.Scenario.Deterministic:
		return 1
	case p.Options.TestSeeds > 0:
		return p.Options.TestSeeds
	case instances > manyInstances:
		return fewer
	}
	return usual
}

// An Entrant is a policy to evaluate.
type Entrant struct {
	Policy Policy
	// Build, unless nil, runs this entrant in place of the common runner: another build of the solver.
	Build run.Runner
	// Trusted marks the baseline, whose answer stands where nothing can check it.
	Trusted bool
}

// Entrants makes an entrant of each policy.
func Entrants(policies ...Policy) []Entrant {
	entrants := make([]Entrant, len(policies))
	for i, policy := range policies {
		entrants[i].Policy = policy
	}
	return entrants
}

// task is one run, and where its result goes.
type task struct {
	run.Request
	runner run.Runner
	into   *objective.Result
}

// Run makes the plan's runs. Entrants that agree on an instance share its runs.
func Run(ctx context.Context, p *problem.Problem, runner run.Runner, plan Plan, entrants ...Entrant) (*Matrix, error) {
	m := &Matrix{Plan: plan, Results: make([][][]objective.Result, len(entrants)), problem: p, entrants: entrants}
	var batches [][]task // each goes back to back
	for place, instance := range plan.Instances {
		blocks, shared := make([][]task, plan.Seeds), map[string][]objective.Result{}
		for e, entrant := range entrants {
			config := entrant.Policy[instance]
			results := shared[config.Key()]
			if results == nil || entrant.Build != nil {
				results = make([]objective.Result, plan.Seeds)
				for n := range results {
					trial := run.Trial{ID: plan.FirstID + m.Runs + n, Config: config, Instance: instance, Seed: plan.Seed(place, n)}
					t := task{run.Request{Trial: trial, Cutoff: plan.Cutoff}, runner, &results[n]}
					if entrant.Build != nil {
						t.runner = entrant.Build
					}
					blocks[n] = append(blocks[n], t)
				}
				if m.Runs += plan.Seeds; entrant.Build == nil {
					shared[config.Key()] = results
				}
			}
			m.Results[e] = append(m.Results[e], results)
		}
		batches = append(batches, plan.batches(blocks)...)
	}
	if err := plan.execute(ctx, batches, m.Runs); err != nil {
		return m, err
	}
	m.correct(entrants)
	return m, nil
}

func (plan Plan) batches(blocks [][]task) [][]task {
	if plan.InTurns == 0 {
		return slices.Collect(slices.Chunk(slices.Concat(blocks...), 1))
	}
	for _, block := range blocks {
		if block[0].Seed%2 == 0 { // the coin that says which goes first
			slices.Reverse(block)
		}
	}
	return blocks
}

func (plan Plan) execute(ctx context.Context, batches [][]task, total int) error {
	var (
		mu   sync.Mutex
		done int
	)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(plan.InTurns, Queued))
	for i := 0; i < len(batches) && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			for _, t := range batches[i] {
				if *t.into, err = t.runner.Run(running, t.Request); err != nil {
					return err
				}
			}
			mu.Lock()
			defer mu.Unlock()
			if done += len(batches[i]); plan.Progress != nil {
				plan.Progress(done, total)
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
