package problem

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"racetune/internal/cutoff"
	"racetune/internal/input"
	"racetune/internal/table"
	"racetune/internal/target"
	"racetune/internal/verdict"
	"racetune/solvers"
	"racetune/space"
	"racetune/tuner"
)

// Policy holds the configuration of Spec.Space to run on each instance.
type Policy []space.Config

// Row returns the row of a table that an instance gets.
func (p *Problem) Row(t *table.Table, instance int) int {
	return t.Match(p.Instances[instance].Features, p.Instances[instance].Digest)
}

// Apply returns what a table runs. A built-in family's parameters that a row
// leaves out take their published values for the instance.
func (p *Problem) Apply(t *table.Table) (Policy, error) {
	if err := t.CheckFeatures(p.FeatureNames()); err != nil {
		return nil, err
	}
	policy := make(Policy, len(p.Instances))
	for i, in := range p.Instances {
		row := t.Rows[p.Row(t, i)]
		var err error
		if policy[i], err = p.configure(row.Config.Family(), in, row.Config.Settings()); err != nil {
			return nil, input.Errorf(t.Source, row.Line(), "%w", err)
		}
	}
	return policy, nil
}

// Defaults returns a family's published values, or an outside program's defaults.
func (p *Problem) Defaults(family string) (Policy, error) {
	policy := make(Policy, len(p.Instances))
	for i, in := range p.Instances {
		var err error
		if policy[i], err = p.configure(family, in, nil); err != nil {
			return nil, err
		}
	}
	return policy, nil
}

// Everywhere returns the policy of one configuration.
func (p *Problem) Everywhere(config space.Config) Policy {
	return slices.Repeat(Policy{config}, len(p.Instances))
}

func (p *Problem) configure(family string, in Instance, settings []space.Setting) (own space.Config, err error) {
	families := p.Spec.Space.Families()
	at := slices.IndexFunc(families, func(f space.Family) bool { return f.Name == family })
	switch {
	case families == nil && family == "":
		return p.Spec.Space.Parse(settings)
	case families == nil && family != "":
		return own, fmt.Errorf("this is for the family %s, but the scenario has one program and no families", family)
	case at < 0 && p.Scenario.Path == "":
		return own, fmt.Errorf("this is not for a built-in family; give the scenario that it was tuned with as the path")
	case at < 0:
		return own, fmt.Errorf("the scenario has no family %q; give the scenario that this was tuned with", family)
	case p.Spec.Programs[family] != nil:
		own, err = families[at].Space.Parse(settings)
	default:
		var builtin *solvers.Family
		if builtin, err = solvers.Find(family); err == nil {
			own, err = target.Configure(builtin, in.Shape, settings)
		}
	}
	if err != nil {
		return own, err
	}
	return p.Spec.Space.Join(family, own)
}

// FeatureNames lists the features that any instance has.
func (p *Problem) FeatureNames() []string {
	var names []string
	seen := map[string]bool{}
	for _, in := range p.Instances {
		for _, value := range in.Features {
			if !seen[value.Name] {
				seen[value.Name], names = true, append(names, value.Name)
			}
		}
	}
	return names
}

// Trial is a comparison of policies: each runs on the same instances with the same seeds.
type Trial struct {
	Instances []int
	Seeds     int
	Cutoff    cutoff.Cutoff
	// Salt sets the seeds apart from those of other trials of the job.
	Salt string
	// FirstID numbers the first run.
	FirstID int
	// Progress, which may be nil, is told how many of the runs are done.
	Progress func(done, total int)
}

// Results holds a policy's runs, for each instance of a trial and each seed.
type Results [][]tuner.Result

// Evaluate runs a trial, and returns each policy's results and the number of
// runs. Policies that agree on an instance share its runs.
func (p *Problem) Evaluate(ctx context.Context, runner target.Runner, trial Trial, policies ...Policy) ([]Results, int, error) {
	type cell struct {
		place  int
		config string
	}
	var requests []target.Request
	first := map[cell]int{}
	for place, instance := range trial.Instances {
		for _, policy := range policies {
			c := cell{place, policy[instance].Key()}
			if _, planned := first[c]; planned {
				continue
			}
			first[c] = len(requests)
			for n := range trial.Seeds {
				seed := target.Seed(trial.Salt, p.Options.Seed.String(), p.Instances[instance].Digest, strconv.Itoa(place), strconv.Itoa(n))
				requests = append(requests, target.Request{ID: trial.FirstID + len(requests), Config: policy[instance], Instance: instance, Seed: seed, Cutoff: trial.Cutoff})
			}
		}
	}
	flat, err := target.RunAll(ctx, runner, requests, func(done int) {
		if trial.Progress != nil {
			trial.Progress(done, len(requests))
		}
	})
	if err != nil {
		return nil, 0, err
	}
	results := make([]Results, len(policies))
	for i, policy := range policies {
		for place, instance := range trial.Instances {
			at := first[cell{place, policy[instance].Key()}]
			results[i] = append(results[i], flat[at:at+trial.Seeds])
		}
	}
	return results, len(requests), nil
}

// Seeds is how often a policy is run on each of so many test instances.
func (p *Problem) Seeds(instances int) int {
	switch {
	case p.Scenario.Deterministic:
		return 1
	case p.Options.TestSeeds > 0:
		return p.Options.TestSeeds
	case instances > 50:
		return 3
	}
	return 5
}

// Judge compares two policies on those instances of a trial that keep accepts.
// Copies of an instance are one piece of evidence.
func (p *Problem) Judge(trial Trial, ours, rival Results, keep func(instance int) bool) verdict.Verdict {
	var evidence []verdict.Instance
	places := map[string]int{}
	for i, instance := range trial.Instances {
		if keep != nil && !keep(instance) {
			continue
		}
		at, seen := places[p.Instances[instance].Digest]
		if !seen {
			at, evidence = len(evidence), append(evidence, verdict.Instance{BestKnown: p.BestKnown(instance)})
			places[p.Instances[instance].Digest] = at
		}
		evidence[at].Ours, evidence[at].Rival = append(evidence[at].Ours, ours[i]...), append(evidence[at].Rival, rival[i]...)
	}
	if len(evidence) == 0 {
		return verdict.Untested()
	}
	return verdict.Judge(p.Objective(trial.Cutoff), evidence)
}
