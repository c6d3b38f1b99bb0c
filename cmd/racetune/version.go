package main

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"racetune/internal/base/version"
)

func newVersionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the commit it was built from",
		Example: "  racetune version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			build := struct {
				Version  string `json:"version"`
				Commit   string `json:"commit"`
				Go       string `json:"go"`
				Platform string `json:"platform"`
			}{version.Release(), version.Commit(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
			if asJSON {
				return printJSON(cmd, build)
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "racetune %s, commit %s, %s, %s\n", build.Version,
				cmp.Or(build.Commit, "not recorded (build with -buildvcs=true)"), build.Go, build.Platform)
			return err
		},
	}
	declareJSON(cmd, &asJSON)
	return cmd
}
