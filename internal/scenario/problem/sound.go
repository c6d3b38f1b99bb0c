package problem

import (
	"maps"
	"math"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/scenario/features"
)

// checkInstancePassed refuses a program that would solve one problem under the names of many.
func (p *Problem) checkInstancePassed() error {
	for _, family := range slices.Sorted(maps.Keys(p.Spec.Programs)) {
		spec := p.Spec.Programs[family]
		if len(p.Instances) > 1 && !p.Foreign() && !spec.Uses("instance") && !spec.Uses("formula") {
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
