package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"racetune/internal/term"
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
