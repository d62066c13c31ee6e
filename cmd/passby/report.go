package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/report"
	"github.com/passby/passby/internal/render/text"
)

func reportCommand() *cobra.Command {
	var request fleet.Request
	var passPages int
	cmd := &cobra.Command{
		Use:   "report OUT",
		Short: "Write OUT/report/index.html, with a page for each ship and pass",
		Long: `report draws what OUT holds as static HTML, which opens from disk with no network
and no server. It replaces the earlier report, and changes no table.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Out = args[0]
			return writeReport(cmd, request, passPages)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.Method, "method", "",
		"the `name` of a method whose results are in OUT (default: the only one, or echo)")
	flags.StringArrayVar(&request.Stations, "station", nil, "take only this `station`; may be repeated")
	addDateFlags(cmd, &request.From, &request.To)
	flags.IntVar(&passPages, "pass-pages", report.DefaultPassPages,
		"write pages for the latest `N` passes; 0 for none, -1 for all")
	return cmd
}

// writeReport writes the report, and prints where it is.
func writeReport(cmd *cobra.Command, request fleet.Request, passPages int) error {
	written, err := report.Write(cmd.Context(), request, passPages)
	if err != nil {
		return err
	}
	if written.PassPages < written.Passes {
		cmd.PrintErrf("passby: %d of %s have a page, and all are listed; --pass-pages -1 gives each one\n",
			written.PassPages, text.Count(written.Passes, "pass"))
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "Report:", written.Index)
	return err
}
