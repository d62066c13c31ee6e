package pipelines_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/passby/passby/pipelines"
)

func TestWrongRunnersAreRefusedFirst(t *testing.T) {
	const at = "127.0.0.1:8099"
	misspelt := map[string]string{"project": "p", "region": "r", "staging_location": "s", "zome": "z"}
	for want, runner := range map[string]pipelines.Runner{
		"takes no endpoint, environment": {Endpoint: at},
		"as HOST:PORT":                   {Name: "flink", Endpoint: "127.0.0.1"},
		"negative":                       {Name: "flink", Endpoint: at, Parallelism: -1},
		"no environment type \"proces\"": {Name: "flink", Endpoint: at, EnvironmentType: "proces"},
		"worker pool":                    {Name: "universal", Endpoint: at, EnvironmentType: "external"},
		"takes no config": {
			Name: "universal", Endpoint: at, EnvironmentType: "loopback", EnvironmentConfig: at,
		},
		"only for the runner flink":     {Name: "universal", Endpoint: at, FlinkREST: at},
		"needs the Beam option project": {Name: "dataflow"},
		"no Beam option \"zome\"":       {Name: "dataflow", BeamOptions: misspelt},
	} {
		_, err := pipelines.Run(t.Context(), "missing.yaml", pipelines.Options{Out: t.TempDir(), Runner: runner})
		if !errors.Is(err, pipelines.ErrSettings) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", runner, err, want)
		}
	}
}
