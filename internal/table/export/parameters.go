package export

import (
	"slices"
	"strings"

	"racetune/internal/table"
	"racetune/internal/table/rule"
)

// parameterSheet is the table as a paper prints it: a line for each class, and a column
// for each parameter that differs from the baseline or between the classes.
func parameterSheet(t *table.Table) Sheet {
	s := Sheet{Label: "parameters", Caption: "Parameter settings", Stubs: []string{"Instance class", "Rule"}}
	shown, family := shownParameters(t), t.Rows[0].Config.Family()
	mixed := slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Config.Family() != family })
	if mixed || shown == nil && family != "" {
		s.Groups = []Group{{Columns: []Cell{{Text: "Solver"}}}}
	} else if family != "" {
		s.Caption += " of " + family
	}
	solverColumns := len(s.Groups)
	for _, p := range shown {
		group := Group{Columns: []Cell{parameterCell(p.name)}}
		if mixed {
			group.Section = "Settings of " + p.family
		}
		s.Groups = append(s.Groups, group)
	}
	for i, row := range t.Rows {
		solver := slices.Repeat([]Cell{{Text: row.Config.Family()}}, solverColumns)
		s.Lines = append(s.Lines, Line{Stubs: []Cell{{Text: row.Name}, ruleCell(t, i)}, Cells: append(solver, valueCells(row.Config, shown)...)})
	}
	if defaults := sharedDefaults(t); defaults != nil && solverColumns == 0 && shown != nil {
		s.Lines = append(s.Lines, Line{Stubs: []Cell{{Text: "Before tuning"}, {Text: " "}}, Cells: valueCells(*defaults, shown), RuleAbove: true})
	}
	if len(t.Rows) > 1 {
		s.Caption += " for each class of instances"
		s.Note = legend(t)
	} else {
		s.Stubs = s.Stubs[:1]
	}
	if !slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Defaults == nil }) {
		s.Caption += "; those not shown are unchanged"
	}
	s.Caption += "."
	return s
}

type parameter struct{ family, name string }

// shownParameters keeps those of one family together.
func shownParameters(t *table.Table) []parameter {
	var families []string
	var shown []parameter
	for _, row := range t.Rows {
		family := row.Config.Family()
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
		for _, v := range row.Config.Values() {
			if p := (parameter{family, v.Name}); !slices.Contains(shown, p) && slices.ContainsFunc(t.Rows, func(other table.Row) bool {
				_, changed := other.Changes().Get(v.Name)
				theirs, set := other.Config.Get(v.Name)
				return other.Config.Family() == family && (changed || set && !v.Equal(theirs))
			}) {
				shown = append(shown, p)
			}
		}
	}
	slices.SortStableFunc(shown, func(a, b parameter) int { return slices.Index(families, a.family) - slices.Index(families, b.family) })
	return shown
}

// sharedDefaults returns the values before tuning, or nil if there were none, or they differed between the classes.
func sharedDefaults(t *table.Table) *table.Config {
	first := t.Rows[0].Defaults
	if first == nil || len(first.Values()) == 0 || slices.ContainsFunc(t.Rows, func(row table.Row) bool {
		return row.Defaults == nil || row.Replaces != "" || row.Defaults.String() != first.String()
	}) {
		return nil
	}
	return first
}

var greekLetters = strings.Fields("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega")

