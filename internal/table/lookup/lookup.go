// Package lookup finds a table's row for an instance that is known by its name or path.
package lookup

import (
	"fmt"
	"slices"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/scenario/features"
	"racetune/internal/table"
	"racetune/solvers"
)

// Row chooses the row for an instance. featuresFile is a CSV file of the user's own features, or "".
// The instance need not be a formula, or even a file, unless the table calls for one.
func Row(t *table.Table, instance, featuresFile string) (table.Choice, error) {
	own, err := readOwn(t, instance, featuresFile)
	if err != nil {
		return table.Choice{}, err
	}
	required := slices.ContainsFunc(t.Features(), func(name string) bool { return table.IsBuiltIn(name) && !own.has(name) }) ||
		featuresFile == "" && runsBuiltIn(t)
	listed := listsMembers(t)
	ranged := slices.ContainsFunc(t.Ranges, func(r table.Range) bool { return table.IsBuiltIn(r.Feature) })
	var digest string
	if required || listed || ranged {
		formula, err := instances.Load(instance)
		if err == nil {
			own.set, digest = features.FromFormula(formula.Features()).With(own.set), formula.Digest()
		} else if required {
			return table.Choice{}, err
		}
	}
	if listed {
		digest = listedDigest(t, digest, instance)
	}
	return own.choose(t, digest)
}

// FormulaRow is Row for an instance that has been read already.
func FormulaRow(t *table.Table, instance string, formula *instances.Formula, featuresFile string) (table.Choice, error) {
	own, err := readOwn(t, instance, featuresFile)
	if err != nil {
		return table.Choice{}, err
	}
	own.set = features.FromFormula(formula.Features()).With(own.set)
	if !listsMembers(t) {
		return own.choose(t, "") // the digest takes a pass over the formula
	}
	return own.choose(t, formula.Digest())
}

func listsMembers(t *table.Table) bool {
	return slices.ContainsFunc(t.Rows, func(row table.Row) bool { return len(row.Members) > 0 })
}

func (o ownFeatures) choose(t *table.Table, digest string) (table.Choice, error) {
	choice, err := t.Choose(o.set, digest, o.names...)
	choice.Warnings = slices.Concat(t.Losses(choice.Row), t.Warnings(), o.warnings, choice.Warnings)
	return choice, err
}

// ownFeatures is what the user's file says about one instance.
type ownFeatures struct {
	set      features.Set
	names    []string
	warnings []string
}

func (o ownFeatures) has(name string) bool {
	_, ok := o.set.Get(name)
	return ok
}

func readOwn(t *table.Table, instance, path string) (ownFeatures, error) {
	if path == "" {
		return ownFeatures{}, nil
	}
	file, err := features.ReadCSV(path)
	if err != nil {
		return ownFeatures{}, err
	}
	set, found := file.For(instance)
	switch {
	case found:
		return ownFeatures{set: set, names: file.Names()}, nil
	case slices.ContainsFunc(t.Features(), func(name string) bool { return !table.IsBuiltIn(name) }):
		return ownFeatures{}, input.Errorf(path, 0, "no single row is for %q; add one whose first column is that name", instance)
	}
	return ownFeatures{warnings: []string{fmt.Sprintf("%s has no row for %q", path, instance)}}, nil
}

func runsBuiltIn(t *table.Table) bool {
	return slices.ContainsFunc(t.Rows, func(row table.Row) bool {
		_, outside := t.Program(row.Config.Family())
		_, err := solvers.Find(row.Config.Family())
		return !outside && err == nil
	})
}

// listedDigest finds the digest under which the table lists an instance. For an
// outside program that can be of the file's bytes, or of the name alone.
func listedDigest(t *table.Table, formulaDigest, instance string) string {
	digest, err := target.Identify(run.Instance{Name: instance, Path: instance, Argument: instance})
	if err != nil {
		digest, _ = target.Identify(run.Instance{Name: instance, Argument: instance}) // a name cannot fail
	}
	if slices.ContainsFunc(t.Rows, func(row table.Row) bool { return slices.Contains(row.Members, digest) }) {
		return digest
	}
	return formulaDigest
}
