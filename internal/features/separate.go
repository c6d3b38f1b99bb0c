package features

import (
	"cmp"
	"math"
	"slices"

	"racetune/internal/cut"
	"racetune/tuner"
)

// maxConditions keeps a rule readable.
const maxConditions = 3

// Rule is one line of a decision list.
type Rule struct {
	Class int
	When  []tuner.Condition
	// ByMembers marks a class that no short rule separates from those after it.
	// When is then empty, and the class can only be told by its members.
	ByMembers bool
}

// Separate orders classes and gives each a rule, so that the first rule that
// an instance meets is that of its class. The last rule always holds.
func Separate(sets []Set, classes []int) []Rule {
	var s separator
	for _, f := range Columns(sets) {
		s.columns = append(s.columns, cut.Column(f))
	}
	s.members = map[int][]int{}
	for instance, class := range classes {
		if s.members[class] == nil {
			s.left = append(s.left, class)
		}
		s.members[class] = append(s.members[class], instance)
	}
	slices.Sort(s.left)

	var rules []Rule
	for len(s.left) > 0 {
		rule := s.next()
		rules = append(rules, rule)
		s.left = slices.DeleteFunc(s.left, func(class int) bool { return class == rule.Class })
	}
	return rules
}

type separator struct {
	columns cut.Columns
	members map[int][]int
	left    []int // the classes that have no rule yet
}

// fence is a cut that a whole class meets.
type fence struct {
	cut.Cut
	rest   []int   // the other instances that meet it too
	margin float64 // from 0 to 1: the gap to the nearest instance shut out, against the class's own width
}

// next picks the class with the shortest rule, and among those the clearest.
func (s *separator) next() Rule {
	if len(s.left) == 1 {
		return Rule{Class: s.left[0]}
	}
	var best []fence
	rule := Rule{ByMembers: true}
	for _, class := range s.left {
		fences, ok := s.enclose(class, s.left)
		if ok && (best == nil || len(fences) < len(best) || len(fences) == len(best) && clearer(fences[0], best[0])) {
			best, rule = fences, Rule{Class: class}
		}
	}
	if rule.ByMembers {
		rule.Class = s.mostEntangled()
	}
	for _, f := range best {
		rule.When = append(rule.When, tuner.Condition(f.Condition))
	}
	return rule
}

// clearer prefers the simpler feature, unless the other leaves a much wider gap.
func clearer(a, b fence) bool {
	if a.Column < b.Column {
		return a.margin >= 0.8*b.margin
	}
	return 0.8*a.margin > b.margin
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

// enclose adds the fence that shuts out most of the rivals' instances until none is left.
func (s *separator) enclose(class int, rivals []int) (fences []fence, ok bool) {
	var others []int
	for _, rival := range rivals {
		if rival != class {
			others = append(others, s.members[rival]...)
		}
	}
	for len(others) > 0 && len(fences) < maxConditions {
		best := fence{rest: others}
		for column := range s.columns {
			for _, f := range s.fences(column, s.members[class], others) {
				if len(f.rest) < len(best.rest) || len(f.rest) == len(best.rest) && clearer(f, best) {
					best = f
				}
			}
		}
		if len(best.rest) == len(others) {
			break
		}
		fences, others = append(fences, best), best.rest
	}
	return fences, len(others) == 0
}

// fences lists the cuts on one column that all of own meet.
func (s *separator) fences(column int, own, others []int) []fence {
	values := &s.columns[column]
	if !values.Complete(own) {
		return nil
	}
	lowest, highest := slices.MinFunc(own, values.Compare), slices.MaxFunc(own, values.Compare)
	var fences []fence
	add := func(c cut.Cut, margin float64) {
		rest, _ := s.columns.Divide(c, others)
		fences = append(fences, fence{Cut: c, rest: rest, margin: margin})
	}
	if values.Compare(lowest, highest) == 0 && values.Discrete(lowest) {
		add(s.columns.Equal(column, lowest), 1)
	}
	if values.Texts != nil {
		for _, other := range slices.CompactFunc(values.Sorted(others), values.Same) {
			if !slices.ContainsFunc(own, func(i int) bool { return values.Same(i, other) }) {
				add(s.columns.Equal(column, other).Opposite(), 0.5)
			}
		}
		return fences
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
	return fences
}

// margin measures a gap against the width of the class beside it, as ratios. A class
// counts as at least a factor of two wide, since new members will differ from these.
func margin(gapLow, gapHigh, classLow, classHigh float64) float64 {
	if gapLow <= 0 && gapHigh >= 0 {
		return 1
	}
	ratio := func(a, b float64) float64 { return math.Abs(math.Asinh(b*1e6) - math.Asinh(a*1e6)) }
	gap := ratio(gapLow, gapHigh)
	return gap / (gap + max(ratio(classLow, classHigh), math.Ln2))
}
