package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"racetune/internal/cluster"
	"racetune/internal/input"
	"racetune/internal/settings"
	"racetune/internal/target"
)

func newWorkerCommand() *cobra.Command {
	options := cluster.WorkerOptions{Slots: runtime.GOMAXPROCS(0)}
	var memory int64
	var patience string
	cmd := &cobra.Command{
		Use:   "worker DIR/join.json",
		Short: "Do runs for a study on another machine",
		Long: `Join a study that was started with --listen or --nats, and do its runs until it is finished.

The instances and the solver must be at the same paths as on the coordinator, with the same
content. A worker may join or be stopped at any time. If the coordinator goes away, the worker
waits for it to be resumed.`,
		Example: `  racetune tune instances/ --out study --listen node1:4222 --workers 0
  racetune worker study/join.json --workers 16`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if options.Patience, err = input.ParseDuration(patience); err != nil {
				return input.Usagef("--patience: %v", err)
			}
			if options.Slots < 1 || options.Slots > cluster.MaxSlots {
				return input.Usagef("a worker needs --workers from 1 to %d", cluster.MaxSlots)
			}
			cache := target.NewCache(memory)
			options.Join = args[0]
			options.Open = func(spec *target.Spec) target.Runner { return target.Open(spec, cache, options.Slots) }
			options.Notef = func(format string, args ...any) { notef(cmd, format, args...) }
			return cluster.Work(cmd.Context(), options)
		},
	}
	flags := cmd.Flags()
	flags.Var(settings.Count(&options.Slots), "workers", "runs at a time")
	flags.Var(settings.Size(&memory), "memory", "memory to stay within (default 4GB)")
	flags.StringVar(&patience, "patience", "2m", "`time` to wait for a coordinator that does not answer")
	return cmd
}
