package keeper

import (
	"context"
	"encoding/gob"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
)

// processName is the only argument of a keeper. It avoids the name of the command, so that
// killing that by name leaves the keepers to clean up.
const processName = "run-keeper"

// Taking over during initialisation makes every executable that links this package, test
// binaries included, able to serve as its own keeper.
func init() {
	if len(os.Args) == 1 && os.Args[0] == processName {
		go func() { // off the initialising goroutine, which is tied to a thread and costly to wake
			serve(inherited(3), inherited(4))
			syscall.Exit(0)
		}()
		select {}
	}
}

func inherited(fd int) *os.File {
	syscall.CloseOnExec(fd)
	_ = syscall.SetNonblock(fd, true) // only saves a thread
	return os.NewFile(uintptr(fd), "pipe")
}

// serve runs jobs until the parent closes its pipe or the keeper is told to end.
func serve(in, out *os.File) {
	adoptOrphans()
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP)
	defer stop()
	exits := make(chan os.Signal, 1)
	signal.Notify(exits, syscall.SIGCHLD)

	jobs := make(chan Job)
	go func() {
		defer stop()
		for decoder := gob.NewDecoder(in); ; {
			var job Job
			if decoder.Decode(&job) != nil {
				return
			}
			jobs <- job
		}
	}()
	encoder := gob.NewEncoder(out)
	for {
		select {
		case <-ctx.Done():
			return
		case job := <-jobs:
			r := &run{Job: job, exits: exits}
			fault := r.start()
			if r.pid > 0 {
				r.watch(ctx)
			}
			removeScratch(job.Scratch)
			ended := reply{Outcome: r.outcome}
			if fault != nil {
				ended.Fault = fault.Error()
			}
			if ctx.Err() != nil || encoder.Encode(ended) != nil {
				return
			}
		}
	}
}

// removeScratch removes a run's folder, even if the run took away the right to.
func removeScratch(dir string) {
	if dir == "" || syscall.Rmdir(dir) == nil || os.RemoveAll(dir) == nil {
		return
	}
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(dir)
}
