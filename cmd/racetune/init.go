package main

import (
	"fmt"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"racetune/internal/cli/fromhelp"
	"racetune/internal/scenario"
)

func newInitCommand() *cobra.Command {
	var example string
	var from fromhelp.Request
	var force, asJSON bool
	cmd := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented scenario for tuning your own program",
		Long: `Write a commented scenario to FILE, or to scenario.yaml. The starter runs as it is, on a toy
program. The other examples are for real solvers, and need a folder instances/ beside the file.

With --from-help, the parameters come from a program's help text, in the style of CaDiCaL and
Kissat, MiniSat, Boost's program_options or Python's argparse.`,
		Example: `  racetune init
  racetune init minisat.yaml --example minisat
  racetune init --from-help help.txt --command cadical`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := scenario.FileAt(append(args, ".")[0])
			var err error
			if from.HelpFile != "" {
				err = fromhelp.Write(from, path, force)
			} else {
				_, err = scenario.WriteExample(example, path, force)
			}
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd, struct {
					File string `json:"file"`
				}{path})
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %[1]s. Edit it, then:\n  racetune validate %[1]s\n  racetune tune %[1]s\n",
				shellquote.Join(path))
			return err
		},
	}
	cmd.Flags().StringVar(&example, "example", "starter", "what to write: "+strings.Join(scenario.Examples(), ", "))
	cmd.Flags().StringVar(&from.HelpFile, "from-help", "", "take the parameters from the help text in this `file`")
	cmd.Flags().StringVar(&from.Command, "command", "", "with --from-help, the `program` to run, and any fixed arguments")
	cmd.Flags().StringVar(&from.Instances, "instances", "", "with --from-help, the instances' `folder` (default instances/ beside the scenario)")
	cmd.MarkFlagsRequiredTogether("from-help", "command")
	cmd.MarkFlagsMutuallyExclusive("from-help", "example")
	cmd.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	declareJSON(cmd, &asJSON)
	return cmd
}
