package transforms

import (
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.Function2x1(afterFn)
	register.Iter1[task.ManifestUpdate]()
}

// After passes on a PCollection<T> only when a PCollection<task.ManifestUpdate> is complete.
// By then all the files that the updates describe have been written.
func After(s beam.Scope, updates, tasks beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("passby.After"), afterFn, tasks, beam.SideInput{Input: updates})
}

func afterFn(t beam.T, _ func(*task.ManifestUpdate) bool) beam.T { return t }
