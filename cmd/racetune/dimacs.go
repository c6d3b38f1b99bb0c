package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"racetune/instances"
	"racetune/internal/run/program"
)

func newDimacsCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:     "dimacs FILE",
		Short:   "Print an instance as the plain DIMACS that {formula} hands to a solver",
		Example: "  racetune dimacs frb30-15-1.wcnf.gz > plain.wcnf",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			formula, err := instances.Load(args[0])
			if err != nil {
				return err
			}
			if out == "" {
				return formula.Write(cmd.OutOrStdout())
			}
			name, text, err := program.FormulaFile(formula)
			if err != nil {
				return err
			}
			path := filepath.Join(out, name)
			if err := os.WriteFile(path, text, 0o666); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), path)
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write formula.cnf or formula.wcnf into this `folder`, and print its path")
	return cmd
}
