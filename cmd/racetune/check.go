package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/cli/check"
	"racetune/internal/cli/settings"
	"racetune/internal/evaluate/gate"
	"racetune/internal/scenario"
)

func newCheckCommand() *cobra.Command {
	request := check.Request{Tolerance: gate.DefaultTolerance}
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check PATH... --table TABLE (--record FILE | --baseline FILE | --against COMMAND)",
		Short: "Fail in CI if the solver got worse or the table has gone stale",
		Long: `Check runs a table on instances or a scenario. --record stores the results as a baseline.
--baseline repeats its runs with the solver as it is now, compares them in pairs, and exits with 1
on a real loss beyond the tolerance, a new crash, a wrong answer or lost feasibility. An unchanged
solver with other random numbers fails at most once in a hundred.

--retune tunes briefly from the table. If the result wins on held-out instances, check writes it
to another file and exits with 3. It never edits the table.`,
		Example: `  racetune check instances/ --table table.yaml --record baseline.yaml
  racetune check instances/ --table table.yaml --baseline baseline.yaml --junit check.xml
  racetune check scenario.yaml --table table.yaml --against old/solver
  racetune check scenario.yaml --table table.yaml --baseline baseline.yaml --retune 500`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Options.Paths = args
			if settings.Typed(cmd.Flag("record")) && !settings.Typed(cmd.Flag("baseline")) {
				request.Baseline = "" // from racetune.yaml, for the everyday check
			}
			report, err := check.Run(cmd.Context(), request, console(cmd))
			if err != nil {
				return err
			}
			if asJSON {
				err = printJSON(cmd, report)
			} else {
				report.Print(cmd.OutOrStdout())
			}
			switch {
			case err == nil && report.Regressed():
				return exitRegression
			case err == nil && report.Stale():
				return exitStale
			}
			return err
		},
	}
	f := cmd.Flags()
	f.StringVar(&request.Table, "table", "", "the `table` to guard: a file, a study's folder, paper or tuned")
	f.StringVar(&request.Record, "record", "", "write the baseline to this `file`")
	f.StringVar(&request.Baseline, "baseline", "", "compare with the baseline in this `file`")
	f.StringVar(&request.Against, "against", "", "compare with the old build, run in turns: the `command` that stands for the scenario's program")
	f.BoolVar(&request.Bare, "bare", false, "pass no parameters, to check a solver that has the table compiled in")
	f.Var(flags.CountUpTo(&request.Budget, check.MaxBudget), "budget", fmt.Sprintf("runs of each build (default: the baseline's, or %d)", check.DefaultBudget))
	f.Var(&request.Tolerance, "tolerance", "the loss, or the gain of a retuned table, that does not count")
	f.Var(flags.CountUpTo(&request.Retune, scenario.MaxRuns), "retune", "tuning runs to spend on finding a better table")
	f.StringVar(&request.Proposal, "proposal", "proposed-table.yaml", "`file` for a retuned table that wins")
	f.StringVar(&request.JUnit, "junit", "", "write a JUnit XML report to this `file`")
	f.StringVar(&request.Markdown, "markdown", "", "write a Markdown summary to this `file`")
	request.Options.Declare(f, "families", "kind", "cutoff", "objective", "best-known", "features", "seed", "workers", "memory")
	cmd.Flag("families").Usage = "the `names` of the families that --retune may choose (default: the table's)"
	cmd.Flag("cutoff").Usage = "limit of one run: 100000flips, 5e7ticks or 2s (default: the scenario's, the baseline's or the table's)"
	declareJSON(cmd, &asJSON)
	cobra.CheckErr(cmd.MarkFlagRequired("table"))
	return cmd
}
