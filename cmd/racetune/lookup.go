package main

import (
	"fmt"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/objective"
	"racetune/internal/table"
	"racetune/internal/table/lookup"
)

func newLookupCommand() *cobra.Command {
	var featuresFile string
	var asJSON bool
	var limit objective.Limit
	cmd := &cobra.Command{
		Use:   "lookup TABLE INSTANCE",
		Short: "Print a table's row for one instance, as flags",
		Long: `Print a table's row for one instance, as the words that the solver gets.

Standard error says which row it is and why, and warns if the instance is far from those that the
table was tuned on. TABLE is a file, a study's folder, or a shipped name such as paper.`,
		Example: `  racetune lookup paper instance.wcnf
  ./solver instance.wcnf $(racetune lookup study/table.yaml instance.wcnf)
  racetune lookup study/table.yaml berlin52.tsp --features features.csv --json`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			t, err := table.Open(args[0])
			if err != nil {
				return err
			}
			choice, err := lookup.Row(t, args[1], featuresFile)
			if err == nil && limit.Measure != "" {
				if err = t.Pick(choice.Row, limit); err == nil {
					choice, err = lookup.Row(t, args[1], featuresFile) // the warnings were of another configuration
				}
			}
			if err != nil {
				return err
			}
			for _, warning := range choice.Warnings {
				notef(cmd, "warning: %s", warning)
			}
			if asJSON {
				return printJSON(cmd, t.Document().Lookup(choice))
			}
			notef(cmd, "%s", t.Explain(choice))
			_, err = fmt.Fprintln(cmd.OutOrStdout(), shellquote.Join(t.Args(choice.Row)...))
			return err
		},
	}
	cmd.Flags().StringVar(&featuresFile, "features", "", "a CSV `file` of your own features; its first column is the instance")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the row as JSON")
	declareLimit(cmd, &limit)
	return cmd
}

func declareLimit(cmd *cobra.Command, limit *objective.Limit) {
	parse := func(text string) error { return limit.UnmarshalText([]byte(text)) }
	cmd.Flags().Var(flags.Func("limit", parse), "limit", "pick from the front by a limit on the mean, such as 'memory <= 2000'")
}
