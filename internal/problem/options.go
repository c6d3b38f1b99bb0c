package problem

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"racetune/internal/cutoff"
	"racetune/internal/input"
	"racetune/internal/settings"
	"racetune/internal/target"
)

// Options are the arguments that define a job. A zero field was not given, and
// takes the scenario's value or else the default.
type Options struct {
	Paths []string // instance files and folders, or one scenario

	Families   []string
	Kind       string
	Cutoff     cutoff.Cutoff
	TestCutoff cutoff.Cutoff
	Objective  string
	BestKnown  string
	Features   string
	Depends    []string
	Test       []string

	Budget    Budget
	Classes   string
	MaxRows   int
	Holdout   Holdout
	TestSeeds int
	Start     string
	Strategy  string
	Capping   string
	Window    int
	Seed      Seed

	// These change the speed alone.
	Workers Workers
	Memory  int64
	// Out is the study's folder.
	Out string
}

// Flags returns a flag for each option, which sets it.
func (o *Options) Flags() *pflag.FlagSet {
	f := pflag.NewFlagSet("job", pflag.ContinueOnError)
	f.SortFlags = false
	f.StringSliceVar(&o.Families, "families", o.Families, "the `names` of the families to tune (default: all that suit the instances)")
	f.Var(settings.Choice(&o.Kind, "sat", "maxsat"), "kind", "what a plain CNF file is (default maxsat)")
	f.Var(&o.Cutoff, "cutoff", "limit of one run: 100000flips, 5e7ticks or 2s (default 5e7ticks, more for large instances)")
	f.Var(&o.TestCutoff, "test-cutoff", "limit of one test run (default: the cutoff)")
	f.Var(settings.Choice(&o.Objective, "cost", "score", "time"), "objective", "the cost, the anytime score, or the time to the best known cost (default cost)")
	f.StringVar(&o.BestKnown, "best-known", o.BestKnown, "`file` with the best known cost of each instance")
	f.Var(&o.Budget, "budget", "tuning runs (2000) or wall time (10m); test runs come on top (default 2000)")
	f.StringVar(&o.Classes, "classes", o.Classes, "`how` to divide the instances: learn, folders, none, or a file of rules (default: learn, given features)")
	f.Var(settings.Count(&o.MaxRows), "max-rows", "most rows to learn (default 6)")
	f.StringVar(&o.Features, "features", o.Features, "CSV `file` of your own features; the first column is the instance")
	f.StringArrayVar(&o.Test, "test", o.Test, "`path` of test instances; may be repeated")
	f.Var(&o.Holdout, "holdout", "instances to keep for the test: a share, or folder:NAME,NAME (default 0.3)")
	f.Var(settings.Count(&o.TestSeeds), "test-seeds", "runs of each table on each test instance (default 5; 3 for over 50 instances)")
	f.StringVar(&o.Start, "start", o.Start, "`table` or earlier study to start from, and to beat")
	f.Var(settings.Choice(&o.Strategy, "model", "race", "random"), "strategy", "how configurations are proposed (default model)")
	f.Var(settings.Choice(&o.Capping, "on", "off"), "capping", "stop runs that cannot win, if the objective is time (default on)")
	f.StringArrayVar(&o.Depends, "depends", o.Depends, "`file` that decides the results, such as a binary behind a script; may be repeated")
	f.Var(settings.Count(&o.Window), "window", "runs in flight; part of the experiment (default: follows the budget)")
	f.Var(&o.Seed, "seed", "seed of the whole job (default 1)")
	f.Var(&o.Workers, "workers", "runs at once on this machine; changes only the speed (default: one per CPU)")
	f.Var(settings.Size(&o.Memory), "memory", fmt.Sprintf("memory for instances and their runs (default %dGB)", target.DefaultMemory>>30))
	f.StringVar(&o.Out, "out", o.Out, "`folder` for table.yaml, study.db and report.html (default racetune-out)")
	return f
}

// Declare adds the named flags, or all if none is named, to a command's.
func (o *Options) Declare(to *pflag.FlagSet, names ...string) {
	to.SortFlags = false
	o.Flags().VisitAll(func(flag *pflag.Flag) {
		if len(names) == 0 || slices.Contains(names, flag.Name) {
			to.AddFlag(flag)
		}
	})
}

// Words returns the options that were given and can change the outcome, as --name=value.
func (o *Options) Words() []string {
	words := []string{}
	o.Flags().VisitAll(func(flag *pflag.Flag) {
		if slices.Contains([]string{"workers", "memory", "out"}, flag.Name) {
			return
		}
		for _, value := range valuesOf(flag) {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	return words
}

func valuesOf(flag *pflag.Flag) []string {
	if list, ok := flag.Value.(pflag.SliceValue); ok {
		return list.GetSlice()
	}
	if text := flag.Value.String(); text != "" {
		return []string{text}
	}
	return nil
}

// fill sets the options that were not given from a scenario's settings.
func (o *Options) fill(file string, values map[string]string) error {
	flags := o.Flags()
	testChosen := len(o.Test) > 0 || o.Holdout.Given
	for _, name := range slices.Sorted(maps.Keys(values)) {
		flag := flags.Lookup(name)
		if flag == nil {
			return input.Errorf(file, 0, "%s cannot be set in a scenario; give it as a flag", name)
		}
		if len(valuesOf(flag)) > 0 || name == "holdout" && testChosen {
			continue
		}
		if err := flag.Value.Set(values[name]); err != nil {
			return input.Errorf(file, 0, "%s: %w", name, err)
		}
	}
	return nil
}
