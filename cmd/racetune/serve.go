package main

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"racetune/internal/base/input"
	"racetune/internal/cli/serve"
	"racetune/internal/tune"
)

func newServeCommand() *cobra.Command {
	var request tune.Request
	report := true
	cmd := &cobra.Command{
		Use:   "serve SCENARIO",
		Short: "Tune a function of the calling process, over standard input and output",
		Long: `Serve is tune for a scenario that names a function in place of a command. It asks for each run
on standard output and reads the answer on standard input, in lines of JSON. The end of the input
stops the job, as Ctrl-C does. The Python package is a client of it.`,
		Example: `  racetune serve function.json --out study`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			client, ctx := serve.Greet(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout())
			request.Paths, request.Client, request.NoReport = paths, client.Runner, !report
			outcome, err := tune.Tune(ctx, request, client.Console())
			switch {
			case input.IsBad(context.Cause(ctx)):
				return context.Cause(ctx)
			case outcome == nil && errors.Is(err, context.Canceled):
				return exitInterrupted
			case outcome == nil:
				return err
			}
			return sendOutcome(client, outcome, err)
		},
	}
	request.Declare(cmd.Flags(), "out")
	cmd.Flags().BoolVar(&report, "report", report, "write report.html")
	return cmd
}

func sendOutcome(client *serve.Client, outcome *tune.Outcome, failure error) error {
	var text strings.Builder
	printLosses(&text, outcome.Table)
	outcome.Table.Print(&text)
	document, err := json.Marshal(documentOf(outcome))
	if err == nil {
		err = client.Done(document, text.String())
	}
	if err == nil && outcome.Interrupted {
		return exitInterrupted
	}
	return errors.Join(failure, err)
}
