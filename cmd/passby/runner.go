package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/passby/passby/pipelines"
)

func runnerFlags(cmd *cobra.Command, r *pipelines.Runner) {
	f := cmd.Flags()
	f.StringVar(&r.Name, "runner", "embedded", "the Beam runner's `name`: embedded, prism, flink, universal or dataflow")
	f.StringVar(&r.Endpoint, "endpoint", "", "the Beam job server's `host:port`, for flink and universal")
	f.StringVar(&r.FlinkREST, "flink-rest", "", "the `host:port` of Flink's REST API; without it, Ctrl-C leaves the job running there")
	f.StringVar(&r.EnvironmentType, "environment-type", "", "the `kind` of a cluster's workers: docker (default), process, external or loopback")
	f.StringVar(&r.EnvironmentConfig, "environment-config", "", "`where` workers come from: an image (docker), passby's path on the cluster (process) or a pool's host:port (external)")
	f.IntVar(&r.Parallelism, "parallelism", 0, "the `number` of Flink's slots, or the most workers on Dataflow (default: the cluster's)")
	r.BeamOptions = map[string]string{}
	f.Func("beam-option", "a further pipeline option as `name=value`; repeatable", func(option string) error {
		name, value, ok := strings.Cut(option, "=")
		if !ok || name == "" {
			return errors.New("it must be name=value")
		}
		r.BeamOptions[name] = value
		return nil
	})
}
