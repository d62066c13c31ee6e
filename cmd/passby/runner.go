package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/pipelines"
)

func runnerFlags(cmd *cobra.Command, r *pipelines.Runner) {
	cmd.Flags().StringVar(&r.Name, "runner", "embedded", "the Beam runner's `name`: embedded or prism")
}
