// Package compare says whether one table beats another on some instances.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/run/outage"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
)

// Comparison is the paired verdict on one table against another.
type Comparison struct {
	verdict.Verdict
	First  string        `json:"first"`
	Second string        `json:"second"`
	Cutoff run.Cutoff    `json:"cutoff,omitzero"`
	Runs   int           `json:"runs"`
	Rows   []ComparedRow `json:"rows"` // of the first table
}

// ComparedRow is the verdict on the instances of one row.
type ComparedRow struct {
	Name string          `json:"name"`
	Test verdict.Verdict `json:"test"`
}

// Run runs two tables on the same instances and seeds. The cutoff, the kind
// and the objective default to those that the tables were tuned for.
func Run(ctx context.Context, first, second string, options scenario.Options, console *term.Console) (*Comparison, error) {
	a, err := table.Open(first)
	if err != nil {
		return nil, err
	}
	b, err := table.Open(second)
	if err != nil {
		return nil, err
	}
	problem.TunedFor(&options, cmp.Or(a.Cutoff, b.Cutoff), cmp.Or(a.Kind, b.Kind), cmp.Or(a.Objective, b.Objective))
	p, err := problem.Load(ctx, options, console.Notef)
	if err != nil {
		return nil, err
	}
	ours, err := evaluate.Apply(p, a)
	if err != nil {
		return nil, err
	}
	theirs, err := evaluate.Apply(p, b)
	if err != nil {
		return nil, err
	}
	instances, training, err := unseen(p, a, b, console)
	if err != nil {
		return nil, err
	}
	plan := evaluate.NewPlan(p, "compare", instances, evaluate.TestSeeds(p, len(instances)), p.Options.Cutoff)
	if err := (evaluate.Size{Instances: len(instances), Seeds: plan.Seeds, Tables: 2}).Check(); err != nil {
		return nil, err
	}
	plan.Progress = console.ShowRuns
	console.Notef("Comparing on %s with %s each; objective %s; cutoff %s; seed %s.", term.Count(len(plan.Instances), "instance"),
		term.Count(plan.Seeds, "seed"), p.Options.Objective, cmp.Or(plan.Cutoff.String(), "none"), p.Options.Seed)
	console.Begin("comparing", 0)
	m, err := evaluate.Run(ctx, p, outage.New(p.Local(), console.Notef), plan, evaluate.Against(ours, theirs)...)
	console.End()
	if err != nil {
		return nil, err
	}
	m.Training = training
	c := &Comparison{Verdict: m.Verdict(0, 1), First: first, Second: second, Cutoff: plan.Cutoff, Runs: m.Runs}
	for i, v := range m.RowVerdicts(0, 1, a) {
		c.Rows = append(c.Rows, ComparedRow{a.Rows[i].Name, v})
	}
	return c, nil
}

// unseen leaves out the instances that either table was tuned on, unless there are no others.
func unseen(p *problem.Problem, a, b *table.Table, console *term.Console) (instances []int, training table.Digests, err error) {
	for _, t := range []*table.Table{a, b} {
		own, err := evaluate.Training(t, console.Notef)
		if err != nil {
			return nil, nil, err
		}
		training = training.Union(own)
	}
	all := p.TestOrAll()
	instances = slices.DeleteFunc(slices.Clone(all), func(i int) bool { return training.Has(p.Instances[i].Digest) })
	if len(instances) == 0 {
		return all, training, nil
	}
	if n := len(all) - len(instances); n > 0 {
		console.Notef("note: leaving out %s, which would flatter the table that they chose", term.Count(n, "training instance"))
	}
	return instances, training, nil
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
	for _, line := range term.Wrap(fmt.Sprintf("%s against %s: %v\n%s", c.First, c.Second, c.Verdict, c.Reached.Sentence()), term.Width) {
		fmt.Fprintln(w, line)
	}
}
