package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/cli/validate"
)

func newValidateCommand() *cobra.Command {
	var options validate.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "validate FILE",
		Short: "Check a scenario, parameter file, PCS file, table or instance",
		Long: `Check a file without running anything, and report every fault with its line.

For a scenario (ours, irace's or SMAC's), an irace parameter file or a file of PCS or ConfigSpace it
prints the space and one sample command. It also reads tables, instances, feature files, instance
lists, and irace's forbidden and configurations files. It tells them apart by their content, or else
by their names.`,
		Example: `  racetune validate scenario.txt
  racetune validate params.pcs --json
  racetune validate start.txt --as configurations --parameters parameters.txt`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := validate.File(args[0], options)
			for _, note := range report.Notes {
				notef(cmd, "note: %s", note)
			}
			if asJSON {
				return errors.Join(err, printJSON(cmd, report))
			}
			if err == nil {
				report.Print(cmd.OutOrStdout())
			}
			return err
		},
	}
	cmd.Flags().Var(flags.Choice(&options.Kind, validate.Kinds()...), "as", "read the file as this `kind`: "+strings.Join(validate.Kinds(), ", "))
	cmd.Flags().StringVar(&options.Parameters, "parameters", "", "the irace parameter `file` that a forbidden or configurations file belongs to")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON document, which lists any faults")
	return cmd
}
