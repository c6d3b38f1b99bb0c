package main

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/base/term"
	"racetune/internal/report"
)

func newReportCommand() *cobra.Command {
	var output, plots string
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Write a study's report as one HTML file",
		Long: `Write a study's report as one HTML file that needs no network, and print its path.

It reads only the study, which may still be running. With --plots, each plot is also saved to
DIR/plots, or beside --output.`,
		Example: `  racetune report study
  racetune report study --plots pdf`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := report.Read(args[0])
			if err != nil {
				return err
			}
			path := cmp.Or(output, filepath.Join(args[0], report.FileName))
			if err := r.Save(path); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout(), path)
			if plots == "" {
				return nil
			}
			folder := filepath.Join(filepath.Dir(path), "plots")
			count, err := r.SavePlots(folder, plots)
			if err == nil {
				notef(cmd, "Saved %s in %s.", term.Count(count, "plot"), folder)
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `file` (default: report.html in DIR)")
	cmd.Flags().Var(flags.Choice(&plots, "svg", "pdf"), "plots", "also save each plot as a file of this type")
	return cmd
}
