package report

import (
	"reflect"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
	"racetune/solvers"
	"racetune/space"
)

// origin returns the settings that tuning set out to beat in the winner's family,
// with what to call them. They are nil if there are none.
func (c *class) origin() (settings []space.Setting, name string) {
	e, family := c.study, c.Config.Family()
	if builtIn, err := solvers.Find(family); err == nil && e.setup.Programs[family] == nil {
		return table.Joint(family, c.published(builtIn).Settings()), "published"
	}
	for _, start := range e.setup.Start {
		if config, err := e.setup.Space.Parse(start); err == nil && c.describe(config).Family() == family {
			return start, "start"
		}
	}
	if config, err := e.setup.Space.Parse(table.Joint(family, nil)); err == nil {
		return config.Settings(), "default"
	}
	return nil, ""
}

// published returns the values that the family's authors give for most of the class's instances.
func (c *class) published(family *solvers.Family) space.Config {
	commonest, votes := family.Published(instances.Features{}), map[string]int{}
	for _, instance := range c.study.setup.Instances {
		if instance.Row == c.row {
			config := family.Published(formulaFeatures(instance.Features))
			if votes[config.Key()]++; votes[config.Key()] > votes[commonest.Key()] {
				commonest = config
			}
		}
	}
	return commonest
}

// formulaFeatures undoes features.FromFormula. The fields are named as the features are.
func formulaFeatures(set features.Set) (f instances.Features) {
	fields := reflect.ValueOf(&f).Elem()
	for _, value := range set {
		field := fields.FieldByNameFunc(func(name string) bool { return input.FoldKey(name) == input.FoldKey(value.Name) })
		if field.IsValid() {
			field.Set(reflect.ValueOf(value.Number).Convert(field.Type()))
		}
	}
	return f
}
