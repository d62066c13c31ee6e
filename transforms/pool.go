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

// maxConcurrentTasks bounds the memory of a bundle. Each audio task also spreads its work over all cores.
const maxConcurrentTasks = 8

// workerPool runs several tasks of a bundle at once, because neither of Beam's
// local runners uses a second core by itself. A DoFn embeds it, calls start
// from ProcessElement, and inherits FinishBundle.
type workerPool struct{ bundle *bundleState }

// bundleState holds the running tasks of one bundle, and the output of those that have finished.
type bundleState struct {
	group *errgroup.Group
	ctx   context.Context

	mu      sync.Mutex
	updates []task.ManifestUpdate
}

// start runs a task in a goroutine, as soon as there is room for it.
// If an earlier task has failed, it returns that task's error instead.
func (p *workerPool) start(ctx context.Context, do func(context.Context) ([]task.ManifestUpdate, error)) error {
	if p.bundle == nil {
		group, groupCtx := errgroup.WithContext(ctx)
		group.SetLimit(min(runtime.GOMAXPROCS(0), maxConcurrentTasks))
		p.bundle = &bundleState{group: group, ctx: groupCtx}
	}
	bundle := p.bundle
	if bundle.ctx.Err() != nil {
		return p.FinishBundle(func(task.ManifestUpdate) {})
	}
	bundle.group.Go(func() error {
		updates, err := do(bundle.ctx)
		bundle.mu.Lock()
		defer bundle.mu.Unlock()
		bundle.updates = append(bundle.updates, updates...)
		return err
	})
	return nil
}

// FinishBundle waits for all tasks, and emits their updates.
func (p *workerPool) FinishBundle(emit func(task.ManifestUpdate)) error {
	bundle := p.bundle
	if bundle == nil {
		return nil
	}
	p.bundle = nil
	bundle.group.Go(bundle.ctx.Err) // a cancelled bundle fails, because some of its tasks never started
	if err := bundle.group.Wait(); err != nil {
		task.ObserverOf(bundle.ctx).Failed(err)
		return err
	}
	for _, update := range bundle.updates {
		emit(update)
	}
	return nil
}
