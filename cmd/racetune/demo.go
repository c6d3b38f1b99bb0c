package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/cli/demo"
	"racetune/internal/scenario"
)

func newDemoCommand() *cobra.Command {
	var (
		options scenario.Options
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Do the whole job on generated instances, in under a minute",
		Example: `  racetune demo
  racetune demo --out demo    # keep the instances, the table and the report`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			outcome, err := demo.Run(cmd.Context(), options, console(cmd))
			return printOutcome(cmd, outcome, err, asJSON)
		},
	}
	options.Declare(cmd.Flags(), "cutoff", "budget", "seed", "workers", "out")
	cmd.Flag("cutoff").Usage = "limit of one run (default 1e7ticks)"
	cmd.Flag("budget").Usage = "tuning runs or wall time (default 1500)"
	cmd.Flag("out").Usage = "`folder` in which to keep the instances and the study (default: keep nothing)"
	declareJSON(cmd, &asJSON)
	return cmd
}
