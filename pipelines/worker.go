package pipelines

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness/init" // has beam.Init serve when it sees --worker
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	"github.com/passby/passby/internal/version"
)

const (
	// versionVariable tells a process worker which version submitted its job.
	versionVariable = "PASSBY_SUBMITTER_VERSION"
	// wrongVersionStatus is the exit status of a worker of another version. Runners report only the status.
	wrongVersionStatus = 78
)

// Init makes the program a Beam worker if a runner started it as one, and then
// never returns. A program that submits jobs to a cluster calls it first in main.
func Init() {
	if len(os.Args) < 2 {
		return
	}
	firstFlag, _, _ := strings.Cut(os.Args[1], "=")
	switch firstFlag {
	case "--worker": // from Beam's boot program
		flag.Parse()
		beam.Init()
	case "--id": // from the runner itself
		if want := os.Getenv(versionVariable); want != "" && want != version.String() {
			os.Exit(wrongVersionStatus)
		}
		if err := serve(context.Background(), os.Args[1:]); err != nil {
			fmt.Fprintln(os.Stderr, "passby worker:", err)
			os.Exit(1)
		}
		os.Exit(0)
	}
}

// serve works for a runner until the runner disconnects. It replaces Beam's boot
// program, which leaves a copy of the binary behind at every start.
func serve(ctx context.Context, args []string) error {
	value := func(prefix string) string {
		for _, arg := range args {
			if value, ok := strings.CutPrefix(arg, prefix); ok {
				return value
			}
		}
		return ""
	}
	endpoint := value("--provision_endpoint=")
	if endpoint == "" {
		return fmt.Errorf("%s is for Beam's runners, which give --provision_endpoint with it", args[0])
	}
	ctx = grpcx.WriteWorkerID(ctx, value("--id="))
	info, err := tools.ProvisionInfo(ctx, endpoint)
	if err != nil {
		return err
	}
	beam.Init()
	options := harness.Options{
		StatusEndpoint:     info.GetStatusEndpoint().GetUrl(),
		RunnerCapabilities: info.GetRunnerCapabilities(),
	}
	return harness.MainWithOptions(ctx, info.GetLoggingEndpoint().GetUrl(), info.GetControlEndpoint().GetUrl(), options)
}
