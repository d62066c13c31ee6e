package pipelines

import (
	"context"
	"io"
	stdlog "log"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // deprecated, but the only one that opens no port
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/internal/input/config"
	"github.com/passby/passby/internal/usage"
)

// Runner is a Beam runner. A program that names a cluster must call [Init], and
// its inputs and Out must be at the same paths for every worker.
type Runner struct {
	// Name is embedded, the default, which works in this process and opens no
	// port; or prism, which does too but listens on every interface. Clusters are
	// flink, universal (any other Beam job server) and dataflow, and only they
	// take the fields below.
	Name string
	// Endpoint is the job server's HOST:PORT. Dataflow has none.
	Endpoint string
	// FlinkREST is the HOST:PORT of Flink's REST API. Without it, a job on Flink
	// runs on to its end when its context is cancelled.
	FlinkREST string
	// EnvironmentType says how workers start, and what EnvironmentConfig is:
	//
	//	docker    the default: an image with Beam's boot program, by default Beam's own
	//	external  the HOST:PORT of a Beam worker pool, as the cluster sees it
	//	process   this program's path on the cluster's machines, by default passby
	//	loopback  nothing: the workers are in this process
	//
	// The first two are sent this program, or the Beam option worker_binary.
	EnvironmentType, EnvironmentConfig string
	// Parallelism is the number of Flink's slots, or the most workers on Dataflow.
	// The default is the cluster's.
	Parallelism int
	// BeamOptions are further pipeline options, by Beam's names in snake case.
	BeamOptions map[string]string
}

const (
	embedded = "embedded"
	flink    = "flink"
)

var runners = map[string]struct {
	validate func(Runner) error
	run      func(Runner, context.Context, *beam.Pipeline) error
}{
	embedded:    {Runner.validateLocal, Runner.direct},
	"direct":    {Runner.validateLocal, Runner.direct},
	"prism":     {Runner.validateLocal, Runner.prism},
	flink:       {Runner.validatePortable, Runner.portable},
	"universal": {Runner.validatePortable, Runner.portable},
	"dataflow":  {Runner.validateDataflow, Runner.dataflow},
}

func (r *Runner) validate() error {
	if r.Name == "" {
		r.Name = embedded
	}
	runner, ok := runners[r.Name]
	if !ok {
		return usage.SettingsErrorf("there is no runner %q; %s", r.Name, config.Suggest(r.Name, slices.Sorted(maps.Keys(runners))))
	}
	if r.Parallelism < 0 {
		return usage.SettingsErrorf("the parallelism, %d, is negative", r.Parallelism)
	}
	if r.FlinkREST != "" && (r.Name != flink || !hostAndPort(r.FlinkREST)) {
		return usage.SettingsErrorf("the REST address of Flink is a HOST:PORT, and only for the runner flink")
	}
	return runner.validate(*r)
}

func (r Runner) validateLocal() error {
	if r.Endpoint != "" || r.EnvironmentType != "" || r.EnvironmentConfig != "" || r.Parallelism != 0 || len(r.BeamOptions) > 0 {
		return usage.SettingsErrorf("the runner %s takes no endpoint, environment, parallelism or Beam option; those are for flink, universal and dataflow", r.Name)
	}
	return nil
}

func (Runner) direct(ctx context.Context, p *beam.Pipeline) error {
	_, err := direct.Execute(ctx, p)
	return err
}

func (Runner) prism(ctx context.Context, p *beam.Pipeline) error {
	_, err := prism.Execute(ctx, p)
	return err
}

// execute builds a graph and runs it. It calls heard as audio is done in this process.
func (r Runner) execute(ctx context.Context, build func(beam.Scope), heard func(time.Duration)) error {
	silence()
	if r.Name != embedded && r.Name != "direct" {
		initialise()
	}
	var mu sync.Mutex
	var first error
	ctx = task.WithObserver(ctx, task.Observer{
		AudioDone: func(d time.Duration) {
			mu.Lock()
			defer mu.Unlock()
			heard(d)
		},
		Failed: func(err error) {
			mu.Lock()
			defer mu.Unlock()
			if first == nil {
				first = err
			}
		},
	})
	p, s := beam.NewPipelineWithRoot()
	build(s)
	err := runners[r.Name].run(r, ctx, p)
	if mu.Lock(); err != nil && first != nil {
		err = first
	}
	mu.Unlock()
	return err
}

// silence stops Beam's account of each step.
var silence = sync.OnceFunc(func() { beamlog.SetLogger(mute{}) })

type mute struct{}

func (mute) Log(context.Context, beamlog.Severity, int, string) {}

// initialise readies Beam for a portable runner. Prism has no logger of its own to silence.
var initialise = sync.OnceFunc(func() {
	beam.Init()
	slog.SetDefault(slog.New(slog.DiscardHandler))
	stdlog.SetOutput(io.Discard)
})
