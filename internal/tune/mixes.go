package tune

import (
	"slices"

	"racetune/solvers"
	"racetune/space"
)

// mixes returns the published solvers that a family built from parts can express, with their
// values for the training instance of median size. One set is enough to start from, and more would be many.
func (j *job) mixes(name string) []space.Config {
	family, err := solvers.Find(name)
	if err != nil || len(j.train) == 0 {
		return nil
	}
	bySize := slices.SortedStableFunc(slices.Values(j.train), func(a, b int) int {
		return j.Instances[a].Shape.Clauses - j.Instances[b].Shape.Clauses
	})
	return family.Mixes(j.Instances[bySize[len(bySize)/2]].Shape)
}
