package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.DoFn3x1[context.Context, task.Tracks, func(task.ManifestUpdate), error](&tracksFn{})
}

// Tracks cleans each day's reports and writes the table tracks. It takes a
// PCollection<task.Tracks> and returns a PCollection<task.ManifestUpdate>.
func Tracks(s beam.Scope, tasks beam.PCollection) beam.PCollection {
	s = s.Scope("passby.Tracks")
	return beam.ParDo(s, &tracksFn{}, beam.Reshuffle(s, tasks))
}

type tracksFn struct{ workerPool }

func (fn *tracksFn) ProcessElement(ctx context.Context, t task.Tracks, _ func(task.ManifestUpdate)) error {
	return fn.start(ctx, t.Do)
}
