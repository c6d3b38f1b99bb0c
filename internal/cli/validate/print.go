package validate

import (
	"fmt"
	"io"
	"strings"

	"racetune/internal/base/term"
)

// Print writes a valid file's report for a terminal, without its notes.
func (r *Report) Print(w io.Writer) {
	printWrapped(w, r.File+": "+r.Summary)
	if r.table != nil {
		fmt.Fprintln(w)
		r.table.Print(w)
	}
	if r.Job != nil {
		fmt.Fprintln(w)
		term.Table(w, []string{"setting", "value"}, r.jobRows())
	}
	for _, family := range r.Families {
		family.print(w, r.Job != nil)
	}
}

func printWrapped(w io.Writer, text string) {
	fmt.Fprintln(w, strings.Join(term.Wrap(term.Clean(text), term.Width), "\n"))
}

func (r *Report) jobRows() (rows [][]string) {
	add := func(name, value string, stated bool) {
		if stated {
			rows = append(rows, []string{name, value})
		}
	}
	add("objective", r.Objective, true)
	add("instances", fmt.Sprintf("%d to tune on, %d to test on", r.Instances, r.TestInstances), r.Instances > 0)
	add("instances", strings.Join(r.paths, "\n"), len(r.paths) > 0)
	add("cutoff", r.Cutoff, r.Cutoff != "")
	add("budget", r.Budget, r.Budget != "")
	add("capping", "on", r.Capping)
	add("deterministic", "yes", r.Deterministic)
	add("start", term.Count(r.Configurations, "configuration"), r.Configurations > 0)
	return rows
}

func (f Family) print(w io.Writer, wholeCommand bool) {
	if fmt.Fprintln(w); f.Name != "" {
		printWrapped(w, "Family "+f.Name)
	}
	rows := make([][]string, len(f.Space))
	for i, p := range f.Space {
		rows[i] = []string{p.Name, p.Kind.String(), p.Domain(), p.Default, p.When}
	}
	term.Table(w, []string{"parameter", "kind", "domain", "default", "active when"}, rows)
	if len(f.Forbidden) > 0 {
		fmt.Fprintln(w, "\nForbidden:")
	}
	for _, rule := range f.Forbidden {
		printWrapped(w, "  "+rule)
	}
	heading := "Sample arguments:"
	if wholeCommand {
		heading = "Sample command:"
	}
	fmt.Fprintf(w, "\n%s\n  %s\n", heading, term.Clean(f.shellLine)) // on one line, to be pasted
}
