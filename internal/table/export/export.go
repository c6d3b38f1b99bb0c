// Package export writes a table in other forms: as data, for a paper, or as
// source code that chooses a row without racetune.
package export

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/table"
)

// Options adjust an export.
type Options struct {
	// Name starts the identifiers in C and shell code, and is the package of Go code.
	Name string
}

// DefaultName is the usual Options.Name.
const DefaultName = "racetune"

type format struct {
	name       string
	extensions []string
	write      func(*table.Table, Options) (string, error)
	choosesRow bool // the output is code that evaluates the rules
}

var formats = []format{
	{"yaml", []string{".yaml", ".yml"}, writeYAML, false},
	{"json", []string{".json"}, writeJSON, false},
	{"csv", []string{".csv"}, writeCSV, false},
	{"markdown", []string{".md"}, writeMarkdown, false},
	{"latex", []string{".tex"}, writeLaTeX, false},
	{"shell", []string{".sh"}, shell.write, true},
	{"c", []string{".h", ".c", ".hpp"}, c.write, true},
	{"go", []string{".go"}, writeGo, true},
	{"python", []string{".py"}, python.write, true},
	{"irace", []string{".txt"}, writeIrace, false},
}

// Formats lists the formats' names.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// FormatOf returns the format that a file's extension suggests, or "".
func FormatOf(extension string) string {
	for _, f := range formats {
		if slices.Contains(f.extensions, strings.ToLower(extension)) {
			return f.name
		}
	}
	return ""
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// Text returns the table in a format, with warnings about what that format cannot carry.
func Text(t *table.Table, formatName string, options Options) (text string, warnings []string, err error) {
	at := slices.Index(Formats(), formatName)
	if at < 0 {
		return "", nil, input.Usagef("unknown format %q; choose one of %s", formatName, strings.Join(Formats(), ", "))
	}
	if options.Name == "" {
		options.Name = DefaultName
	}
	if !validName.MatchString(options.Name) {
		return "", nil, input.Usagef("the name %q cannot start an identifier; use lower-case letters, digits and _", options.Name)
	}
	warnings = slices.Concat(t.AllLosses(), t.Warnings())
	if formats[at].choosesRow {
		warnings = append(warnings, codeWarnings(t)...)
	}
	text, err = formats[at].write(t, options)
	return text, warnings, err
}

func codeWarnings(t *table.Table) []string {
	var warnings []string
	for _, row := range t.Rows {
		if len(row.Members) > 0 {
			warnings = append(warnings, fmt.Sprintf("row %q lists its instances, and exported code goes by rules alone; "+
				"give the row a rule, or tune with --classes learn", row.Name))
		}
	}
	for _, name := range t.Features() {
		if !table.IsBuiltIn(name) {
			warnings = append(warnings, fmt.Sprintf("feature %q cannot be computed from clauses; the calling code must supply it", name))
		}
	}
	return warnings
}

func writeYAML(t *table.Table, _ Options) (string, error) {
	text, err := t.YAML()
	return string(text), err
}

func writeJSON(t *table.Table, _ Options) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(t.Document())
	return out.String(), err
}

// parameterNames lists the parameters that any row sets, in order of first use.
func parameterNames(t *table.Table, of func(table.Config) []table.Value) []string {
	var names []string
	seen := map[string]bool{}
	for _, row := range t.Rows {
		for _, v := range of(row.Config) {
			if !seen[v.Name] {
				names, seen[v.Name] = append(names, v.Name), true
			}
		}
	}
	return names
}

// find returns the named value, and false if there is none.
func find(values []table.Value, name string) (table.Value, bool) {
	at := slices.IndexFunc(values, func(v table.Value) bool { return v.Name == name })
	if at < 0 {
		return table.Value{}, false
	}
	return values[at], true
}
