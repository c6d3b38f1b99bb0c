package evaluate

import (
	"slices"

	"racetune/internal/scenario/problem"
	"racetune/internal/table"
)

// Members sorts instances by their row of a table.
func Members(p *problem.Problem, t *table.Table, instances []int) [][]int {
	members := make([][]int, len(t.Rows))
	for _, instance := range instances {
		row := Row(p, t, instance)
		members[row] = append(members[row], instance)
	}
	return members
}

// Origin returns the values that a family has on some instances before tuning: the baseline's, and where that
// runs one of the others, the family's defaults. It is nil if those are needed and there are none.
func Origin(p *problem.Problem, baseline Policy, family string, instances []int) (origin Policy, others []string) {
	origin = slices.Clone(baseline)
	for _, instance := range instances {
		theirs, _ := baseline[instance].Split()
		if theirs == family {
			continue
		}
		if !slices.Contains(others, theirs) {
			others = append(others, theirs)
		}
		var err error
		if origin[instance], err = configure(p, family, p.Instances[instance], nil); err != nil {
			return nil, others
		}
	}
	return origin, others
}
