package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/study"
	"racetune/internal/study/dump"
)

func newRunsCommand() *cobra.Command {
	format := "csv"
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "runs DIR",
		Short: "Print every run of a study as CSV or JSON Lines",
		Long:  "Print every run of a study, oldest first. The study may still be running.",
		Example: `  racetune runs study > runs.csv
  racetune runs study --format jsonl > runs.jsonl`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := study.Read(args[0])
			if err != nil {
				return err
			}
			defer s.Close()
			switch {
			case asJSON || format == "json":
				return dump.JSON(cmd.OutOrStdout(), s)
			case format == "jsonl":
				return dump.JSONLines(cmd.OutOrStdout(), s)
			}
			return dump.CSV(cmd.OutOrStdout(), s)
		},
	}
	cmd.Flags().Var(flags.Choice(&format, "csv", "jsonl", "json"), "format", "CSV, one JSON object a line, or one JSON array")
	cmd.Flags().BoolVar(&asJSON, "json", false, "the same as --format json")
	return cmd
}
