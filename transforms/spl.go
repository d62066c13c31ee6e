package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() { register.DoFn3x1[context.Context, task.Hour, func(task.ManifestUpdate), error](&splFn{}) }

// SPL turns each hour's audio into frames and writes the table spl. It takes a
// PCollection<task.Hour> and returns a PCollection<task.ManifestUpdate>.
func SPL(s beam.Scope, tasks beam.PCollection) beam.PCollection {
	s = s.Scope("passby.SPL")
	return beam.ParDo(s, &splFn{}, beam.Reshuffle(s, tasks))
}

type splFn struct{ workerPool }

func (fn *splFn) ProcessElement(ctx context.Context, t task.Hour, _ func(task.ManifestUpdate)) error {
	return fn.start(ctx, t.Do)
}
