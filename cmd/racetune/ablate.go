package main

import (
	"errors"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/scenario"
	"racetune/internal/tune"
)

func newAblateCommand() *cobra.Command {
	var (
		request tune.Request
		budget  int
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "ablate DIR",
		Short: "Find by runs which of a table's changes bring its gain",
		Long: `Ablate walks from the baseline to each row's configuration, one change at a time, and measures each
step on the training instances. It finds the smallest set of changes that keeps the gain, and tests
that on the held-out instances.

It adds its runs to the study, and writes ablation.tex, .md and .csv, and the table minimal.yaml.`,
		Example: `  racetune ablate study
  racetune ablate study --budget 500 --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := tune.Ablate(cmd.Context(), args[0], request, budget, console(cmd))
			switch {
			case found == nil:
				return err
			case asJSON:
				err = errors.Join(err, printJSON(cmd, found))
			default:
				found.Print(cmd.OutOrStdout())
			}
			if err == nil {
				notef(cmd, "\nThat took %d runs. The tables ablation.tex, .md and .csv, and minimal.yaml, are in %s.", found.Runs, args[0])
			}
			return err
		},
	}
	cmd.Flags().Var(flags.CountUpTo(&budget, scenario.MaxRuns), "budget", "the most runs, for all rows together (default 2000)")
	request.Declare(cmd.Flags(), "workers", "memory")
	declareRemote(cmd, &request.Remote)
	declareJSON(cmd, &asJSON)
	return cmd
}
