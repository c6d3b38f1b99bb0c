package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"racetune/internal/base/flags"
	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/cluster"
	"racetune/internal/run/target"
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
			options.Open = func(spec *target.Spec) run.Runner { return target.Open(spec, cache, options.Slots) }
			options.Notef = func(format string, args ...any) { notef(cmd, format, args...) }
			return cluster.Work(cmd.Context(), options)
		},
	}
	f := cmd.Flags()
	f.Var(flags.Count(&options.Slots), "workers", "runs at a time")
	f.Var(flags.Size(&memory), "memory", "memory to stay within (default 4GB)")
	f.StringVar(&patience, "patience", "2m", "`time` to wait for a coordinator that does not answer")
	return cmd
}
