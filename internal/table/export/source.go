package export

import (
	"embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"racetune/internal/table"
	"racetune/internal/table/rule"
)

//go:embed templates
var templates embed.FS

// language holds what differs between the kinds of exported code. A table's
// text reaches the code only through quote and identifier, never in a comment.
type language struct {
	template   string
	syntax     rule.Syntax
	quote      func(text string) string
	identifier func(snakeCase string) string
	compare    func(field string, leaf rule.Rule) string
	types      map[table.Type]typeSyntax
}

type typeSyntax struct {
	Name, Unset string
}

// source is what a template is given.
type source struct {
	Name       string
	Features   []feature
	Parameters []field
	Rows       []sourceRow
}

// field is a feature or a parameter as a member of a record.
type field struct {
	Name, Identifier string
	Type             typeSyntax
	kind             table.Type
}

type feature struct {
	field
	measure // zero for the user's own features
}

// IsText reports whether the rules compare the feature with a text.
func (f feature) IsText() bool { return f.kind == table.Text }

type sourceRow struct {
	table.Row
	Number    int // from 1
	Condition string
	Args      []string
	Values    []sourceValue // one for each of source.Parameters
}

type sourceValue struct {
	field
	Literal string
	IsSet   bool
}

// Uses reports whether any feature needs a group of counts.
func (s source) Uses(groups ...string) bool {
	return slices.ContainsFunc(s.Features, func(f feature) bool { return slices.Contains(groups, f.Group) })
}

// Has reports whether the rules read a built-in feature.
func (s source) Has(name string) bool {
	return slices.ContainsFunc(s.Features, func(f feature) bool { return f.Count == name })
}

// Measures reports whether any feature is computed from clauses.
func (s source) Measures() bool {
	return slices.ContainsFunc(s.Features, func(f feature) bool { return f.Count != "" })
}

// Rules returns all rows but the last, which needs no test.
func (s source) Rules() []sourceRow { return s.Rows[:len(s.Rows)-1] }

func (l language) write(t *table.Table, options Options) (string, error) {
	s := source{Name: options.Name, Features: l.features(t), Parameters: l.parameters(t)}
	syntax := l.syntax
	syntax.Comparison = func(leaf rule.Rule) string {
		return l.compare(s.Features[indexOfFeature(s.Features, leaf)].Identifier, leaf)
	}
	for i, row := range t.Rows {
		s.Rows = append(s.Rows, sourceRow{row, i + 1, row.When.Spell(syntax), t.Args(i), l.values(row.Config, s.Parameters)})
	}
	parsed, err := template.New(l.template).Funcs(template.FuncMap{
		"quote": l.quote, "upper": strings.ToUpper, "lower": asciiLower, "camel": camelCase, "awk": awkString,
	}).ParseFS(templates, "templates/"+l.template)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = parsed.Execute(&out, s)
	return out.String(), err
}

func typeOf(leaf rule.Rule) table.Type {
	if leaf.Kind == rule.Text {
		return table.Text
	}
	return table.Number
}

func indexOfFeature(known []feature, leaf rule.Rule) int {
	return slices.IndexFunc(known, func(f feature) bool {
		return strings.EqualFold(f.Name, leaf.Feature) && f.kind == typeOf(leaf)
	})
}

func (l language) features(t *table.Table) []feature {
	var used []feature
	taken := map[string]bool{}
	for _, row := range t.Rows {
		for _, leaf := range row.When.Comparisons() {
			if indexOfFeature(used, leaf) >= 0 {
				continue
			}
			f := feature{field: l.field(leaf.Feature, typeOf(leaf), taken)}
			if leaf.Kind == rule.Number {
				f.measure = measures[strings.ToLower(leaf.Feature)]
			}
			used = append(used, f)
		}
	}
	return used
}

// parameters makes a parameter text if the rows disagree on its type.
func (l language) parameters(t *table.Table) []field {
	var fields []field
	taken := map[string]bool{}
	for _, name := range parameterNames(t, table.Config.Values) {
		var kinds []table.Type
		for _, row := range t.Rows {
			if v, ok := row.Config.Get(name); ok {
				kinds = append(kinds, v.Type)
			}
		}
		if len(slices.Compact(kinds)) > 1 {
			kinds[0] = table.Text
		}
		fields = append(fields, l.field(name, kinds[0], taken))
	}
	return fields
}

func (l language) values(config table.Config, parameters []field) []sourceValue {
	values := make([]sourceValue, len(parameters))
	for i, p := range parameters {
		v, isSet := config.Get(p.Name)
		literal := v.Text
		switch {
		case !isSet:
			literal = p.Type.Unset
		case p.kind == table.Text:
			literal = l.quote(v.Text)
		case p.kind == table.Boolean && v.Text == "true":
			literal = l.syntax.True
		case p.kind == table.Boolean:
			literal = l.syntax.False
		case len(literal) > exactDigits:
			literal = rule.FormatNumber(v.Float())
		}
		values[i] = sourceValue{p, literal, isSet}
	}
	return values
}

// exactDigits is the length up to which an integer literal is exact as a float.
const exactDigits = 15

var notInIdentifier = regexp.MustCompile(`[^a-z0-9]+`)

func (l language) field(name string, kind table.Type, taken map[string]bool) field {
	snake := strings.Trim(notInIdentifier.ReplaceAllString(asciiLower(name), "_"), "_")
	if snake == "" || snake[0] <= '9' {
		snake = "x" + snake
	}
	identifier := l.identifier(snake)
	for n := 2; taken[identifier]; n++ {
		identifier = l.identifier(fmt.Sprintf("%s_%d", snake, n))
	}
	taken[identifier] = true
	return field{Name: name, Identifier: identifier, Type: l.types[kind], kind: kind}
}

func asciiLower(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, text)
}

func camelCase(snake string) string {
	words := strings.Split(snake, "_")
	for i := 1; i < len(words); i++ {
		words[i] = capitalised(words[i])
	}
	return strings.Join(words, "")
}

func capitalised(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
