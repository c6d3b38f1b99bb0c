package tune

import (
	"maps"
	"slices"
	"strings"

	"racetune/internal/evaluate"
	"racetune/internal/table"
)

// noteDefaults gives each row the values that its family had before tuning, so that it can say what changed.
func (j *job) noteDefaults(t *table.Table) {
	against, ok := j.baseline()
	for i, instances := range evaluate.Members(j.Problem, t, j.train) {
		row := &t.Rows[i]
		if row.Defaults = new(row.Config.Bare()); !ok {
			continue
		}
		if instances == nil {
			instances = j.train
		}
		origin, others := evaluate.Origin(j.Problem, against.policy, row.Config.Family(), instances)
		if row.Replaces = strings.Join(slices.Sorted(slices.Values(others)), ", "); origin == nil {
			continue
		}
		configs := map[string]table.Config{}
		for _, instance := range instances {
			if key := origin[instance].Key(); configs[key].Values() == nil {
				configs[key] = table.ConfigOf(j.Spec.Space, origin[instance])
			}
		}
		row.Defaults = new(table.Common(slices.Collect(maps.Values(configs))))
	}
}
