package main

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/google/renameio/v2"
	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/table"
	"racetune/internal/table/export"
)

func newExportCommand() *cobra.Command {
	var format, output string
	var options export.Options
	var limit objective.Limit
	cmd := &cobra.Command{
		Use:   "export TABLE",
		Short: "Write a table as data, for a paper, or as source code",
		Long: `Write a table as data, for a paper, or as source code.

The C, Go and Python code needs no library. It computes the features that the rules use from a
formula's clauses, and chooses the same row as lookup.`,
		Example: `  racetune export study/table.yaml --format latex
  racetune export study/table.yaml --output src/parameters.h`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			t, err := table.Open(args[0])
			for row := 0; err == nil && limit.Measure != "" && row < len(t.Rows); row++ {
				err = t.Pick(row, limit)
			}
			if err != nil {
				return err
			}
			text, warnings, err := export.Text(t, cmp.Or(format, export.FormatOf(filepath.Ext(output)), "yaml"), options)
			if err != nil {
				return err
			}
			for _, warning := range warnings {
				notef(cmd, "warning: %s", warning)
			}
			if output == "" {
				_, err = fmt.Fprint(cmd.OutOrStdout(), text)
				return err
			}
			if err := renameio.WriteFile(output, []byte(text), 0o644); err != nil {
				return input.FileError(output, err)
			}
			return nil
		},
	}
	cmd.Flags().Var(flags.Choice(&format, export.Formats()...), "format", "the form to write (default: by the extension of --output, else yaml)")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `file` and not to standard output")
	cmd.Flags().StringVar(&options.Name, "name", export.DefaultName, "the prefix of names in C and shell code, and the package of Go code")
	declareLimit(cmd, &limit)
	return cmd
}
