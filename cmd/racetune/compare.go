package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/cli/compare"
	"racetune/internal/scenario"
)

func newCompareCommand() *cobra.Command {
	var (
		options scenario.Options
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "compare TABLE TABLE PATH...",
		Short: "Say whether the first table beats the second on some instances",
		Long: `Compare runs both tables on the same instances with the same seeds, and gives the first one's gain
with a 95% interval. TABLE is a file, a study's folder, "paper" or "tuned". PATH is instances, or a
scenario, whose test instances are used if it has any.`,
		Example: `  racetune compare racetune-out/table.yaml paper new-instances/
  racetune compare new.yaml old.yaml scenario.txt --json`,
		Args: cobra.MinimumNArgs(3),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Paths = args[2:]
			comparison, err := compare.Run(cmd.Context(), args[0], args[1], options, console(cmd))
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, comparison)
			}
			comparison.Print(cmd.OutOrStdout())
			return nil
		},
	}
	options.Declare(cmd.Flags(), "kind", "cutoff", "objective", "best-known", "features", "test-seeds", "seed", "workers", "memory")
	cmd.Flag("cutoff").Usage = "limit of one run: 100000flips, 5e7ticks or 2s (default: the table's)"
	declareJSON(cmd, &asJSON)
	return cmd
}
