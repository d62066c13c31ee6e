package blob

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
)

// ErrLocked is the cause when another process holds a lock.
var ErrLocked = errors.New("another run holds it")

// Lock takes the lock at path, or fails with [ErrLocked] and names its holder.
// The lock of a killed process clears itself.
//
// Work under held, which ends with ctx, on release, and with a cause if the
// lock is lost. Release works after ctx is done, and may be called twice.
func Lock(ctx context.Context, path string) (held context.Context, release func() error, err error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, failure("lock", path, err)
	}
	held, cancel := context.WithCancelCause(ctx)
	unlock, err := backendOf(path).lock(ctx, path, func(cause error) { cancel(failure("keep the lock", path, cause)) })
	if err != nil {
		cancel(nil)
		return nil, nil, failure("lock", path, err)
	}
	return held, sync.OnceValue(func() error {
		cancel(nil)
		return failure("unlock", path, unlock())
	}), nil
}

// lock never removes the file, or two processes could lock two files of one name.
func (local) lock(_ context.Context, path string, _ func(error)) (func() error, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if ok, err := file.TryLock(); err != nil {
		return nil, err
	} else if !ok {
		var h holder
		if data, err := os.ReadFile(path); err != nil || json.Unmarshal(data, &h) != nil {
			return nil, ErrLocked
		}
		return nil, h.refusal()
	}
	// The name only serves a refusal's message, so a full disk must not stop the lock.
	if data, err := json.Marshal(self()); err == nil {
		_ = os.WriteFile(path, data, 0o666)
	}
	return file.Unlock, nil
}

func (h holder) refusal() error {
	return fmt.Errorf("%w (host %s, pid %d, started %s); wait for it to end",
		ErrLocked, h.Host, h.PID, h.Start.Format("2006-01-02 15:04:05 MST"))
}
