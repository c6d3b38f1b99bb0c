package scenario

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"racetune/internal/base/flags"
	"racetune/internal/run"
	"racetune/internal/run/target"
)

// Options are the settings of a job, from flags or a scenario. A zero field was not given.
// A study stores them as JSON, without those that cannot change the outcome.
type Options struct {
	Paths []string `json:"paths"` // instance files and folders, or one scenario

	Families   []string   `json:"families,omitempty"`
	Kind       string     `json:"kind,omitempty"`
	Cutoff     run.Cutoff `json:"cutoff,omitzero"`
	TestCutoff run.Cutoff `json:"test_cutoff,omitzero"`
	Objective  string     `json:"objective,omitempty"`
	BestKnown  string     `json:"best_known,omitempty"`
	Features   string     `json:"features,omitempty"`
	Depends    []string   `json:"depends,omitempty"`
	Test       []string   `json:"test,omitempty"`

	Budget    Budget  `json:"budget,omitzero"`
	Classes   string  `json:"classes,omitempty"`
	MaxRows   int     `json:"max_rows,omitempty"`
	Holdout   Holdout `json:"holdout,omitzero"`
	TestSeeds int     `json:"test_seeds,omitempty"`
	Start     string  `json:"start,omitempty"`
	Strategy  string  `json:"strategy,omitempty"`
	Capping   string  `json:"capping,omitempty"`
	Window    int     `json:"window,omitempty"`
	Seed      Seed    `json:"seed,omitzero"`
	StopAt    Number  `json:"stop_at,omitzero"`
	Stall     int     `json:"stall,omitempty"`

	Workers Workers `json:"-"`
	Memory  int64   `json:"-"`
	Out     string  `json:"-"` // the study's folder
	// Dir is the folder at which relative paths start, except Out. "" is the current one.
	Dir string `json:"-"`
	// Client, unless nil, gives the runner for a scenario's function.
	Client func(spec *target.Spec, workers int) run.Runner `json:"-"`
}

// Anytime is the Objective under which a run's value is the area under its progress.
const Anytime = "anytime"

// Path returns where a file that the options name lies.
func (o *Options) Path(name string) string {
	if name == "" || o.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(o.Dir, name)
}

// PathOrName is Path for a word that may also be a keyword or a shipped name.
func (o *Options) PathOrName(word string) string {
	if exists(o.Path(word)) {
		return o.Path(word)
	}
	return word
}

// Fill takes from a scenario's options what was not given.
func (o *Options) Fill(from Options) {
	if len(o.Test) == 0 && !o.Holdout.Given {
		o.Holdout = from.Holdout
	}
	o.Depends = slices.Concat(o.Depends, from.Depends)
	o.Kind, o.Cutoff, o.TestCutoff = cmp.Or(o.Kind, from.Kind), cmp.Or(o.Cutoff, from.Cutoff), cmp.Or(o.TestCutoff, from.TestCutoff)
	o.BestKnown, o.Features, o.Start = cmp.Or(o.BestKnown, from.BestKnown), cmp.Or(o.Features, from.Features), cmp.Or(o.Start, from.Start)
	o.Budget, o.Classes, o.MaxRows = o.Budget.Or(from.Budget), cmp.Or(o.Classes, from.Classes), cmp.Or(o.MaxRows, from.MaxRows)
	o.TestSeeds, o.Strategy, o.Window = cmp.Or(o.TestSeeds, from.TestSeeds), cmp.Or(o.Strategy, from.Strategy), cmp.Or(o.Window, from.Window)
	o.Objective, o.Capping = cmp.Or(o.Objective, from.Objective), cmp.Or(o.Capping, from.Capping)
	o.StopAt, o.Stall = cmp.Or(o.StopAt, from.StopAt), cmp.Or(o.Stall, from.Stall)
	o.Seed, o.Workers, o.Out = cmp.Or(o.Seed, from.Seed), cmp.Or(o.Workers, from.Workers), cmp.Or(o.Out, from.Out)
}

