package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/demo"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/command/report"
	"github.com/passby/passby/pipelines"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo DIR",
		Short: "Simulate a station under DIR, run it, print measured beside true levels, and write its report",
		Args:  cobra.ExactArgs(1),
		RunE:  runDemo,
	}
}

func runDemo(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	stdout := cmd.OutOrStdout()
	dir := args[0]
	out := blob.Join(dir, "out")

	if err := demo.CheckFolder(ctx, dir); err != nil {
		return err
	}
	cmd.PrintErrln("passby: simulating a station in", dir)
	if err := demo.Simulate(ctx, dir); err != nil {
		return err
	}
	if err := runStation(cmd, blob.Join(dir, "station.yaml"), pipelines.Options{Out: out}); err != nil {
		return err
	}
	fmt.Fprintln(stdout)
	if err := demo.Compare(ctx, stdout, out); err != nil {
		return err
	}
	fmt.Fprintln(stdout)
	return writeReport(cmd, fleet.Request{Out: out}, report.DefaultPassPages)
}
