package evaluate

import (
	"cmp"
	"fmt"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/run/target"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/solvers"
	"racetune/space"
)

// Policy holds the configuration of Spec.Space to run on each instance.
type Policy []space.Config

// Row returns the row of a table that an instance gets.
func Row(p *problem.Problem, t *table.Table, instance int) int {
	return t.Match(p.Instances[instance].Features, p.Instances[instance].Digest)
}

// Apply returns what a table runs. A built-in family's parameters that a row
// leaves out take their published values for the instance.
func Apply(p *problem.Problem, t *table.Table) (Policy, error) {
	if err := t.CheckFeatures(p.FeatureNames()); err != nil {
		return nil, err
	}
	policy, lone := make(Policy, len(p.Instances)), loneFamily(p, t)
	for i, in := range p.Instances {
		row := t.Rows[Row(p, t, i)]
		var err error
		if policy[i], err = configure(p, cmp.Or(row.Config.Family(), lone), in, row.Config.Settings()); err != nil {
			return nil, input.Errorf(t.Source, row.Line(), "%w", err)
		}
	}
	return policy, nil
}

// loneFamily finds a program that was alone when the table was tuned, and has since been put beside
// its competitors: the only one that takes the table's parameters. It is "" if there is none.
func loneFamily(p *problem.Problem, t *table.Table) string {
	fitting := slices.DeleteFunc(slices.Clone(p.Spec.Space.Families()), func(f space.Family) bool {
		_, err := f.Space.Parse(t.Rows[0].Config.Settings())
		return err != nil || p.Spec.Programs[f.Name] == nil
	})
	if len(fitting) != 1 {
		return ""
	}
	return fitting[0].Name
}

// Defaults returns a family's published values, or an outside program's defaults.
func Defaults(p *problem.Problem, family string) (Policy, error) { return Adjusted(p, family, nil) }

// Adjusted is Defaults with some settings in their place.
func Adjusted(p *problem.Problem, family string, settings []space.Setting) (Policy, error) {
	policy := make(Policy, len(p.Instances))
	for i, in := range p.Instances {
		var err error
		if policy[i], err = configure(p, family, in, settings); err != nil {
			return nil, err
		}
	}
	return policy, nil
}

// Everywhere returns the policy of one configuration.
func Everywhere(p *problem.Problem, config space.Config) Policy {
	return slices.Repeat(Policy{config}, len(p.Instances))
}

func configure(p *problem.Problem, family string, in problem.Instance, settings []space.Setting) (own space.Config, err error) {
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
