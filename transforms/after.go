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

// After holds back a PCollection<T> until a PCollection<task.Receipt> is
// complete, and with it the files that the receipts stand for.
func After(s beam.Scope, receipts, tasks beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("passby.After"), afterFn, tasks, beam.SideInput{Input: receipts})
}

func afterFn(t beam.T, _ func(*task.ManifestUpdate) bool) beam.T { return t }
