// Package bench runs several solvers on the same instances and seeds, keeps the
// runs in a study, and writes the tables and plots of a paper.
package bench

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/benchmark"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/study"
	"racetune/internal/study/session"
)

// DefaultSeeds is the number of runs of each solver on each instance.
const DefaultSeeds = 5

// Request is a call of bench.
type Request struct {
	scenario.Options
	Solvers []string
	Seeds   int
	Columns []string
	// HeldOut leaves out the instances on which any of the solvers was tuned.
	HeldOut bool
	Remote  session.Remote
}

// Outcome is what bench found, and where it wrote that.
type Outcome struct {
	*benchmark.Results
	Runs    int    `json:"runs"`
	NewRuns int    `json:"new_runs"` // those that the study did not have
	Dir     string `json:"out"`

	columns []string
}

// job is one process's work on a study.
type job struct {
	*problem.Problem
	request   Request
	console   *term.Console
	dir       string
	solvers   []*solver
	instances []int
	classes   classes
}

// Run makes the runs that the study lacks, and writes the results.
func Run(ctx context.Context, request Request, console *term.Console) (*Outcome, error) {
	j := &job{request: request, console: console}
	// Nothing is written until all input has been found sound.
	if err := cmp.Or(benchmark.CheckColumns(request.Columns), session.CheckStorable(request.Options), j.findFolder()); err != nil {
		return nil, err
	}
	if err := j.load(ctx); err != nil {
		return nil, err
	}
	outcome, err := j.run(ctx)
	if err != nil {
		if ctx.Err() != nil {
			console.Notef("Interrupted. Go on with: racetune resume %s", shellquote.Join(j.dir))
		}
		return nil, err
	}
	return outcome, outcome.save()
}

// Resume repeats the last call on the study in dir. Of request it takes only what changes the speed.
func Resume(ctx context.Context, dir string, setup *study.Setup, speed scenario.Options, remote session.Remote, console *term.Console) (*Outcome, error) {
	if speed.Budget != (scenario.Budget{}) {
		return nil, input.Usagef("a benchmark has no budget; give `racetune bench` more --seeds, and the same --out")
	}
	if speed.Classes != "" || !speed.TestCutoff.IsZero() {
		return nil, input.Usagef("--classes and --test-cutoff are for a study of `racetune tune`; call `racetune bench` again, with the same --out")
	}
	remote.Recall(dir, setup)
	options, err := session.Recall(dir, setup, speed)
	if err != nil {
		return nil, err
	}
	b := setup.Bench
	return Run(ctx, Request{options, b.Solvers, b.Seeds, b.Columns, b.HeldOut, remote}, console)
}

func (j *job) load(ctx context.Context) (err error) {
	options := j.request.Options
	if j.solvers, err = readSolvers(j.request.Solvers, &options); err != nil {
		return err
	}
	for _, s := range j.solvers {
		if t := s.table; t != nil && !problem.IsScenario(options.Path(options.Paths[0])) {
			problem.TunedFor(&options, t.Cutoff, t.Kind, t.Objective)
		}
	}
	if j.Problem, err = problem.Load(ctx, options, j.console.Notef); err != nil {
		return err
	}
	if j.solvers == nil {
		j.solvers = everyFamily(j.Problem)
	}
	for _, s := range j.solvers {
		if err := s.allow(j.Problem); err != nil {
			return err
		}
	}
	for _, s := range j.solvers {
		if err := s.resolve(j.Problem, j.console.Notef); err != nil {
			return err
		}
	}
	j.instances = slices.DeleteFunc(j.TestOrAll(), func(i int) bool {
		return j.request.HeldOut && slices.ContainsFunc(j.solvers, func(s *solver) bool { return s.training.Has(j.Instances[i].Digest) })
	})
	if len(j.instances) == 0 {
		return input.Usagef("--held-out leaves no instance: the solvers were tuned on all of them")
	}
	if j.request.Seeds = cmp.Or(j.request.Seeds, DefaultSeeds); j.Scenario.Deterministic {
		j.request.Seeds = 1
	}
	if j.classes, err = j.findClasses(); err != nil {
		return err
	}
	slices.SortStableFunc(j.instances, func(a, b int) int { return j.classes.of[a] - j.classes.of[b] })
	if size := (evaluate.Size{Instances: len(j.instances), Seeds: j.request.Seeds, Tables: len(j.solvers)}); size.Check() != nil {
		return input.Usagef("%d runs are too many for one benchmark; give fewer --seeds, solvers or instances", size.Runs())
	}
	return j.request.Remote.Check(j.Problem)
}

func (j *job) announce() {
	o := j.Options
	parts := []string{"objective " + o.Objective, "cutoff " + cmp.Or(o.Cutoff.String(), "none"), "seed " + o.Seed.String(), "out " + j.dir}
	j.console.Notef("Running %s on %s with %s each; %s.", term.Count(len(j.solvers), "solver"),
		term.Count(len(j.instances), "instance"), term.Count(j.request.Seeds, "seed"), strings.Join(parts, "; "))
	for _, s := range j.solvers {
		if n := j.trainedOn(s); n > 0 {
			j.console.Notef("warning: %s was tuned on %d of these instances, which flatters it; --held-out leaves them out", s.name, n)
		}
	}
}

func (j *job) trainedOn(s *solver) (n int) {
	for _, i := range j.instances {
		if s.training.Has(j.Instances[i].Digest) {
			n++
		}
	}
	return n
}
