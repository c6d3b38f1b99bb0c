// Package rule holds the conditions that choose a table's row, such as
// "k == 2 && weight_spread < 800". A rule is a small tree that can be
// evaluated, explained and spelled in another language.
package rule

import (
	"slices"

	"racetune/internal/scenario/features"
)

// Kind tells the nodes of a rule apart.
type Kind int

// The kinds of node.
const (
	All    Kind = iota // every term holds; with no terms, "true"
	Any                // some term holds; with no terms, "false"
	Not                // the only term does not hold
	Number             // Feature Op Number
	Text               // Feature Op Text
)

// Rule is a condition on an instance's features. The zero Rule always holds.
// A comparison with a missing feature, or one of the other type, is false.
type Rule struct {
	Kind               Kind
	Terms              []Rule
	features.Condition // of a Number or a Text
}

// Never returns the rule that holds for no instance.
func Never() Rule { return Rule{Kind: Any} }

// Of returns the rule that holds where all the conditions do.
func Of(conditions []features.Condition) Rule {
	terms := make([]Rule, len(conditions))
	for i, c := range conditions {
		if terms[i] = (Rule{Kind: Number, Condition: c}); c.Text != "" {
			terms[i].Kind = Text
		}
	}
	return join(All, terms...)
}

// Or returns the rule that holds where any of the rules does.
func Or(rules ...Rule) Rule { return join(Any, rules...) }

// join flattens nested terms of one kind, so that a rule has one spelling.
func join(kind Kind, terms ...Rule) Rule {
	joined := Rule{Kind: kind}
	for _, term := range terms {
		if term.Kind == kind {
			joined.Terms = append(joined.Terms, term.Terms...)
		} else {
			joined.Terms = append(joined.Terms, term)
		}
	}
	if len(joined.Terms) == 1 {
		return joined.Terms[0]
	}
	return joined
}

// IsAlways reports whether the rule is "true".
func (r Rule) IsAlways() bool { return r.Kind == All && len(r.Terms) == 0 }

// IsNever reports whether the rule is "false".
func (r Rule) IsNever() bool { return r.Kind == Any && len(r.Terms) == 0 }

// Holds reports whether an instance with these features meets the rule.
func (r Rule) Holds(set features.Set) bool {
	switch r.Kind {
	case All:
		return !slices.ContainsFunc(r.Terms, func(term Rule) bool { return !term.Holds(set) })
	case Any:
		return slices.ContainsFunc(r.Terms, func(term Rule) bool { return term.Holds(set) })
	case Not:
		return !r.Terms[0].Holds(set)
	}
	value, ok := set.Get(r.Feature)
	return ok && value.IsText() == (r.Kind == Text) && r.Condition.Holds(value)
}

// Comparisons returns the rule's leaves from left to right.
func (r Rule) Comparisons() []Rule {
	if r.Kind == Number || r.Kind == Text {
		return []Rule{r}
	}
	var leaves []Rule
	for _, term := range r.Terms {
		leaves = append(leaves, term.Comparisons()...)
	}
	return leaves
}

// Features returns the names that the rule reads, in order of first use.
func (r Rule) Features() []string {
	var names []string
	for _, leaf := range r.Comparisons() {
		if !slices.Contains(names, leaf.Feature) {
			names = append(names, leaf.Feature)
		}
	}
	return names
}

// Conditions undoes Of. It returns nil for a rule of any other form.
func (r Rule) Conditions() []features.Condition {
	var conditions []features.Condition
	for _, leaf := range r.Comparisons() {
		conditions = append(conditions, leaf.Condition)
	}
	if Of(conditions).String() != r.String() {
		return nil
	}
	return conditions
}
