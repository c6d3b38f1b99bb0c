package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/scenario/features"
	"racetune/internal/table/rule"
)

// Choice is the row for one instance.
type Choice struct {
	Row      int
	Why      []string // a sentence for each row that was passed over, then one for the row itself
	Warnings []string
}

// Choose is Match with reasons, and with warnings where the table may not apply.
// It fails if a rule reads a feature that is unknown here, as a misspelt one is.
// declared names the features that the instance may lack without that being a fault.
func (t *Table) Choose(set features.Set, digest string, declared ...string) (Choice, error) {
	known := slices.Clone(declared)
	for _, value := range set {
		known = append(known, value.Name)
	}
	if err := t.CheckFeatures(known); err != nil {
		return Choice{}, err
	}
	choice := Choice{Row: t.Match(set, digest)}
	if t.rowOfMember(digest) >= 0 {
		choice.Why = []string{t.Rows[choice.Row].Name + ": the row lists this instance"}
		return choice, nil
	}
	for i, row := range t.Rows[:choice.Row+1] {
		choice.Why = append(choice.Why, t.reason(i, set))
		choice.Warnings = append(choice.Warnings, row.doubts(set)...)
	}
	if far := t.Ranges.outliers(set); far != "" {
		choice.Warnings = append(choice.Warnings, "the table was tuned on quite different instances: "+far+"; tune on some like this one")
	}
	return choice, nil
}

// Explain says for a terminal which row was chosen, and why.
func (t *Table) Explain(choice Choice) string {
	row := t.Rows[choice.Row]
	lines := term.Wrap(fmt.Sprintf("row %d of %d, %s: %s", choice.Row+1, len(t.Rows), term.Clean(row.Name), row.Config), term.Width)
	for _, why := range choice.Why {
		lines = append(lines, "  "+strings.Join(term.Wrap(term.Clean(why), term.Width-4), "\n    "))
	}
	return strings.Join(lines, "\n")
}

func (t *Table) reason(i int, set features.Set) string {
	row := t.Rows[i]
	switch {
	case len(t.Rows) == 1:
		return row.Name + ": it is the only row"
	case row.When.IsAlways():
		return row.Name + ": it takes every instance that is left"
	case len(row.When.Comparisons()) == 0:
		return "not " + row.Name + ": it is only for the instances that it lists"
	case row.When.Holds(set):
		return fmt.Sprintf("%s: %s holds, as %s", row.Name, row.When, row.When.Explain(set))
	}
	return fmt.Sprintf("not %s: %s", row.Name, row.When.Explain(set))
}

// doubts names the comparisons that failed only for want of a value to compare.
func (r Row) doubts(set features.Set) []string {
	var doubts []string
	for _, leaf := range r.When.Comparisons() {
		if value, ok := set.Get(leaf.Feature); !ok {
			doubts = append(doubts, fmt.Sprintf("%s counts as false: the instance has no value of %s", leaf, leaf.Feature))
		} else if value.IsText() != (leaf.Kind == rule.Text) {
			doubts = append(doubts, fmt.Sprintf("%s counts as false: it compares a number with a text", leaf))
		}
	}
	if len(r.Members) > 0 && r.When.IsNever() {
		doubts = append(doubts, fmt.Sprintf("row %q has no rule, so no new instance can get it; tune with --classes learn for rules", r.Name))
	}
	return doubts
}

// outliers describes the first few features that lie far outside their ranges.
func (ranges Ranges) outliers(set features.Set) string {
	const most = 3
	var facts []string
	for _, r := range ranges {
		if x, ok := set.Number(r.Feature); ok && r.far(x) && len(facts) < most && !extreme[r.Feature] {
			facts = append(facts, fmt.Sprintf("%s is %s (tuned on %s)", r.Feature, rule.FormatNumber(significant(x, 4)), r))
		}
	}
	return strings.Join(facts, ", ")
}

// extreme holds the built-in features that one clause or variable decides, and
// that so vary widely among instances of one kind.
var extreme = map[string]bool{"min_weight": true, "min_degree": true, "max_degree": true}

// CheckFeatures reports each rule that reads a feature which is not among the known ones.
func (t *Table) CheckFeatures(known []string) error {
	var faults []error
	reported := map[string]bool{}
	for i, row := range t.Rows {
		for _, name := range row.When.Features() {
			if reported[name] || slices.ContainsFunc(known, func(k string) bool { return strings.EqualFold(k, name) }) {
				continue
			}
			reported[name] = true
			hint := input.Suggest(name, known)
			if hint == "" || slices.ContainsFunc(t.Ranges, func(r Range) bool { return r.Feature == name }) {
				hint = "; give a file that has it with --features"
			}
			faults = append(faults, t.faultf(i, "the rule reads the unknown feature %q%s", name, hint))
		}
	}
	return errors.Join(faults...)
}

// IsBuiltIn reports whether a feature is computed from a formula.
func IsBuiltIn(feature string) bool {
	return slices.ContainsFunc(instances.Features{}.List(), func(f instances.Feature) bool { return strings.EqualFold(f.Name, feature) })
}
