// Package solve runs one built-in family on one instance, as an anytime solver.
package solve

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"syscall"
	"time"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/table"
	"racetune/internal/table/lookup"
	"racetune/solvers"
	"racetune/space"
)

// DefaultTable is used when neither a table nor a family is named.
const DefaultTable = "tuned"

// DefaultCutoff limits a run unless the user, or the user's table, gives another.
var DefaultCutoff = run.Cutoff{Amount: 10, Unit: run.Seconds}

// Options say what to solve, and how.
type Options struct {
	Instance string
	Table    string
	Family   string
	Features string // a CSV file, for a table whose rules need it
	Settings []space.Setting
	// Defaults come from the environment or the settings file, which may be meant for another family.
	Defaults []space.Setting
	Cutoff   run.Cutoff
	// Endless runs until the context ends or the target is reached.
	Endless bool
	Seed    uint64
	Target  instances.Decimal
	Stats   bool

	Improved func(cost instances.Decimal)
	Notef    func(format string, args ...any)
}

// Run solves an instance. When ctx ends it returns the best answer so far.
func Run(ctx context.Context, o Options) (*Answer, error) {
	type prepared struct {
		plan
		err error
	}
	ready := make(chan prepared, 1)
	// Loading cannot be interrupted, and a solver must answer a signal at once.
	go func() {
		p, err := prepare(o)
		ready <- prepared{p, err}
	}()
	var p prepared
	select {
	case p = <-ready:
	case <-ctx.Done():
		return &Answer{Status: Unknown, Seed: o.Seed, LoadSeconds: cpuSeconds()}, nil
	}
	if p.err != nil {
		return nil, p.err
	}
	config := table.ConfigOf(p.family.Limits(), p.config)
	o.Notef("%s %s; cutoff %s; seed %d", p.family.Name, config, cmp.Or(p.cutoff.String(), "none"), o.Seed)

	limits := target.Limit(p.cutoff)
	formula := p.problem.Formula()
	limits.Seed, limits.Stats = o.Seed, o.Stats
	limits.Target, _ = o.Target.Scaled(formula.Decimals()) // too large a target is met by any cost
	if o.Improved != nil {
		limits.Improved = func(cost uint64) { o.Improved(formula.InFileUnits(cost)) }
	}
	loaded := cpuSeconds()
	solution, err := solvers.Solve(ctx, p.problem, p.family, p.config, limits)
	if err != nil {
		return nil, err
	}
	searched := cpuSeconds() - loaded
	answer := newAnswer(formula, solution)
	answer.Family, answer.Config, answer.Row, answer.Seed = p.family.Name, config, p.row, o.Seed
	answer.LoadSeconds, answer.SearchSeconds = loaded, searched
	return answer, nil
}

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail with these arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// plan is a run that is ready to start.
type plan struct {
	problem *solvers.Problem
	family  *solvers.Family
	config  space.Config
	row     string
	cutoff  run.Cutoff
}

func prepare(o Options) (p plan, err error) {
	var t *table.Table
	switch {
	case o.Family != "":
		p.family, err = solvers.Find(o.Family)
	case o.Table != "":
		t, err = table.Open(o.Table)
	default:
		t, err = table.Shipped(DefaultTable)
	}
	if err != nil {
		return p, err
	}
	formula, err := instances.Load(o.Instance)
	if err != nil {
		return p, err
	}
	for _, note := range formula.Notes() {
		o.Notef("note: %s", note)
	}
	p.cutoff = cmp.Or(o.Cutoff, DefaultCutoff)
	var settings []space.Setting
	if t != nil {
		if settings, err = p.takeRow(t, formula, o); err != nil {
			return p, err
		}
	}
	if o.Endless {
		p.cutoff = run.Cutoff{}
	}
	for _, s := range slices.Backward(o.Defaults) {
		if _, known := p.family.Limits().Index(s.Name); known {
			o.Settings = slices.Insert(o.Settings, 0, s)
		} else {
			o.Notef("warning: %s has no parameter %s, so that setting is not used", p.family.Name, s.Name)
		}
	}
	if p.config, err = target.Configure(p.family, formula.Features(), settings, o.Settings); err != nil {
		return p, input.Usagef("%s: %w\nSee `racetune families %s`.", p.family.Name, err, p.family.Name)
	}
	for _, s := range o.Settings {
		if !p.config.Active(s.Name) {
			o.Notef("warning: %s has no effect with these settings", s.Name)
		}
	}
	p.problem = solvers.Prepare(formula)
	return p, nil
}

// takeRow sets the family and the cutoff from a table, and returns the row's settings.
func (p *plan) takeRow(t *table.Table, formula *instances.Formula, o Options) ([]space.Setting, error) {
	choice, err := lookup.FormulaRow(t, o.Instance, formula, o.Features)
	if err != nil {
		return nil, err
	}
	row := t.Rows[choice.Row]
	if _, outside := t.Program(row.Config.Family()); outside || row.Config.Family() == "" {
		return nil, input.Errorf(t.Source, row.Line(), "this row is for an outside program, which solve cannot run; `racetune lookup` gives its arguments")
	}
	if p.family, err = solvers.Find(row.Config.Family()); err != nil {
		return nil, err
	}
	if _, err := target.Configure(p.family, formula.Features(), row.Config.Settings()); err != nil {
		return nil, input.Errorf(t.Source, row.Line(), "%w", err)
	}
	o.Notef("%s: %s", t.Source, t.Explain(choice))
	for _, warning := range choice.Warnings {
		o.Notef("warning: %s", warning)
	}
	if o.Table != "" {
		p.cutoff = cmp.Or(o.Cutoff, t.TestCutoff, t.Cutoff, DefaultCutoff)
	}
	p.row = row.Name
	return row.Config.Settings(), nil
}

// ParameterNames lists the parameters of all families, each name once.
func ParameterNames() []string {
	var names []string
	for _, family := range solvers.Families() {
		for _, param := range family.Space().Params() {
			names = append(names, param.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// ParseSettings reads words such as p=0.37. One word may hold several, between commas.
func ParseSettings(words []string) ([]space.Setting, error) {
	var settings []space.Setting
	for _, word := range words {
		for pair := range strings.SplitSeq(word, ",") {
			name, value, ok := strings.Cut(pair, "=")
			if !ok {
				return nil, input.Usagef("--set %s: write NAME=VALUE, such as p=0.37", word)
			}
			settings = append(settings, space.Setting{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)})
		}
	}
	return settings, nil
}
