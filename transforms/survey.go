package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.DoFn3x1[context.Context, task.Survey, func(task.ManifestUpdate), error](&surveyFn{})
}

// Survey summarises each day's frames and tracks for the table health.
// It takes a PCollection<task.Survey> and returns a PCollection<task.ManifestUpdate>.
func Survey(s beam.Scope, tasks beam.PCollection) beam.PCollection {
	s = s.Scope("passby.Survey")
	return beam.ParDo(s, &surveyFn{}, beam.Reshuffle(s, tasks))
}

type surveyFn struct{ workerPool }

func (fn *surveyFn) ProcessElement(ctx context.Context, t task.Survey, _ func(task.ManifestUpdate)) error {
	return fn.start(ctx, t.Do)
}
