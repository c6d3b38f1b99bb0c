package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/cli/bench"
	"racetune/internal/evaluate/benchmark"
)

func newBenchCommand() *cobra.Command {
	var (
		request bench.Request
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "bench PATH...",
		Short: "Run solvers on the same instances and seeds, for a paper's tables and plots",
		Long: `Bench runs each solver on each instance with the same seeds, and compares the others with the first.
PATH is instances, or a scenario, whose test instances are used if it has any.

A solver is a table, a study, "paper", "tuned", a built-in family, a family of the scenario, or
"default" for a scenario's only program. A family may have settings, and any solver a name, as in
'Greedy=ccls p=0'.

It writes study.db, tables as LaTeX, Markdown and CSV, and plots as PDF and SVG. With the same --out
and more solvers, seeds or instances, it makes only the runs that are new.`,
		Example: `  racetune bench instances/ --solvers Tuned=study,paper,irots --held-out
  racetune bench frb/ --solvers 'ccls,ccls variant=deg1' --seeds 10 --cutoff 2s --out results`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			request.Paths = paths
			outcome, err := bench.Run(cmd.Context(), request, console(cmd))
			return printBench(cmd, outcome, err, asJSON)
		},
	}
	f := cmd.Flags()
	f.StringSliceVar(&request.Solvers, "solvers", nil, "the `solvers` to run (default: each family that suits the instances)")
	f.Var(flags.Count(&request.Seeds), "seeds", "runs of each solver on each instance (default 5)")
	f.BoolVar(&request.HeldOut, "held-out", false, "leave out the instances that a solver was tuned on")
	f.StringSliceVar(&request.Columns, "columns", nil, "the `figures` of each solver in the tables by class and instance: "+strings.Join(benchmark.ColumnKeys, ", "))
	request.Declare(f, "kind", "cutoff", "objective", "best-known", "classes", "features", "test", "depends", "seed", "workers", "memory", "out")
	cmd.Flag("cutoff").Usage = "limit of one run: 100000flips, 5e7ticks or 2s (default: the first table's, or as for tune)"
	cmd.Flag("classes").Usage = "`how` to group the instances: folders, none, or by a study, a table or a file of rules (default folders)"
	cmd.Flag("test").Usage = "`path` of instances to run in place of a scenario's; may be repeated"
	cmd.Flag("out").Usage = "`folder` for the study, the tables and the plots (default " + bench.DefaultFolder + ")"
	declareRemote(cmd, &request.Remote)
	declareJSON(cmd, &asJSON)
	return cmd
}

// printBench prints the results even if writing their files failed.
func printBench(cmd *cobra.Command, outcome *bench.Outcome, failure error, asJSON bool) error {
	switch {
	case outcome == nil:
		return failure
	case asJSON:
		failure = errors.Join(failure, printJSON(cmd, outcome))
	default:
		outcome.Print(cmd.OutOrStdout())
	}
	if failure == nil {
		notef(cmd, "\n%d of the %d runs were new. The study, the tables and the plots are in %s.", outcome.NewRuns, outcome.Runs, outcome.Dir)
	}
	return failure
}
