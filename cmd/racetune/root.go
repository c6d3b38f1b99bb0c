package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"racetune/internal/base/input"
	"racetune/internal/cli/settings"
)

// commands is in the order of the help.
func commands() []*cobra.Command {
	return []*cobra.Command{
		// Tuning.
		newDemoCommand(),
		newTuneCommand(),
		newResumeCommand(),
		newStatusCommand(),
		newServeCommand(),

		// Using a table.
		newSolveCommand(),
		newCompareCommand(),
		newLookupCommand(),

		// Experiments, exports and reports.
		newBenchCommand(),
		newAblateCommand(),
		newExportCommand(),
		newReportCommand(),

		// Guarding a table.
		newCheckCommand(),

		// Scenarios.
		newInitCommand(),
		newValidateCommand(),

		// Instances.
		newFeaturesCommand(),
		newGenerateCommand(),
		newDimacsCommand(),

		// Studies and clusters.
		newRunsCommand(),
		newWorkerCommand(),

		// About racetune.
		newFamiliesCommand(),
		newVersionCommand(),
	}
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "racetune",
		Short: "Tune a solver's parameters for each class of instances",
		Long: `racetune tunes a solver's parameters for each class of instances, and tests the resulting
table on instances that it never saw.

A flag that is not given is taken from the environment (RACETUNE_SEED for --seed), then from
racetune.yaml in the current folder.`,
		Example: `  racetune demo
  racetune tune instances/ --out study
  racetune export study/table.yaml --format latex`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(commands()...)
	return root
}

// execute runs the command line. Whatever fails before a command starts is a
// fault of usage.
func execute(ctx context.Context) error {
	root, started := newRootCommand(), false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := settings.Apply(cmd); err != nil {
			return err
		}
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		err := cmd.ValidateFlagGroups()
		started = err == nil
		return err
	}
	root.SetFlagErrorFunc(settings.ExplainFlagError)
	out := &output{file: os.Stdout}
	root.SetOut(out)
	cmd, err := root.ExecuteContextC(ctx)
	if lost := out.lost.Load(); lost != nil {
		return fmt.Errorf("the output is incomplete: %w", *lost)
	}
	if err != nil && !started && !input.IsBad(err) {
		return input.Usagef("%w\nUsage: %s\nSee `%s --help` for an example.", err, cmd.UseLine(), cmd.CommandPath())
	}
	return err
}
