package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.DoFn3x1[context.Context, task.Measure, func(task.ManifestUpdate), error](&measureFn{})
}

// Measure joins each day's passes with its frames, and writes the tables
// transits, windows and levels. It takes a PCollection<task.Measure> and returns
// a PCollection<task.ManifestUpdate>.
func Measure(s beam.Scope, tasks beam.PCollection) beam.PCollection {
	s = s.Scope("passby.Measure")
	return beam.ParDo(s, &measureFn{}, beam.Reshuffle(s, tasks))
}

type measureFn struct{ workerPool }

func (fn *measureFn) ProcessElement(ctx context.Context, t task.Measure, _ func(task.ManifestUpdate)) error {
	return fn.start(ctx, t.Do)
}
