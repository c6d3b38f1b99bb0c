package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"racetune/internal/base/term"
)

// printJSON prints the one document of a command run with --json.
func printJSON[T any](cmd *cobra.Command, document T) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// notef tells the user something that is no result, on standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintln(cmd.ErrOrStderr(), term.CleanLines(fmt.Sprintf(format, args...)))
}

// console is where a long command shows its notes and progress.
func console(cmd *cobra.Command) *term.Console { return term.NewConsole(cmd.ErrOrStderr()) }

func declareJSON(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print one JSON document")
}