// Flags returns a flag for each option, which sets it.
func (o *Options) Flags() *pflag.FlagSet {
	f := pflag.NewFlagSet("job", pflag.ContinueOnError)
	f.SortFlags = false
	f.StringSliceVar(&o.Families, "families", o.Families, "the `names` of the families to tune (default: all that suit the instances)")
	f.Var(flags.Choice(&o.Kind, "sat", "maxsat"), "kind", "what a plain CNF file is (default maxsat)")
	f.Var(&o.Cutoff, "cutoff", "limit of one run: 100000flips, 5e7ticks or 2s (default 5e7ticks, more for large instances)")
	f.Var(&o.TestCutoff, "test-cutoff", "limit of one test run (default: the cutoff)")
	f.Var(flags.Choice(&o.Objective, "cost", "score", "time", "anytime"), "objective", "the final cost, its score, the time to the best known cost, or the cost all along the run (default cost)")
	f.StringVar(&o.BestKnown, "best-known", o.BestKnown, "`file` with the best known cost of each instance")
	f.Var(budgetFlag{&o.Budget}, "budget", "tuning runs (2000), wall time (10m) or work (3e10ticks); test runs come on top (default 2000)")
	f.Var(timeFlag{&o.Budget.TargetTime}, "cpu-budget", "CPU time, summed over the tuning runs")
	f.Var(timeFlag{&o.Budget.Deadline}, "deadline", "wall time for everything, the test included")
	f.Var(&o.StopAt, "stop-at", "end the tuning once the mean result is shown to reach this value")
	f.Var(flags.CountUpTo(&o.Stall, MaxRuns), "stall", "end the tuning once so many runs have brought no clear gain")
	f.StringVar(&o.Classes, "classes", o.Classes, "`how` to divide the instances: learn, folders, none, or a file of rules (default: learn, given features)")
	f.Var(flags.CountUpTo(&o.MaxRows, maxRows), "max-rows", "most rows to learn (default 6)")
	f.StringVar(&o.Features, "features", o.Features, "CSV `file` of your own features; the first column is the instance")
	f.StringArrayVar(&o.Test, "test", o.Test, "`path` of test instances; may be repeated")
	f.Var(&o.Holdout, "holdout", "instances to keep for the test: a share, or folder:NAME,NAME (default 0.3)")
	f.Var(flags.CountUpTo(&o.TestSeeds, maxTestSeeds), "test-seeds", "runs of each table on each test instance (default 5; fewer for many instances)")
	f.StringVar(&o.Start, "start", o.Start, "`table` or earlier study to start from, and to beat")
	f.Var(flags.Choice(&o.Strategy, "model", "race", "random"), "strategy", "how configurations are proposed (default model)")
	f.Var(flags.Choice(&o.Capping, "on", "off"), "capping", "stop runs early that are unlikely to win (default on)")
	f.StringArrayVar(&o.Depends, "depends", o.Depends, "`file` that decides the results, such as a binary behind a script; may be repeated")
	f.Var(flags.CountUpTo(&o.Window, maxAtOnce), "window", "runs in flight; part of the experiment (default: follows the budget)")
	f.Var(&o.Seed, "seed", "seed of the whole job (default 1)")
	f.Var(&o.Workers, "workers", "runs at once on this machine; changes only the speed (default: one per CPU)")
	f.Var(flags.Size(&o.Memory), "memory", fmt.Sprintf("memory for instances and their runs (default %dGB)", target.DefaultMemory>>30))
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

// Command is the shell line that repeats a job with these options.
func (o Options) Command() string {
	words := append([]string{"racetune", "tune"}, o.Paths...)
	o.Workers, o.Memory, o.Out = Workers{}, 0, ""
	o.Flags().VisitAll(func(flag *pflag.Flag) {
		for _, value := range valuesOf(flag) {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	return shellquote.Join(words...)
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
