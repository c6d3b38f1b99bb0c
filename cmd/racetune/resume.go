package main

import (
	"github.com/spf13/cobra"

	"racetune/internal/cli/bench"
	"racetune/internal/cli/settings"
	"racetune/internal/run"
	"racetune/internal/study/session"
	"racetune/internal/tune"
)

func newResumeCommand() *cobra.Command {
	var (
		request tune.Request
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Go on with a study that was stopped, or give a finished one a larger budget",
		Example: `  racetune resume racetune-out
  racetune resume racetune-out --budget 10k`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			// A setting that the study's own command overrode must not change the study now.
			if !settings.Typed(cmd.Flag("classes")) {
				request.Classes = ""
			}
			if !settings.Typed(cmd.Flag("test-cutoff")) {
				request.TestCutoff = run.Cutoff{}
			}
			setup, err := session.ReadSetup(args[0])
			if err != nil {
				return err
			}
			if setup != nil && setup.Bench != nil {
				outcome, err := bench.Resume(cmd.Context(), args[0], setup, request.Options, request.Remote, console(cmd))
				return printBench(cmd, outcome, err, asJSON)
			}
			outcome, err := tune.Resume(cmd.Context(), args[0], request, console(cmd))
			return printOutcome(cmd, outcome, err, asJSON)
		},
	}
	request.Declare(cmd.Flags(), "budget", "cpu-budget", "deadline", "classes", "test-cutoff", "workers", "memory")
	cmd.Flag("budget").Usage = "the new total of tuning runs, wall time or ticks, with what is spent (default: as before)"
	cmd.Flag("classes").Usage = "`how` to divide the instances from now on; the stored runs are used again (default: as before)"
	cmd.Flag("test-cutoff").Usage = "test the table again under this limit (default: as before)"
	declareRemote(cmd, &request.Remote)
	cmd.Flags().BoolVar(&request.Remote.Local, "local", false, "use this machine alone, even if the study had remote workers")
	for _, remote := range []string{"listen", "nats", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("local", remote)
	}
	declareJSON(cmd, &asJSON)
	return cmd
}
