package rule

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/scenario/features"
)

// Syntax says how a language writes the parts of a rule.
type Syntax struct {
	True, False string
	And, Or     string // with the spaces around them
	Not         string // stands before a term in parentheses
	// Comparison spells a leaf. The result must bind more tightly than And.
	Comparison func(leaf Rule) string
}

// Spell writes the rule in another language.
func (r Rule) Spell(s Syntax) string {
	switch {
	case r.IsAlways():
		return s.True
	case r.IsNever():
		return s.False
	case r.Kind == Not:
		return s.Not + "(" + r.Terms[0].Spell(s) + ")"
	case r.Kind == Number || r.Kind == Text:
		return s.Comparison(r)
	}
	words := make([]string, len(r.Terms))
	for i, term := range r.Terms {
		words[i] = term.Spell(s)
		if len(term.Terms) > 1 {
			words[i] = "(" + words[i] + ")"
		}
	}
	if r.Kind == All {
		return strings.Join(words, s.And)
	}
	return strings.Join(words, s.Or)
}

// String returns text that Parse reads as the same rule.
func (r Rule) String() string {
	return r.Spell(Syntax{True: "true", False: "false", And: " && ", Or: " || ", Not: "!", Comparison: spellLeaf})
}

// MarshalText implements encoding.TextMarshaler.
func (r Rule) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

func spellLeaf(leaf Rule) string {
	value := FormatNumber(leaf.Number)
	if leaf.Kind == Text {
		value = strconv.Quote(leaf.Text)
	}
	return spellName(leaf.Feature) + " " + leaf.Op + " " + value
}

var (
	identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
	keywords   = []string{
		"true", "false", "nil", "not", "in", "or", "and", "matches", "contains", "startswith", "endswith",
		"let", "if", "else",
	}
)

func spellName(name string) string {
	if identifier.MatchString(name) && !slices.Contains(keywords, strings.ToLower(name)) {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

// FormatNumber writes a threshold exactly, and without an exponent at everyday sizes.
func FormatNumber(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e15) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Explain lists the values that decide the rule for an instance, such as "k is 3".
func (r Rule) Explain(set features.Set) string {
	var facts []string
	for _, leaf := range r.deciding(set) {
		fact := leaf.Feature + " is missing"
		if value, ok := set.Get(leaf.Feature); value.IsText() {
			fact = leaf.Feature + " is " + strconv.Quote(value.Text)
		} else if ok {
			fact = leaf.Feature + " is " + FormatNumber(value.Number)
		}
		if !slices.Contains(facts, fact) {
			facts = append(facts, fact)
		}
	}
	return strings.Join(facts, ", ")
}

// deciding returns the leaves that give the rule its outcome.
func (r Rule) deciding(set features.Set) []Rule {
	if r.Kind == Number || r.Kind == Text {
		return []Rule{r}
	}
	outcome := r.Holds(set)
	var leaves []Rule
	for _, term := range r.Terms {
		if r.Kind == Not || term.Holds(set) == outcome {
			leaves = append(leaves, term.deciding(set)...)
		}
	}
	return leaves
}
