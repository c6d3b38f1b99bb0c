package table

import (
	"fmt"
	"io"
	"strings"

	"racetune/internal/base/term"
	"racetune/solvers"
)

// Pseudocode describes the solver that a row builds from parts, and names the nearest
// published one. It is nil for any other row. What the row leaves out counts as its default.
func (t *Table) Pseudocode(row Row) []string {
	family, err := solvers.Find(row.Config.family)
	if _, outside := t.Program(row.Config.family); outside || err != nil {
		return nil
	}
	config, err := family.Limits().Parse(row.Config.Settings())
	if err != nil {
		return nil
	}
	return family.Explain(config)
}

func (t *Table) printPseudocode(w io.Writer) {
	for _, row := range t.Rows {
		lines := t.Pseudocode(row)
		if lines != nil {
			fmt.Fprintf(w, "\nThe solver for %s:\n", term.Clean(row.Name))
		}
		for _, line := range lines {
			text := strings.TrimLeft(line, " ")
			indent := strings.Repeat(" ", 2+len(line)-len(text))
			fmt.Fprintln(w, indent+strings.Join(term.Wrap(text, term.Width-len(indent)-4), "\n    "+indent))
		}
	}
}
