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
	return p.annotate(p.Options.Features, "features", func(in *Instance) bool {
		set, ok := file.For(in.Argument)
		in.Features = in.Features.With(set)
		return ok
	})
}

func (p *Problem) readBestKnown() error {
	if p.Options.BestKnown == "" {
		return nil
	}
	best, err := features.ReadBestKnown(p.Options.Path(p.Options.BestKnown))
	if err != nil {
		return err
	}
	return p.annotate(p.Options.BestKnown, "a cost", func(in *Instance) bool {
		in.Goal, in.HasBest = best.For(in.Argument)
		return in.HasBest
	})
}

// annotate looks each instance up in one of the user's files, and reports those that it lacks.
func (p *Problem) annotate(path, what string, find func(*Instance) bool) error {
	var missing []string
	for i := range p.Instances {
		if !find(&p.Instances[i]) {
			missing = append(missing, p.Instances[i].Name)
		}
	}
	if len(missing) == len(p.Instances) {
		return input.Errorf(path, 0, "gives %s for none of the instances; its first column must name them, as in %q", what, filepath.Base(missing[0]))
	}
	if len(missing) > 0 {
		p.notef("note: %s lacks %s for %s", path, what, term.Some(missing))
	}
	return nil
}

// BestKnown returns an instance's best known cost, or NaN.
func (p *Problem) BestKnown(instance int) float64 {
	if in := p.Instances[instance]; in.HasBest {
		return float64(in.Goal)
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
