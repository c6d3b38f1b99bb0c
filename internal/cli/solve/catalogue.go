package solve

import (
	"fmt"
	"io"
	"strings"

	"racetune/internal/base/term"
	"racetune/solvers"
	"racetune/space"
)

// Entry describes a built-in family.
type Entry struct {
	Name       string        `json:"name"`
	Help       string        `json:"help"`
	Suits      []string      `json:"suits"`
	Parameters []space.Param `json:"parameters"`
}

// Catalogue describes the named families, or all if none is named.
func Catalogue(names ...string) ([]Entry, error) {
	families := solvers.Families()
	if len(names) > 0 {
		families = nil
	}
	for _, name := range names {
		family, err := solvers.Find(name)
		if err != nil {
			return nil, err
		}
		families = append(families, family)
	}
	entries := make([]Entry, len(families))
	for i, f := range families {
		entries[i] = Entry{Name: f.Name, Help: f.Help, Parameters: f.Space().Params()}
		for kind := solvers.SAT; kind <= solvers.WeightedPartial; kind++ {
			if f.Suits(kind) {
				entries[i].Suits = append(entries[i].Suits, kind.String())
			}
		}
	}
	return entries, nil
}

// ParameterHeader names the columns of ParameterRows.
var ParameterHeader = []string{"parameter", "tuned over", "default", "meaning"}

// ParameterRows describes each parameter in words.
func (e Entry) ParameterRows() [][]string {
	var rows [][]string
	for _, p := range e.Parameters {
		help := p.Help
		if p.When != "" {
			help += " (if " + p.When + ")"
		}
		rows = append(rows, []string{p.Name, p.Domain(), p.Default, help})
	}
	return rows
}

// PrintCatalogue writes each family with its parameters.
func PrintCatalogue(w io.Writer, entries []Entry) {
	for i, e := range entries {
		if i > 0 {
			fmt.Fprintln(w)
		}
		heading := fmt.Sprintf("%s - %s\nSuits: %s", e.Name, e.Help, strings.Join(e.Suits, ", "))
		fmt.Fprintln(w, strings.Join(term.Wrap(heading, term.Width), "\n"))
		term.Table(w, ParameterHeader, e.ParameterRows())
	}
}