func parameterCell(name string) Cell {
	const longestSymbol = 14 // a longer name may have to wrap
	switch {
	case slices.Contains(greekLetters, name):
		return Cell{Text: name, TeX: `$\` + name + "$"}
	case len(name) > longestSymbol:
		return Cell{Text: name, TeX: `\textit{` + breakable(name) + "}"}
	}
	return Cell{Text: name, TeX: `\textit{` + latexText(name) + "}"}
}

func valueCells(config table.Config, shown []parameter) []Cell {
	cells := make([]Cell, len(shown))
	for i, p := range shown {
		if v, set := config.Get(p.name); set && p.family == config.Family() {
			cells[i] = ValueCell(v)
		}
	}
	return cells
}

// ValueCell sets a parameter's value.
func ValueCell(v table.Value) Cell {
	switch {
	case v.Type == table.Number:
		return NumberCell(v.Text)
	case v.Text == "":
		return Cell{Text: `""`}
	}
	return Cell{Text: v.Text}
}

// A symbol is how papers write a feature.
type symbol struct{ text, tex, meaning string }

var symbols = map[string]symbol{
	"variables":     {"n", "n", "variables"},
	"clauses":       {"m", "m", "clauses"},
	"ratio":         {"m/n", "m/n", "clauses per variable"},
	"k":             {"k", "k", "the clause length, or 0 if it varies"},
	"mean_length":   {"mean k", `\bar{k}`, "the mean clause length"},
	"min_length":    {"kmin", `k_{\min}`, "the shortest clause"},
	"max_length":    {"kmax", `k_{\max}`, "the longest clause"},
	"hard_clauses":  {"mh", `m_h`, "hard clauses"},
	"soft_clauses":  {"ms", `m_s`, "soft clauses"},
	"hard_share":    {"mh/m", `m_h/m`, "the share of hard clauses"},
	"mean_weight":   {"mean w", `\bar{w}`, "the mean soft weight"},
	"min_weight":    {"wmin", `w_{\min}`, "the lowest soft weight"},
	"max_weight":    {"wmax", `w_{\max}`, "the highest soft weight"},
	"weight_spread": {"wmax − wmin", `w_{\max}-w_{\min}`, "the spread of the soft weights"},
}

var operators = map[string]symbol{
	"==": {text: "=", tex: "="}, "!=": {text: "≠", tex: `\neq`}, "<": {text: "<", tex: "<"},
	"<=": {text: "≤", tex: `\leq`}, ">": {text: ">", tex: ">"}, ">=": {text: "≥", tex: `\geq`},
}

func ruleCell(t *table.Table, row int) Cell {
	when := t.Rows[row].When
	if condition := t.Condition(row); condition != when.String() {
		return Cell{Text: condition}
	}
	spell := func(comparison func(rule.Rule) string) string {
		return when.Spell(rule.Syntax{True: "true", False: "false", And: " and ", Or: " or ", Not: "not ", Comparison: comparison})
	}
	return Cell{Text: spell(plainComparison), TeX: spell(latexComparison)}
}

func plainComparison(leaf rule.Rule) string {
	name, value := leaf.Feature, rule.FormatNumber(leaf.Number)
	if s, ok := symbols[name]; ok {
		name = s.text
	}
	if leaf.Kind == rule.Text {
		value = `"` + leaf.Text + `"`
	}
	return name + " " + operators[leaf.Op].text + " " + value
}

func latexComparison(leaf rule.Rule) string {
	name, relation := `\textit{`+breakable(strings.ReplaceAll(leaf.Feature, "_", " "))+"} $", operators[leaf.Op].tex
	if s, ok := symbols[leaf.Feature]; ok {
		name = "$" + s.tex + " "
	}
	if leaf.Kind == rule.Text {
		return name + relation + "$ ``" + breakable(leaf.Text) + "''"
	}
	return name + relation + " " + latexNumber(rule.FormatNumber(leaf.Number)) + "$"
}

// legend explains the rules.
func legend(t *table.Table) Cell {
	const first = "The first rule that holds applies."
	var text, tex []string
	for _, feature := range t.Features() {
		if s, ok := symbols[feature]; ok {
			text, tex = append(text, s.text+": "+s.meaning), append(tex, "$"+s.tex+"$:~"+s.meaning)
		}
	}
	if text == nil {
		return Cell{Text: first}
	}
	return Cell{Text: first + " " + strings.Join(text, "; ") + ".", TeX: first + " " + strings.Join(tex, "; ") + "."}
}
