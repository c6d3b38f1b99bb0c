package problem

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/run/program"
	"racetune/internal/scenario"
	"racetune/internal/scenario/features"
)

// checkClient makes sure that a function has a client to run it, and that a client has a function.
func (p *Problem) checkClient() error {
	o, families := &p.Options, p.Scenario.Families
	switch function := len(families) == 1 && families[0].Program != nil && families[0].Program.Protocol == program.Function; {
	case function && o.Client == nil:
		return input.Errorf(o.Paths[0], 0, "this names a function, which only its own process can run; call it from there again, as through `racetune serve`")
	case !function && o.Client != nil:
		return input.Errorf(o.Paths[0], 0, "this names no `function`; give it to `racetune tune`")
	case function:
		o.Workers = cmp.Or(o.Workers, scenario.Workers{Given: true, Value: 1})
	}
	return nil
}

// checkInstancePassed refuses a program that would solve one problem under the names of many.
func (p *Problem) checkInstancePassed() error {
	for _, family := range slices.Sorted(maps.Keys(p.Spec.Programs)) {
		spec := p.Spec.Programs[family]
		if len(p.Instances) > 1 && !p.Foreign() && !p.Spec.IsFunction() && !spec.Uses("instance") && !spec.Uses("formula") {
			return input.Errorf(p.Options.Paths[0], 0, "there are %d instances, but the command of %s has neither {instance} nor {formula}, so it would see none of them; add one",
				len(p.Instances), spec.Words[0])
		}
	}
	return nil
}

// CheckOwnFeatures refuses a column that has a built-in feature's name and another value. A rule on
// it would be learned from the column, and then be applied to what solve and exported code compute.
func (p *Problem) CheckOwnFeatures() error {
	const rounding = 0.005 // the column may be the built-in feature, written with few digits
	for _, in := range p.Instances {
		if !in.Formula {
			continue
		}
		for _, builtIn := range features.FromFormula(in.Shape) {
			own, ok := in.Features.Get(builtIn.Name)
			if ok && (own.IsText() || math.Abs(own.Number-builtIn.Number) > rounding*max(1, builtIn.Number)) {
				return input.Errorf(p.Options.Features, 0, "the column %s has the name of a built-in feature, but gives %v for %s where that is %v; rename the column",
					own.Name, own, in.Name, builtIn)
			}
		}
	}
	return nil
}
