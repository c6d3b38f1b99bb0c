// Command racetune tunes a solver's parameters for each class of instances.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
)

// exitCode ends a command that has already said all there is to say.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

const (
	exitRegression  exitCode = 1
	exitBadInput    exitCode = 2
	exitStale       exitCode = 3
	exitFailure     exitCode = 4
	exitInterrupted exitCode = 130
)

func main() {
	os.Exit(int(start()))
}

func start() exitCode {
	ending := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // a lost terminal must leave no jobs behind, but nohup must still work
		ending = append(ending, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), ending...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once

	err := execute(ctx)
	var code exitCode
	switch {
	case err == nil:
		return 0
	case errors.As(err, &code):
		return code
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "racetune: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(os.Stderr, term.Paint(os.Stderr, term.Red, "racetune:"), term.CleanLines(err.Error()))
	if input.IsBad(err) {
		return exitBadInput
	}
	return exitFailure
}
