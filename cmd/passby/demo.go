package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/demo"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/report"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo DIR",
		Short: "Simulate a station under DIR, run it, print measured beside true levels, and write its report",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, dir, out := cmd.Context(), args[0], blob.Join(args[0], "out")
			if occupied, err := demo.Occupied(ctx, dir); err != nil {
				return err
			} else if occupied {
				return usage.Errorf("%s holds other files, which the demo might overwrite; name a new or empty folder", dir)
			}
			cmd.PrintErrln("passby: simulating a station in", dir)
			if err := demo.Simulate(ctx, dir); err != nil {
				return err
			}
			if err := run(cmd, blob.Join(dir, "station.yaml"), pipelines.Options{Out: out}); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout())
			if err := demo.Compare(ctx, cmd.OutOrStdout(), out); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout())
			return writeReport(cmd, fleet.Request{Out: out}, report.DefaultPassPages)
		},
	}
}
