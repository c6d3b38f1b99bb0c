package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/scenario/problem"
)

func newFeaturesCommand() *cobra.Command {
	var asJSON, asCSV bool
	cmd := &cobra.Command{
		Use:   "features PATH...",
		Short: "Print the features of instances, which a table's rules can use",
		Long: `Print the features of instance files and folders, which a table's rules can use.

For several instances it prints each feature's range. --csv and --json give every value.`,
		Example: `  racetune features frb30-15-1.wcnf.gz
  racetune features instances/ --csv > features.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			survey, err := problem.Survey(cmd.Context(), args, console(cmd).Notef)
			switch {
			case err != nil:
				return err
			case asJSON:
				return printJSON(cmd, survey)
			case asCSV:
				return survey.WriteCSV(cmd.OutOrStdout())
			}
			survey.Print(cmd.OutOrStdout())
			return nil
		},
	}
	declareJSON(cmd, &asJSON)
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print one row for each instance")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}
