package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"racetune/internal/cutoff"
	"racetune/internal/problem"
	"racetune/internal/table"
	"racetune/internal/term"
	"racetune/internal/verdict"
)

// Comparison is the paired verdict on one table against another.
type Comparison struct {
	verdict.Verdict
	First  string        `json:"first"`
	Second string        `json:"second"`
	Cutoff cutoff.Cutoff `json:"cutoff,omitzero"`
	Runs   int           `json:"runs"`
	Rows   []ComparedRow `json:"rows"` // of the first table
}

// ComparedRow is the verdict on the instances of one row.
type ComparedRow struct {
	Name string          `json:"name"`
	Test verdict.Verdict `json:"test"`
}

// Compare runs two tables on the same instances and seeds. The cutoff, the kind
// and the objective default to those that the tables were tuned for.
func Compare(ctx context.Context, first, second string, options problem.Options, console *term.Console) (*Comparison, error) {
	a, err := table.Open(first)
	if err != nil {
		return nil, err
	}
	b, err := table.Open(second)
	if err != nil {
		return nil, err
	}
	if !problem.IsScenario(options.Paths[0]) {
		options.Cutoff, options.Kind = cmp.Or(options.Cutoff, a.Cutoff, b.Cutoff), cmp.Or(options.Kind, a.Kind, b.Kind)
		if tunedFor := cmp.Or(a.Objective, b.Objective); tunedFor != "time" || options.BestKnown != "" || options.Kind == "sat" {
			options.Objective = cmp.Or(options.Objective, tunedFor)
		}
	}
	p, err := problem.Load(ctx, options, console.Notef)
	if err != nil {
		return nil, err
	}
	ours, err := p.Apply(a)
	if err != nil {
		return nil, err
	}
	theirs, err := p.Apply(b)
	if err != nil {
		return nil, err
	}
	trial := problem.Trial{Instances: p.TestOrAll(), Cutoff: p.Options.Cutoff, Salt: "compare", Progress: counter(console)}
	trial.Seeds = p.Seeds(len(trial.Instances))
	console.Notef("Comparing on %s with %s each; objective %s; cutoff %s; seed %s.", term.Count(len(trial.Instances), "instance"),
		term.Count(trial.Seeds, "seed"), p.Options.Objective, cmp.Or(trial.Cutoff.String(), "none"), p.Options.Seed)
	console.Begin("comparing", 0)
	results, runs, err := p.Evaluate(ctx, p.Local(), trial, ours, theirs)
	console.End()
	if err != nil {
		return nil, err
	}
	c := &Comparison{Verdict: p.Judge(trial, results[0], results[1], nil), First: first, Second: second, Cutoff: trial.Cutoff, Runs: runs}
	for i, row := range a.Rows {
		c.Rows = append(c.Rows, ComparedRow{row.Name, p.Judge(trial, results[0], results[1], func(instance int) bool { return p.Row(a, instance) == i })})
	}
	return c, nil
}

// Print writes the comparison for a terminal.
func (c *Comparison) Print(w io.Writer) {
	var rows [][]string
	for _, row := range c.Rows {
		if row.Test.Tested() {
			rows = append(rows, []string{row.Name, strconv.Itoa(row.Test.Instances), row.Test.Interval(), string(row.Test.Verdict), row.Test.Remark()})
		}
	}
	if len(rows) > 1 {
		term.Table(w, []string{"class", "instances", "gain [95% interval]", "verdict", ""}, rows)
		fmt.Fprintln(w)
	}
	for _, line := range term.Wrap(fmt.Sprintf("%s against %s: %v", c.First, c.Second, c.Verdict), term.Width) {
		fmt.Fprintln(w, line)
	}
}
