package split

import (
	"cmp"
	"math"
	"slices"

	"racetune/internal/scenario/features"
)

// ClassRule is one line of a decision list for classes that are given.
type ClassRule struct {
	Class int
	When  []features.Condition
	// ByMembers marks a class that no short rule separates from those after it.
	// When is then empty, and the class can only be told by its members.
	ByMembers bool
}

// Separate orders classes and gives each a rule, so that the first rule that
// an instance meets is that of its class. The last rule always holds.
func Separate(columns Columns, classes []int) []ClassRule {
	s := separator{columns: columns}
	s.members = map[int][]int{}
	for instance, class := range classes {
		if s.members[class] == nil {
			s.left = append(s.left, class)
		}
		s.members[class] = append(s.members[class], instance)
	}
	slices.Sort(s.left)

	var rules []ClassRule
	for len(s.left) > 0 {
		rule := s.next()
		rules = append(rules, rule)
		s.left = slices.DeleteFunc(s.left, func(class int) bool { return class == rule.Class })
	}
	return rules
}

type separator struct {
	columns Columns
	members map[int][]int
	left    []int // the classes that have no rule yet
}

// bound is a split that a whole class meets.
type bound struct {
	Split
	rest   []int   // the other instances that meet it too
	margin float64 // from 0 to 1: the gap to the nearest instance shut out, against the class's own width
}

// next picks the class with the shortest rule, and among those the clearest.
func (s *separator) next() ClassRule {
	if len(s.left) == 1 {
		return ClassRule{Class: s.left[0]}
	}
	var best []bound
	rule := ClassRule{ByMembers: true}
	for _, class := range s.left {
		bounds, ok := s.enclose(class, s.left)
		if ok && (best == nil || len(bounds) < len(best) || len(bounds) == len(best) && clearer(bounds[0], best[0])) {
			best, rule = bounds, ClassRule{Class: class}
		}
	}
	if rule.ByMembers {
		rule.Class = s.mostEntangled()
	}
	for _, f := range best {
		rule.When = append(rule.When, f.Condition)
	}
	return rule
}

// clearer prefers the simpler feature, unless the other leaves a much wider gap.
func clearer(a, b bound) bool {
	if a.Column < b.Column {
		return a.margin >= clearerMargin*b.margin
	}
	return clearerMargin*a.margin > b.margin
}

// mostEntangled is the class that overlaps with most others; of several, the smallest.
func (s *separator) mostEntangled() int {
	overlaps := map[int]int{}
	for _, class := range s.left {
		for _, other := range s.left {
			if _, ok := s.enclose(class, []int{other}); !ok {
				overlaps[class]++
			}
		}
	}
	return slices.MinFunc(s.left, func(a, b int) int {
		return cmp.Or(overlaps[b]-overlaps[a], len(s.members[a])-len(s.members[b]))
	})
}

// enclose adds the bound that shuts out most of the other classes' instances until none is left.
func (s *separator) enclose(class int, classes []int) (bounds []bound, ok bool) {
	var others []int
	for _, other := range classes {
		if other != class {
			others = append(others, s.members[other]...)
		}
	}
	for len(others) > 0 && len(bounds) < maxConditions {
		best := bound{rest: others}
		for column := range s.columns {
			for _, f := range s.bounds(column, s.members[class], others) {
				if len(f.rest) < len(best.rest) || len(f.rest) == len(best.rest) && clearer(f, best) {
					best = f
				}
			}
		}
		if len(best.rest) == len(others) {
			break
		}
		bounds, others = append(bounds, best), best.rest
	}
	return bounds, len(others) == 0
}

// bounds lists the splits on one column that all of own meet.
func (s *separator) bounds(column int, own, others []int) []bound {
	values := &s.columns[column]
	if !values.Complete(own) {
		return nil
	}
	lowest, highest := slices.MinFunc(own, values.Compare), slices.MaxFunc(own, values.Compare)
	var bounds []bound
	add := func(c Split, margin float64) {
		rest, _ := s.columns.Divide(c, others)
		bounds = append(bounds, bound{Split: c, rest: rest, margin: margin})
	}
	if values.Compare(lowest, highest) == 0 && values.Discrete(lowest) {
		add(s.columns.Equal(column, lowest), 1)
	}
	if values.Texts != nil {
		for _, other := range slices.CompactFunc(values.Sorted(others), values.Same) {
			if !slices.ContainsFunc(own, func(i int) bool { return values.Same(i, other) }) {
				add(s.columns.Equal(column, other).Opposite(), exclusionMargin)
			}
		}
		return bounds
	}

	low, high := values.Numbers[lowest], values.Numbers[highest]
	below, above := math.Inf(-1), math.Inf(1)
	for _, other := range others {
		if x := values.Numbers[other]; x < low {
			below = max(below, x)
		} else if x > high {
			above = min(above, x)
		}
	}
	if !math.IsInf(above, 0) {
		add(s.columns.Below(column, high, above), margin(high, above, low, high))
	}
	if !math.IsInf(below, 0) {
		add(s.columns.Below(column, below, low).Opposite(), margin(below, low, low, high))
	}
	return bounds
}

// margin measures a gap against the width of the class beside it, as ratios. A class
// counts as at least a factor of two wide, since new members will differ from these.
func margin(gapLow, gapHigh, classLow, classHigh float64) float64 {
	if gapLow <= 0 && gapHigh >= 0 {
		return 1
	}
	ratio := func(a, b float64) float64 { return math.Abs(math.Asinh(b*fineScale) - math.Asinh(a*fineScale)) }
	gap := ratio(gapLow, gapHigh)
	return gap / (gap + max(ratio(classLow, classHigh), math.Ln2))
}
