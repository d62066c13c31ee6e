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

	"github.com/passby/passby/internal/config"
	"github.com/passby/passby/internal/task"
)

// Runner is a Beam runner.
type Runner struct {
	// Name is embedded, the default, which works in this process and opens no
	// port; or prism, which does too but listens on every interface.
	Name string
}

const embedded = "embedded"

var runners = map[string]func(context.Context, *beam.Pipeline) (beam.PipelineResult, error){
	embedded: direct.Execute,
	"direct": direct.Execute,
	"prism":  prism.Execute,
}

func (r *Runner) validate() error {
	if r.Name == "" {
		r.Name = embedded
	}
	if _, ok := runners[r.Name]; !ok {
		return wrong("there is no runner %q; %s", r.Name, config.Suggest(r.Name, slices.Sorted(maps.Keys(runners))))
	}
	return nil
}

// execute builds a graph and runs it. It calls heard as audio is done in this process.
func (r Runner) execute(ctx context.Context, build func(beam.Scope), heard func(time.Duration)) error {
	silence()
	if r.Name == "prism" {
		initialise()
	}
	var mu sync.Mutex
	var first error
	ctx = task.Observe(ctx, task.Observer{
		Heard: func(d time.Duration) {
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
	_, err := runners[r.Name](ctx, p)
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
