package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/cli/status"
)

func newStatusCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "status DIR",
		Short:   "Show a study's leader, its gain so far and the time left",
		Example: `  racetune status racetune-out`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := status.Read(args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, s)
			}
			s.Print(cmd.OutOrStdout())
			return nil
		},
	}
	declareJSON(cmd, &asJSON)
	return cmd
}
