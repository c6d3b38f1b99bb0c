package main

import (
	"fmt"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"racetune/internal/scenario"
)

func newInitCommand() *cobra.Command {
	var example string
	var force, asJSON bool
	cmd := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented scenario for tuning your own program",
		Long: `Write a commented scenario to FILE, or to scenario.yaml. The starter runs as it is, on a toy
program. The other examples are for real solvers, and need a folder instances/ beside the file.`,
		Example: `  racetune init
  racetune init minisat.yaml --example minisat`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := scenario.WriteExample(example, append(args, ".")[0], force)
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
	cmd.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	declareJSON(cmd, &asJSON)
	return cmd
}
