package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/version"
	"github.com/passby/passby/schemas"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print the version of the program, and of the tables that it writes",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			stdout := cmd.OutOrStdout()
			_, err := fmt.Fprintf(stdout, "passby %s\nformat version %d\n", version.String(), schemas.FormatVersion)
			return err
		},
	}
}
