package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/demo"
	"github.com/passby/passby/internal/report"
	"github.com/passby/passby/internal/storage"
	"github.com/passby/passby/internal/study"
	"github.com/passby/passby/pipelines"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo DIR",
		Short: "Simulate a station under DIR, run it, print measured beside true levels, and write its report",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, dir, out := cmd.Context(), args[0], storage.Join(args[0], "out")
			if occupied, err := demo.Occupied(ctx, dir); err != nil {
				return err
			} else if occupied {
				return usage("%s holds other files, which the demo might overwrite; name a new or empty folder", dir)
			}
			cmd.PrintErrln("passby: simulating a station in", dir)
			if err := demo.Simulate(ctx, dir); err != nil {
				return err
			}
			if err := run(cmd, storage.Join(dir, "station.yaml"), pipelines.Options{Out: out}); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout())
			if err := demo.Compare(ctx, cmd.OutOrStdout(), out); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout())
			return writeReport(cmd, study.Request{Out: out}, report.DefaultPassPages)
		},
	}
}
