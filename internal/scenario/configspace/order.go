package configspace

import (
	"cmp"
	"slices"

	"racetune/internal/base/rexpr"
	"racetune/space"
)

// Order lists the parameters as ConfigSpace does: by the length of their longest chain of conditions, then by name.
func Order(s *space.Space) []string {
	params, depths := s.Params(), map[string]int{}
	var depth func(name string) int
	depth = func(name string) int {
		i, isParameter := s.Index(name)
		if !isParameter || depths[name] > 0 {
			return depths[name]
		}
		deepest := 0
		if condition, err := rexpr.Parse(params[i].When); err == nil {
			for _, parent := range condition.Names() {
				deepest = max(deepest, depth(parent))
			}
		}
		depths[name] = deepest + 1
		return deepest + 1
	}
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(depth(a)-depth(b), cmp.Compare(a, b)) })
	return names
}
