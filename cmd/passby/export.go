package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/command/export"
)

func exportCommand() *cobra.Command {
	var request export.Request
	cmd := &cobra.Command{
		Use:   "export OUT TABLE",
		Short: "Write a table as CSV or Arrow IPC on standard output",
		Long: `Write a table as CSV or an Arrow IPC stream on standard output. TABLE is spl,
tracks, problems, health, transits, windows, levels, uncertainties or disturbances,
or fleet/NAME for a table of passby fleet.

In CSV, text that a spreadsheet would take for a formula gets an apostrophe.
Arrow keeps text exactly, and each column's unit and description.`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: completeExportArguments,
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Out = args[0]
			request.Table = args[1]
			return export.Write(cmd.Context(), cmd.OutOrStdout(), request)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.Format, "format", export.CSV, "the `format`: csv or arrow")
	flags.StringArrayVar(&request.Methods, "method", nil, "a method's `name`; may be repeated (default all)")
	flags.StringArrayVar(&request.Stations, "station", nil, "a station's `name`; may be repeated (default all)")
	addDateFlags(cmd, &request.From, &request.To)
	completeFlag(cmd, "format", offerNothing, export.CSV, export.Arrow)
	return cmd
}
