package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"racetune/internal/base/flags"
	"racetune/internal/base/term"
	"racetune/internal/cli/recipe"
	"racetune/internal/cli/settings"
)

const mostGenerated = 1_000_000

func newGenerateCommand() *cobra.Command {
	order := recipe.Order{Seed: 1, Count: 1}
	var out string
	cmd := &cobra.Command{
		Use:   "generate KIND",
		Short: "Make benchmark instances",
		Long:  "Make benchmark instances. The same flags and seed always give the same file.\n" + recipe.Overview(),
		Example: `  racetune generate ksat --variables 1000 --ratio 8 --max-weight 10 --count 20 --out wmax3sat
  racetune generate frb --groups 59 --seed 7 > frb59.wcnf`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: recipe.Names(),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if order.Recipe, err = recipe.Find(args[0]); err != nil {
				return err
			}
			cmd.Flags().VisitAll(func(flag *pflag.Flag) {
				if flag.Changed && slices.Contains(order.Recipe.Flags, flag.Name) {
					order.Given = append(order.Given, recipe.Flag{Name: flag.Name, Value: flag.Value.String()})
				} else if err == nil && settings.Typed(flag) {
					err = order.Recipe.Check(flag.Name)
				}
			})
			if err != nil {
				return err
			}
			if out == "" {
				return order.Print(cmd.OutOrStdout())
			}
			paths, err := order.Save(cmd.Context(), out)
			for _, path := range paths {
				fmt.Fprintln(cmd.OutOrStdout(), term.Clean(path))
			}
			return err
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&out, "out", "", "`folder` to write to, or one .cnf or .wcnf(.gz) file (default standard output)")
	f.Var(flags.CountUpTo(&order.Count, mostGenerated), "count", "instances to make, with seeds that count up")
	f.Var(flags.Count(&order.Seed), "seed", "seed of the first instance")
	addSizeFlags(f, &order.Sizes)
	cmd.MarkFlagsMutuallyExclusive("clauses", "ratio")
	return cmd
}

func addSizeFlags(f *pflag.FlagSet, s *recipe.Sizes) {
	count := func(n *int, name string, usual int, help string) {
		*n = usual
		f.Var(flags.Count(n), name, help)
	}
	s.MaxWeight, s.Form = 1, "weighted"
	count(&s.Variables, "variables", 200, "number of variables")
	count(&s.Clauses, "clauses", 0, "number of clauses, in place of --ratio")
	f.Float64Var(&s.Ratio, "ratio", 6, "clauses per variable")
	count(&s.K, "k", 3, "length of a clause")
	count(&s.Hard, "hard", 0, "how many of the clauses are hard")
	f.BoolVar(&s.Planted, "planted", false, "hide an assignment that meets the hard clauses, or else all")
	f.Var(flags.Count(&s.MaxWeight), "max-weight", "weights are uniform from 1 to this")
	count(&s.Groups, "groups", 30, "number of groups: the 30 of frb30-15")
	count(&s.Size, "size", 0, "variables in a group (default groups^0.8)")
	f.Var(flags.Choice(&s.Form, "weighted", "partial", "sat"), "form", "conflicts are heavy or hard, or it is plain SAT")
	count(&s.Vertices, "vertices", 0, "number of vertices (default 200 for maxcut, 12 for ramsey)")
	count(&s.Edges, "edges", 0, "number of edges (default 5 per vertex)")
	count(&s.Side, "side", 7, "spins along a side")
	f.BoolVar(&s.Gaussian, "gaussian", false, "normal couplings in place of +1 and -1")
	count(&s.Red, "red", 3, "size of a forbidden red clique")
	count(&s.Blue, "blue", 4, "size of a forbidden blue clique")
	count(&s.Sets, "sets", 500, "number of sets")
	count(&s.Elements, "elements", 1000, "number of elements")
	count(&s.Cover, "cover", 10, "sets that hold each element")
}
