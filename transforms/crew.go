package transforms

import (
	"context"
	"runtime"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"golang.org/x/sync/errgroup"

	"github.com/passby/passby/internal/engine/task"
)

func init() { register.Emitter1[task.ManifestUpdate]() }

// crew works on several elements of a bundle at once, because neither of Beam's
// local runners uses a second core by itself. A DoFn embeds it, starts each
// element's work in ProcessElement, and leaves FinishBundle to it.
type crew struct{ shift *shift }

// shift is the work of one bundle.
type shift struct {
	group *errgroup.Group
	ctx   context.Context

	mu       sync.Mutex
	receipts []task.ManifestUpdate
}

// start begins some work, as soon as there is room for it.
func (c *crew) start(ctx context.Context, work func(context.Context) ([]task.ManifestUpdate, error)) error {
	const most = 8 // bounds the memory; audio is spread over all cores within each task
	if c.shift == nil {
		c.shift = &shift{}
		c.shift.group, c.shift.ctx = errgroup.WithContext(ctx)
		c.shift.group.SetLimit(min(runtime.GOMAXPROCS(0), most))
	}
	s := c.shift
	if s.ctx.Err() != nil {
		return c.FinishBundle(func(task.ManifestUpdate) {})
	}
	s.group.Go(func() error {
		receipts, err := work(s.ctx)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.receipts = append(s.receipts, receipts...)
		return err
	})
	return nil
}

// FinishBundle waits for all work, and emits its receipts.
func (c *crew) FinishBundle(emit func(task.ManifestUpdate)) error {
	s := c.shift
	if c.shift = nil; s == nil {
		return nil
	}
	s.group.Go(s.ctx.Err) // work that was never started is a failure too
	if err := s.group.Wait(); err != nil {
		task.ObserverOf(s.ctx).Failed(err)
		return err
	}
	for _, r := range s.receipts {
		emit(r)
	}
	return nil
}
