package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"racetune/instances"
	"racetune/internal/base/flags"
	"racetune/internal/base/input"
	"racetune/internal/cli/settings"
	"racetune/internal/cli/solve"
	"racetune/space"
)

func newSolveCommand() *cobra.Command {
	var (
		o      = solve.Options{Seed: 1}
		set    []string
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Solve one instance with a table's row, or with one family",
		Long: `Solve is an anytime MaxSAT solver. It prints an o line for each better cost, and its best answer at
the cutoff, on SIGTERM or on Ctrl-C. Without --json it exits as the MaxSAT Evaluation asks: 30 for
an optimum, 10 for a solution, 20 if there can be none, and 0 if it found none.

Every parameter of a family is also a flag: --p 0.37 is --set p=0.37.`,
		Example: `  racetune solve instance.wcnf
  racetune solve instance.wcnf --table racetune-out/table.yaml --cutoff 60s
  racetune solve instance.wcnf --family ccls --set p=0.37 --cutoff 1e6flips --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			o.Instance, o.Notef = args[0], console(cmd).Notef
			if err := solveSettings(cmd, set, &o); err != nil {
				return err
			}
			if err := chooseSource(cmd, &o); err != nil {
				return err
			}
			if !asJSON {
				o.Improved = func(cost instances.Decimal) { fmt.Fprintln(cmd.OutOrStdout(), "o", cost) }
			}
			answer, err := solve.Run(cmd.Context(), o)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, answer)
			}
			if err := answer.Print(cmd.OutOrStdout()); err != nil {
				return err
			}
			return exitCode(answer.Status.ExitCode())
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&o.Table, "table", "", "the `table` whose row to use: a file, a study's folder, paper or tuned (default tuned)")
	f.StringVar(&o.Family, "family", "", "use this `family`, with its published values for the instance")
	f.StringArrayVar(&set, "set", nil, "give a parameter another value, as `NAME=VALUE`; may be repeated")
	f.Var(flags.Func("cutoff", func(text string) error {
		if o.Endless = strings.EqualFold(text, "none"); o.Endless {
			return nil
		}
		return o.Cutoff.Set(text)
	}), "cutoff", "100000flips, 5e7ticks, 2s or none (default: that of --table, else "+solve.DefaultCutoff.String()+")")
	f.Var(flags.Func("count", func(text string) (err error) {
		if o.Target, err = instances.ParseDecimal(text); err != nil {
			o.Target.Digits, err = input.ParseCount(text)
		}
		return err
	}), "target", "stop at this cost or below")
	f.Var(flags.Count(&o.Seed), "seed", "seed of the run")
	f.StringVar(&o.Features, "features", "", "CSV `file` of your own features, if the table's rules read them")
	f.BoolVar(&o.Stats, "stats", false, "also give the counters that the family's paper analyses")
	declareJSON(cmd, &asJSON)
	for _, name := range solve.ParameterNames() {
		f.String(name, "", "")
		f.Lookup(name).Hidden = true
	}
	return cmd
}

func solveSettings(cmd *cobra.Command, set []string, o *solve.Options) error {
	all, err := solve.ParseSettings(set)
	for _, name := range solve.ParameterNames() {
		flag := cmd.Flag(name)
		setting := space.Setting{Name: name, Value: flag.Value.String()}
		if settings.Typed(flag) {
			all = append(all, setting)
		} else if flag.Changed {
			o.Defaults = append(o.Defaults, setting)
		}
	}
	o.Settings = all
	return err
}

// chooseSource lets a typed --table or --family override the other from the settings.
func chooseSource(cmd *cobra.Command, o *solve.Options) error {
	table, family := settings.Typed(cmd.Flag("table")), settings.Typed(cmd.Flag("family"))
	if o.Table != "" && o.Family != "" && table == family {
		return input.Usagef("--table and --family both choose what to run; give one of them")
	}
	if table {
		o.Family = ""
	}
	return nil
}
