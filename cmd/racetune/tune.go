package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"racetune/internal/base/term"
	"racetune/internal/study/session"
	"racetune/internal/table"
	"racetune/internal/tune"
)

func newTuneCommand() *cobra.Command {
	var (
		request        tune.Request
		asJSON, dryRun bool
	)
	cmd := &cobra.Command{
		Use:   "tune PATH...",
		Short: "Tune on instances, or run a scenario of ours, irace's or SMAC's",
		Long: `Tune finds a configuration for each class of instances, and tests the table on instances that it
held out. PATH is instance files and folders, or one scenario file.

It writes table.yaml, study.db and report.html. Ctrl-C leaves the best table so far, and the same
command again goes on from there.`,
		Example: `  racetune tune instances/
  racetune tune max2sat/ max3sat/ --classes folders --families ccls --cutoff 100000flips
  racetune tune instances/ --cutoff 300s --deadline 8h --dry-run
  racetune tune scenario.txt --workers 8 --out study`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			request.Paths = paths
			if dryRun {
				return printPlan(cmd, request, asJSON)
			}
			outcome, err := tune.Tune(cmd.Context(), request, console(cmd))
			return printOutcome(cmd, outcome, err, asJSON)
		},
	}
	request.Declare(cmd.Flags())
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "time a few runs, print the plan, and write nothing")
	declareRemote(cmd, &request.Remote)
	declareJSON(cmd, &asJSON)
	return cmd
}

func printPlan(cmd *cobra.Command, request tune.Request, asJSON bool) error {
	forecast, err := tune.Plan(cmd.Context(), request, console(cmd))
	if err != nil {
		return err
	}
	if asJSON {
		return printJSON(cmd, forecast)
	}
	fmt.Fprintln(cmd.OutOrStdout(), strings.Join(forecast.Lines(), "\n"))
	return nil
}

func declareRemote(cmd *cobra.Command, remote *session.Remote) {
	cmd.Flags().StringVar(&remote.Listen, "listen", "", "take remote workers at `HOST:PORT`, and write join.json for them")
	cmd.Flags().StringVar(&remote.NATS, "nats", "", "take remote workers through the NATS server at `URL`")
	cmd.Flags().StringVar(&remote.Slurm, "slurm", "", "start remote workers as Slurm jobs with these sbatch `options`")
	cmd.MarkFlagsMutuallyExclusive("listen", "nats")
}

// printOutcome prints a job's table even if a later step, such as the report, failed.
func printOutcome(cmd *cobra.Command, outcome *tune.Outcome, failure error, asJSON bool) error {
	if outcome == nil {
		return failure
	}
	if asJSON {
		for _, loss := range outcome.Table.AllLosses() {
			notef(cmd, "warning: %s", loss)
		}
		if err := printJSON(cmd, documentOf(outcome)); err != nil {
			return err
		}
	} else {
		printLosses(cmd.OutOrStdout(), outcome.Table)
		if term.IsTerminal(cmd.OutOrStdout()) {
			notef(cmd, "")
		}
		outcome.Table.Print(cmd.OutOrStdout())
	}
	switch {
	case outcome.Interrupted:
		return exitInterrupted
	case failure == nil && outcome.Dir != "":
		notef(cmd, "\nThe table, the study and the report are in %s.", outcome.Dir)
	}
	return failure
}

func printLosses(w io.Writer, t *table.Table) {
	for _, loss := range t.AllLosses() {
		fmt.Fprintf(w, "%s\n\n", strings.Join(term.Wrap("WARNING: "+term.Clean(loss)+".", term.Width), "\n"))
	}
}

type outcomeDocument struct {
	table.Document
	Work        tune.Work `json:"work,omitzero"`
	Out         string    `json:"out,omitempty"`
	Interrupted bool      `json:"interrupted,omitempty"`
}

func documentOf(outcome *tune.Outcome) outcomeDocument {
	return outcomeDocument{outcome.Table.Document(), outcome.Work, outcome.Dir, outcome.Interrupted}
}
