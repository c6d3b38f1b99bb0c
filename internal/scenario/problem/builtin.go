package problem

import (
	"cmp"
	"slices"

	"racetune/internal/base/input"
	"racetune/solvers"
	"racetune/space"
)

// AllowBuiltin lets the built-in families run beside a scenario's programs, although it names none of them.
// family is the one that is wanted.
func (p *Problem) AllowBuiltin(family string) (err error) {
	runnable := p.Spec.Space.Families()
	switch at := slices.IndexFunc(p.Instances, func(in Instance) bool { return !in.Formula }); {
	case len(p.Builtin()) > 0:
		return nil
	case runnable == nil:
		return input.Errorf(p.Scenario.Path, 0, "to run %s beside this program, move the program under a name in `families`", family)
	case at >= 0:
		return input.Errorf(p.Instances[at].Name, 0, "%s needs a CNF or WCNF file, and this is none", family)
	}
	for _, f := range solvers.Families() {
		runnable = append(runnable, space.Family{Name: f.Name, Space: f.Limits()})
	}
	if p.Spec.Space, err = space.Union(runnable...); err != nil {
		return err
	}
	p.Options.Families, p.Options.Kind = append(p.Options.Families, family), cmp.Or(p.Options.Kind, "maxsat")
	return cmp.Or(p.chooseCutoffs(), p.chooseObjective())
}
