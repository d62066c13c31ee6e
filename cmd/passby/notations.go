package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/command/notations"
)

func notationsCommand() *cobra.Command {
	var asCSV bool
	cmd := &cobra.Command{
		Use:   "notations",
		Short: "List the limit curves",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asCSV {
				return notations.WriteCSV(cmd.OutOrStdout())
			}
			return notations.WriteText(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print the limit of every band as CSV")
	return cmd
}
