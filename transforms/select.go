package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/passby/passby/internal/engine/task"
)

func init() {
	register.Function3x1(selectFn)
	register.Emitter1[task.Hour]()
}

// SelectAudio splits days of audio into hours, cut to what the day's passes need
// if it names methods. It takes a PCollection<task.Audio> and returns a
// PCollection<task.Hour>.
func SelectAudio(s beam.Scope, days beam.PCollection) beam.PCollection {
	s = s.Scope("passby.SelectAudio")
	return beam.ParDo(s, selectFn, beam.Reshuffle(s, days))
}

func selectFn(ctx context.Context, day task.Audio, emit func(task.Hour)) error {
	hours, err := day.Select(ctx)
	if err != nil {
		task.ObserverOf(ctx).Failed(err)
	}
	for _, h := range hours {
		emit(h)
	}
	return err
}
