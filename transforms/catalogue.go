package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.DoFn3x1[context.Context, task.ScanInputs, func(task.ManifestUpdate), error](&catalogueFn{})
}

// Catalogue reads the headers of recordings and cuts AIS logs to the station's
// surroundings. It takes a PCollection<task.ScanInputs>, and returns an empty
// PCollection<task.ManifestUpdate> that is complete when all shards are stored.
func Catalogue(s beam.Scope, tasks beam.PCollection) beam.PCollection {
	s = s.Scope("passby.Catalogue")
	return beam.ParDo(s, &catalogueFn{}, beam.Reshuffle(s, tasks))
}

type catalogueFn struct{ workerPool }

func (fn *catalogueFn) ProcessElement(ctx context.Context, t task.ScanInputs, _ func(task.ManifestUpdate)) error {
	return fn.start(ctx, t.Do)
}
