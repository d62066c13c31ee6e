package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/passby/passby/pipelines"
)

// addRunnerFlags adds the flags that choose and configure the Beam runner.
func addRunnerFlags(cmd *cobra.Command, runner *pipelines.Runner) {
	flags := cmd.Flags()
	flags.StringVar(&runner.Name, "runner", "embedded",
		"the Beam runner's `name`: embedded, prism, flink, universal or dataflow")
	flags.StringVar(&runner.Endpoint, "endpoint", "",
		"the Beam job server's `host:port`, for flink and universal")
	flags.StringVar(&runner.FlinkREST, "flink-rest", "",
		"the `host:port` of Flink's REST API; without it, Ctrl-C leaves the job running there")
	flags.StringVar(&runner.EnvironmentType, "environment-type", "",
		"the `kind` of a cluster's workers: docker (default), process, external or loopback")
	flags.StringVar(&runner.EnvironmentConfig, "environment-config", "",
		"`where` workers come from: an image (docker), passby's path on the cluster (process) "+
			"or a pool's host:port (external)")
	flags.IntVar(&runner.Parallelism, "parallelism", 0,
		"the `number` of Flink's slots, or the most workers on Dataflow (default: the cluster's)")

	runner.BeamOptions = map[string]string{}
	flags.Func("beam-option", "a further pipeline option as `name=value`; repeatable", func(option string) error {
		name, value, ok := strings.Cut(option, "=")
		if !ok || name == "" {
			return errors.New("it must be name=value")
		}
		runner.BeamOptions[name] = value
		return nil
	})
}
