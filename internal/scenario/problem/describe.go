package problem

import (
	"math"
	"path/filepath"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/scenario/features"
)

func (p *Problem) readFeatures() error {
	if p.Options.Features == "" {
		return nil
	}
	file, err := features.ReadCSV(p.Options.Path(p.Options.Features))
	if err != nil {
		return err
	}
	sets, found := file.ForAll(p.arguments())
	for i, set := range sets {
		p.Instances[i].Features = p.Instances[i].Features.With(set)
	}
	return p.reportLacking(p.Options.Features, "features", func(i int) bool { return !found[i] })
}

func (p *Problem) readBestKnown() error {
	if p.Options.BestKnown == "" {
		return nil
	}
	best, err := features.ReadBestKnown(p.Options.Path(p.Options.BestKnown))
	if err != nil {
		return err
	}
	for i, cost := range best.ForAll(p.arguments()) {
		if cost == nil {
			continue
		}
		in := &p.Instances[i]
		in.HasBest, in.best, in.Goal = true, cost.Float(), cost.Nearest(in.decimals)
		if in.Formula && in.decimals == 0 && cost.Places > 0 && p.needsFormulas() {
			return input.Errorf(p.Options.BestKnown, 0, "gives %s the cost %v, but its weights are whole numbers; "+
				"save the file without thousands separators", in.Name, cost)
		}
	}
	return p.reportLacking(p.Options.BestKnown, "a cost", func(i int) bool { return !p.Instances[i].HasBest })
}

func (p *Problem) arguments() []string {
	arguments := make([]string, len(p.Instances))
	for i, in := range p.Instances {
		arguments[i] = in.Argument
	}
	return arguments
}

// reportLacking names the instances that one of the user's files has nothing for.
func (p *Problem) reportLacking(path, what string, lacks func(instance int) bool) error {
	var missing []string
	for i := range p.Instances {
		if lacks(i) {
			missing = append(missing, p.Instances[i].Name)
		}
	}
	if len(missing) == len(p.Instances) {
		return input.Errorf(path, 0, "gives %s for none of the instances; its first column, or one called instance, must name them, as in %q", what, filepath.Base(missing[0]))
	}
	if len(missing) > 0 {
		p.notef("note: %s lacks %s for %s", path, what, term.Some(missing))
	}
	return nil
}

// BestKnown returns an instance's best known cost, or NaN.
func (p *Problem) BestKnown(instance int) float64 {
	if in := p.Instances[instance]; in.HasBest {
		return in.best
	}
	return math.NaN()
}

// Features returns the features of some instances.
func (p *Problem) Features(instances []int) []features.Set {
	sets := make([]features.Set, len(instances))
	for i, instance := range instances {
		sets[i] = p.Instances[instance].Features
	}
	return sets
}

// TestOrAll returns the instances that were named for the test or, if there are none, all.
func (p *Problem) TestOrAll() []int {
	var test, all []int
	for i, in := range p.Instances {
		if all = append(all, i); in.Test {
			test = append(test, i)
		}
	}
	if test != nil {
		return test
	}
	return all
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
