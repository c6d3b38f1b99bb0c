package rules

import (
	"cmp"
	"maps"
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

// separator peels off one class after another.
type separator struct {
	grower
	classes []int // by instance
	left    []int // the instances of the classes that have no rule yet
	sizes   map[int]int
	tries   map[int]try // of those classes
}

// A try is the best rule for a class, and the other classes that it lets in.
type try struct {
	Rule
	separates bool
	intruders []int
}

// Separate orders classes and gives each a rule, so that the first rule that
// an instance meets is that of its class. The last rule always holds.
func Separate(columns []features.Column, classes []int) []ClassRule {
	s := separator{classes: classes, sizes: map[int]int{}, tries: map[int]try{}}
	for instance, class := range classes {
		s.left = append(s.left, instance)
		s.sizes[class]++
	}
	// The conditions of a rule cost less than one instance in the wrong class.
	s.grower = grower{Tests: NewTests(columns, s.left, len(classes)+2), price: 1.0 / (2 * maxConditions * (1 + maxComplexity)), width: 1, smallest: 1}
	for class := range s.sizes {
		s.tries[class] = s.try(class)
	}
	var rules []ClassRule
	for len(s.tries) > 0 {
		rules = append(rules, s.peel())
	}
	return rules
}

// gains makes leaving out one member worse than letting in all others.
func (s *separator) gains(class int) []float64 {
	gains := make([]float64, len(s.classes))
	for _, i := range s.left {
		if gains[i] = -1; s.classes[i] == class {
			gains[i] = float64(len(s.classes))
		}
	}
	return gains
}

func (s *separator) try(class int) try {
	t := try{Rule: s.grow(nil, maxConditions, s.left, slices.Collect(slices.Chunk(s.gains(class), 1))).Rule, separates: true}
	for _, i := range s.left {
		if own := s.classes[i] == class; own != s.meets(t.tests, i) {
			if t.separates = false; !own {
				t.intruders = append(t.intruders, s.classes[i])
			}
		}
	}
	slices.Sort(t.intruders)
	t.intruders = slices.Compact(t.intruders)
	return t
}

// peel takes the class with the simplest rule or, if none has one, the class that overlaps most others.
func (s *separator) peel() ClassRule {
	class := slices.MinFunc(slices.Sorted(maps.Keys(s.tries)), func(a, b int) int {
		x, y := s.tries[a], s.tries[b]
		switch {
		case x.separates && y.separates:
			return cmp.Compare(s.priceOf(x.tests...), s.priceOf(y.tests...))
		case x.separates:
			return -1
		case y.separates:
			return 1
		}
		return cmp.Or(len(y.intruders)-len(x.intruders), s.sizes[a]-s.sizes[b])
	})
	rule, t := ClassRule{Class: class}, s.tries[class]
	if delete(s.tries, class); len(s.tries) == 0 {
		return rule
	}
	if rule.ByMembers = !t.separates; t.separates {
		if again := s.try(class); again.separates { // fewer classes are left, so a shorter rule may do
			t = again
		}
		w := s.literal(t.Rule)
		s.round(&w, s.left, s.gains(class), 0)
		rule.When = w.When
	}
	s.left = slices.DeleteFunc(s.left, func(i int) bool { return s.classes[i] == class })
	// Trying each class again at each step would take cubic time, so one waits until its intruders are gone.
	for other, t := range s.tries {
		if at := slices.Index(t.intruders, class); at >= 0 && len(t.intruders) == 1 || len(s.tries) <= fewClasses {
			s.tries[other] = s.try(other)
		} else if at >= 0 {
			t.intruders = slices.Delete(t.intruders, at, at+1)
			s.tries[other] = t
		}
	}
	return rule
}
