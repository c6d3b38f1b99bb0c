package problem

import (
	"cmp"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/scenario"
	"racetune/solvers"
	"racetune/space"
)

// chooseFamilies builds the space to tune, and the wider one of all that can be run.
func (p *Problem) chooseFamilies() (err error) {
	offered := p.Scenario.Families
	if len(offered) == 0 {
		for _, f := range solvers.Families() {
			offered = append(offered, scenario.Family{Name: f.Name, Space: f.Space()})
		}
	}
	chosen, err := p.pick(offered)
	if err != nil {
		return err
	}
	var tuned, runnable []space.Family
	p.Options.Families = nil
	for _, f := range chosen {
		tuned = append(tuned, space.Family{Name: f.Name, Space: f.Space})
		p.Options.Families = append(p.Options.Families, f.Name)
		if f.Program != nil {
			p.Spec.Programs[f.Name] = f.Program
			runnable = append(runnable, space.Family{Name: f.Name, Space: f.Space})
		}
	}
	if len(runnable) < len(tuned) {
		p.Options.Kind = cmp.Or(p.Options.Kind, "maxsat")
		for _, f := range solvers.Families() {
			if p.Spec.Programs[f.Name] == nil {
				runnable = append(runnable, space.Family{Name: f.Name, Space: f.Limits()})
			}
		}
	}
	if p.Space, err = unite(tuned); err == nil {
		p.Spec.Space, err = unite(runnable)
	}
	if err != nil {
		return input.Errorf(p.Scenario.Path, 0, "%w", err)
	}
	return nil
}

func unite(families []space.Family) (*space.Space, error) {
	if families[0].Name == "" {
		return families[0].Space, nil
	}
	return space.Union(families...)
}

// pick returns the families that the user asked for, or else those that suit some instance.
func (p *Problem) pick(offered []scenario.Family) ([]scenario.Family, error) {
	var names, asked []string
	for _, f := range offered {
		names = append(names, f.Name)
	}
	for _, name := range p.Options.Families {
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
		switch {
		case at >= 0:
			asked = append(asked, names[at])
		case name == "all":
			asked = append(asked, names...)
		case names[0] == "":
			return nil, input.Usagef("--families does not apply: the scenario has one program and no families")
		default:
			return nil, input.Usagef("unknown family %q%s", name, cmp.Or(input.Suggest(name, names), "; choose from "+strings.Join(names, ", ")))
		}
	}
	return slices.DeleteFunc(slices.Clone(offered), func(f scenario.Family) bool {
		if len(asked) > 0 {
			return !slices.Contains(asked, f.Name)
		}
		return len(p.Scenario.Families) == 0 && !p.suitsSome(f.Name)
	}), nil
}

func (p *Problem) suitsSome(name string) bool {
	family, err := solvers.Find(name)
	return err == nil && !family.Optional && slices.ContainsFunc(p.Instances, func(in Instance) bool {
		return !in.Test && family.Suits(solvers.KindOf(in.Shape, p.Options.Kind == "sat"))
	})
}

func (p *Problem) isSAT(in Instance) bool {
	return solvers.KindOf(in.Shape, p.Options.Kind == "sat") == solvers.SAT
}

// Builtin lists the built-in families that are tuned.
func (p *Problem) Builtin() []string {
	return slices.DeleteFunc(slices.Clone(p.Options.Families), func(name string) bool { return p.Spec.Programs[name] != nil })
}
