package blob

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
)

// ErrLocked is the cause when another process holds a lock.
var ErrLocked = errors.New("another run holds it")

// Lock takes the lock at path, or fails with an [ErrLocked] that names the holder.
// The lock of a killed process becomes free by itself.
//
// Do the locked work under the context held. It is cancelled when ctx is, when release
// is called, and with a cause if the lock is lost. Calling release works even after ctx
// is done, and calling it twice does no harm.
func Lock(ctx context.Context, path string) (held context.Context, release func() error, err error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, wrapError("lock", path, err)
	}
	held, cancel := context.WithCancelCause(ctx)
	onLost := func(cause error) { cancel(wrapError("keep the lock", path, cause)) }
	unlock, err := backendOf(path).lock(ctx, path, onLost)
	if err != nil {
		cancel(nil)
		return nil, nil, wrapError("lock", path, err)
	}
	release = sync.OnceValue(func() error {
		cancel(nil)
		return wrapError("unlock", path, unlock())
	})
	return held, release, nil
}

// lock takes the operating system's lock on a file. The file is never removed,
// because two processes could then lock two different files of the same name.
func (local) lock(_ context.Context, path string, _ func(error)) (func() error, error) {
	if err := os.MkdirAll(filepath.Dir(path), folderPermissions); err != nil {
		return nil, err
	}
	file := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(filePermissions))
	locked, err := file.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, lockedFileError(path)
	}
	// The contents only serve to name the holder in an error, so a full disk must not fail the lock.
	if data, err := json.Marshal(thisProcess()); err == nil {
		_ = os.WriteFile(path, data, filePermissions)
	}
	return file.Unlock, nil
}

// lockedFileError returns an [ErrLocked] that names the holder of a lock file, if the file says who that is.
func lockedFileError(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return ErrLocked
	}
	var h holder
	if err := json.Unmarshal(data, &h); err != nil {
		return ErrLocked
	}
	return h.lockedError()
}
