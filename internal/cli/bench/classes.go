package bench

import (
	"cmp"

	"racetune/internal/base/input"
	"racetune/internal/evaluate"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
)

// classes are the groups of the results.
type classes struct {
	names []string
	of    []int // by instance
}

// findClasses takes only the command line's word: a scenario's is for tuning.
func (j *job) findClasses() (classes, error) {
	c := classes{of: make([]int, len(j.Instances))}
	switch how := cmp.Or(j.request.Classes, "folders"); how {
	case "none":
		c.names = []string{"all instances"}
	case "learn":
		return c, input.Usagef("bench learns no classes; give --classes a study or a table, and it takes those")
	case "folders":
		places := map[string]int{}
		for i, in := range j.Instances {
			if _, seen := places[in.Folder()]; !seen {
				places[in.Folder()], c.names = len(c.names), append(c.names, in.Folder())
			}
			c.of[i] = places[in.Folder()]
		}
		c.names = problem.ShortFolders(c.names)
	default:
		rules, err := table.ReadClasses(j.Options.PathOrName(how))
		if err != nil {
			return c, err
		}
		for _, row := range rules.Rows {
			c.names = append(c.names, row.Name)
		}
		for i := range c.of {
			c.of[i] = evaluate.Row(j.Problem, rules, i)
		}
		return c, rules.CheckFeatures(j.FeatureNames())
	}
	return c, nil
}
