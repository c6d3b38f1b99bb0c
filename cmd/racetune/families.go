package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/cli/solve"
)

func newFamiliesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "families [FAMILY...]",
		Short: "List the built-in heuristic families and their parameters",
		Example: `  racetune families
  racetune families ccls satlike --json`,
		RunE: func(cmd *cobra.Command, names []string) error {
			entries, err := solve.Catalogue(names...)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, entries)
			}
			solve.PrintCatalogue(cmd.OutOrStdout(), entries)
			return nil
		},
	}
	declareJSON(cmd, &asJSON)
	return cmd
}
