package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.Function1x2(dayFn)
	register.DoFn4x1[context.Context, string, func(*task.ManifestUpdate) bool, func(task.ManifestUpdate), error](
		&commitFn{})
}

// Commit writes each day's table of problems, and then its manifest.
// It takes a PCollection<task.ManifestUpdate> of one station.
func Commit(s beam.Scope, updates beam.PCollection) {
	s = s.Scope("passby.Commit")
	beam.ParDo(s, &commitFn{}, beam.GroupByKey(s, beam.ParDo(s, dayFn, updates)))
}

func dayFn(r task.ManifestUpdate) (string, task.ManifestUpdate) { return string(r.Day), r }

type commitFn struct{ workerPool }

func (fn *commitFn) ProcessElement(
	ctx context.Context, _ string, next func(*task.ManifestUpdate) bool, _ func(task.ManifestUpdate),
) error {
	var commit task.Commit
	for {
		var update task.ManifestUpdate
		if !next(&update) {
			return fn.start(ctx, commit.Do)
		}
		commit = append(commit, update)
	}
}
