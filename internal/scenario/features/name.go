package features

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Names gives each row of a learned table a plain name of its own, from its rule and its instances.
func Names(rules [][]Condition, members [][]Set) []string {
	names := make([]string, len(rules))
	for r, when := range rules {
		name := Name(when, members[r])
		if len(when) == 0 && len(rules) > 1 {
			name = "all others"
		}
		names[r] = name
		for n := 2; slices.Contains(names[:r], names[r]); n++ {
			names[r] = fmt.Sprintf("%s (%d)", name, n)
		}
	}
	return names
}

// Name says in plain words what a row is for, such as "weighted 3-SAT, weight spread below 800".
func Name(when []Condition, members []Set) string {
	var parts []string
	kind, covers := formulaKind(members)
	if kind != "" {
		parts = append(parts, kind)
	}
	for _, c := range when {
		switch plain, ok := plainPhrases[c]; {
		case covers(c):
		case ok && areFormulas(members):
			parts = append(parts, plain)
		default:
			parts = append(parts, phrase(c))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "all instances")
}

// all reports whether there are members, and each has a feature with such a value.
func all(members []Set, name string, holds func(float64) bool) bool {
	return len(members) > 0 && !slices.ContainsFunc(members, func(s Set) bool {
		x, ok := s.Number(name)
		return !ok || !holds(x)
	})
}

func areFormulas(members []Set) bool {
	return all(members, "hard_share", func(float64) bool { return true })
}

// formulaKind names what all the formulas have in common, and tells which conditions that name implies.
func formulaKind(members []Set) (kind string, covers func(Condition) bool) {
	if !areFormulas(members) {
		return "", func(Condition) bool { return false }
	}
	var words []string
	named := map[string]bool{}
	positive := func(x float64) bool { return x > 0 }
	switch {
	case all(members, "weight_spread", positive):
		words, named["weight_spread"] = append(words, "weighted"), true
	case all(members, "weight_spread", func(x float64) bool { return x == 0 }):
		words, named["weight_spread"] = append(words, "unweighted"), true
	}
	if all(members, "hard_share", positive) {
		words, named["hard_share"] = append(words, "partial"), true
	}
	k, _ := members[0].Number("k")
	if k > 0 && all(members, "k", func(x float64) bool { return x == k }) {
		words, named["k"] = append(words, fmt.Sprintf("%g-SAT", k)), true
	} else {
		words = append(words, "formulas")
	}
	if len(named) == 0 {
		return "", func(Condition) bool { return false }
	}
	return strings.Join(words, " "), func(c Condition) bool {
		if c.Feature == "k" {
			return named["k"] && c.Op == "=="
		}
		return named[c.Feature] && c.Number == 0
	}
}

// plainPhrases are for the built-in features whose 0 has a meaning of its own.
var plainPhrases = map[Condition]string{
	{Feature: "k", Op: "=="}: "mixed clause lengths", {Feature: "k", Op: "!="}: "one clause length",
	{Feature: "hard_share", Op: "=="}: "no hard clauses", {Feature: "hard_share", Op: ">"}: "hard clauses",
}

func phrase(c Condition) string {
	subject := strings.ReplaceAll(c.Feature, "_", " ")
	value := Value{Number: c.Number, Text: c.Text}.String()
	switch c.Op {
	case "<":
		return subject + " below " + value
	case "<=":
		if c.Number == 0 {
			return subject + " 0 or less"
		}
		return subject + " up to " + value
	case ">":
		return subject + " above " + value
	case ">=":
		return subject + " " + value + " or more"
	case "!=":
		return subject + " not " + value
	}
	if c.Text == "" {
		return subject + " = " + value
	}
	return subject + " " + value
}
