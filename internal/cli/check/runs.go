package check

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/gate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/claims"
	"racetune/internal/run/outage"
	"racetune/internal/run/program"
	"racetune/internal/run/target"
	"racetune/space"
)

const (
	// DefaultBudget is the number of runs of a baseline.
	DefaultBudget = 1000
	// More seeds on a few instances only add to the time and the file.
	mostDefaultSeeds = 100
	// With so many instances, a deterministic solver's one run on each can show a loss.
	enoughInstances = 20
)

// plan is the runs of one build: each instance with the same number of seeds.
type plan struct {
	instances []int
	seeds     int
	seed      uint64
}

func (p plan) runs() int { return len(p.instances) * p.seeds }

// newPlan spends at most budget runs. If they do not reach for two on each instance, it takes evenly spaced ones.
func (s *session) newPlan(instances []int, budget, mostSeeds int, seed uint64) plan {
	if s.Scenario.Deterministic && min(len(instances), budget) >= enoughInstances {
		mostSeeds = 1
	}
	p := plan{seeds: min(max(budget/len(instances), 2), mostSeeds, budget), seed: seed}
	n := min(len(instances), budget/p.seeds)
	for i := range n {
		p.instances = append(p.instances, instances[i*len(instances)/n])
	}
	return p
}

// freshPlan is for a check that repeats no baseline.
func (s *session) freshPlan() plan {
	if s.request.Budget > 0 {
		return s.newPlan(s.distinct, s.request.Budget, s.request.Budget, s.Options.Seed.Value)
	}
	return s.newPlan(s.distinct, DefaultBudget, mostDefaultSeeds, s.Options.Seed.Value)
}

// seed is the nth seed of one of the plan's instances. Baselines depend on how it is derived.
func (s *session) seed(p plan, place, n int) uint64 {
	return run.Seed("check", strconv.FormatUint(p.seed, 10), short(s.Instances[p.instances[place]].Digest), strconv.Itoa(n))
}

// execute makes the plan's runs with the present build and, if old is not nil, in turns with that.
// Without an old build, the present one is its own baseline.
func (s *session) execute(ctx context.Context, p plan, old run.Runner, recorded *baseline) ([]gate.Instance, error) {
	workers := cmp.Or(s.Options.Workers.Value, runtime.GOMAXPROCS(0))
	s.console.Notef("Checking %s on %s with %s each.", s.request.Table, term.Count(len(p.instances), "instance"), term.Count(p.seeds, "seed"))
	s.console.Notef("objective %s; cutoff %s; tolerance %v; seed %d; workers %d",
		s.Options.Objective, cmp.Or(s.Options.Cutoff.String(), "none"), s.request.Tolerance, p.seed, workers)
	s.console.Begin("checking", 0)
	defer s.console.End()

	blocks := evaluate.Plan{Instances: p.instances, Seeds: p.seeds, Cutoff: s.Options.Cutoff, Progress: s.console.ShowRuns,
		Seed: func(place, n int) uint64 { return s.seed(p, place, n) }}
	entrants := evaluate.Entrants(s.policy)
	entrants[0].Trusted = s.request.Record != "" // as it will be in later checks
	if recorded != nil && old == nil {
		blocks.Claims = s.recordedClaims(recorded)
	}
	if old != nil {
		blocks.InTurns, entrants = workers, append(entrants, evaluate.Entrant{Policy: s.policy, Build: s.guarded(old), Trusted: true})
	}
	m, err := evaluate.Run(ctx, s.Problem, s.guarded(s.Local()), blocks, entrants...)
	if err != nil {
		return nil, err
	}
	all := make([]gate.Instance, len(p.instances))
	for place, instance := range p.instances {
		all[place] = s.compared(instance, m.Pair(0, len(entrants)-1, place))
	}
	return all, nil
}

// guarded keeps an outage from becoming a regression, or the reference. A crash that comes by chance counts.
func (s *session) guarded(runner run.Runner) run.Runner {
	guard := outage.New(runner, s.console.Notef)
	guard.Strict = true
	return guard
}

// recordedClaims holds what the recorded build said about each instance, so that a new one cannot contradict it.
func (s *session) recordedClaims(recorded *baseline) *claims.Ledger {
	ledger, entries := evaluate.NewLedger(s.Problem), recorded.byDigest()
	for _, in := range s.Instances {
		if e, ok := entries[short(in.Digest)]; ok && ledger != nil && e.Claim != (objective.Claim{}) {
			ledger.Add(claims.Run{Result: objective.Result{Claim: e.Claim}, Instance: in.Digest, Trusted: true})
		}
	}
	return ledger
}

func (s *session) compared(instance int, pair objective.Pair) gate.Instance {
	return gate.Instance{Pair: pair, Name: s.label(instance), Row: evaluate.Row(s.Problem, s.table, instance)}
}

// loneProgram returns the family of the one outside program that all rows use.
func (s *session) loneProgram(flag string) (string, error) {
	family, _ := s.policy[0].Split()
	if s.Spec.Programs[family] == nil || slices.ContainsFunc(s.policy, func(c space.Config) bool { own, _ := c.Split(); return own != family }) {
		return "", input.Usagef("%s needs a scenario, and a table whose rows all use its one outside program; check built-in families in ticks, with --baseline", flag)
	}
	return family, nil
}

// dropParameters makes every run a call of the program without any parameter.
func (s *session) dropParameters() error {
	family, err := s.loneProgram("--bare")
	if err != nil {
		return err
	}
	s.Spec.Programs = map[string]*program.Spec{"": s.Spec.Programs[family]}
	s.policy = evaluate.Everywhere(s.Problem, space.Config{})
	return nil
}

// oldBuild returns a runner in which the command of --against stands for the scenario's program.
func (s *session) oldBuild() (run.Runner, error) {
	family, err := s.loneProgram("--against")
	if err != nil {
		return nil, err
	}
	words, err := shellquote.Split(s.request.Against)
	if err != nil || len(words) == 0 {
		return nil, input.Usagef("--against %q is no command; name the old program, as in --against old/solver", s.request.Against)
	}
	for i, word := range words { // the program runs in another folder
		if info, err := os.Stat(word); err == nil && !info.IsDir() {
			if words[i], err = filepath.Abs(word); err != nil {
				return nil, err
			}
		}
	}
	spec, old := *s.Spec, *s.Spec.Programs[family]
	old.Words = substitute(old.Words, words)
	spec.Programs = maps.Clone(spec.Programs)
	spec.Programs[family] = &old
	s.console.Notef("The old build is: %s", shellquote.Join(old.Words...))
	return spec.Exclusive(target.Open(&spec, s.Cache, s.Options.Workers.Value)), nil
}

// substitute puts a command in place of as many of the template's first words, but keeps its options
// and placeholders. A command with placeholders of its own replaces the whole template.
func substitute(template, command []string) []string {
	hasPlaceholder := func(word string) bool { return strings.Contains(word, "{") }
	if slices.ContainsFunc(command, hasPlaceholder) {
		return command
	}
	kept := 1
	for kept < min(len(command), len(template)) && !hasPlaceholder(template[kept]) && !strings.HasPrefix(template[kept], "-") {
		kept++
	}
	return slices.Concat(command, template[kept:])
}
