// Package blob reads and writes files wherever a path points: on a local
// disk, or in a gs:// or s3:// bucket.
//
// Beam's own filesystem package has no range reads, without which one long
// recording could not be shared among workers, so passby has this layer.
//
// Every failure is an [*Error]. That tells a fault of the storage, which must
// fail a run, from a fault of a file's contents, which must not.
package blob

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"time"
)

// Object is one version of a file.
type Object struct {
	Path string `json:"Path"`
	Size int64  `json:"Size"`
	// Version changes whenever the contents do.
	Version  string    `json:"Version"`
	Modified time.Time `json:"Modified"`
}

// Error is a failure of the storage.
type Error struct {
	Op, Path string
	Err      error
}

func (e *Error) Error() string { return "cannot " + e.Op + " " + e.Path + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// IsTransient reports whether err is a failure of the storage that says nothing of
// the file: one other than that it is missing, forbidden or no file at all.
// Only a local file can be forbidden: a bucket's refusal is of the credentials.
// A file that goes missing after it was listed has changed, which is passing.
func IsTransient(err error) bool {
	var e *Error
	return errors.As(err, &e) && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) && !errors.Is(err, errNotFile)
}

func failure(op, path string, err error) error {
	if err == nil {
		return nil
	}
	if e := (*fs.PathError)(nil); errors.As(err, &e) && e.Path == path {
		err = e.Err
	}
	return &Error{op, path, err}
}

// backend is one kind of storage. It reports a missing file with fs.ErrNotExist.
type backend interface {
	// glob returns the files below dir whose relative paths match pattern.
	glob(ctx context.Context, dir, pattern string) ([]Object, error)
	stat(ctx context.Context, path string) (Object, error)
	// open fails, or its reads do, with errChanged if the file is no longer o.
	// A local file that has only grown, as a logger's does, is read up to its listed size.
	open(ctx context.Context, o Object) (source, error)
	write(ctx context.Context, path string, data []byte) error
	remove(ctx context.Context, path string) error
	// lock takes a lock, and calls lost if it cannot be kept until unlock.
	lock(ctx context.Context, path string, lost func(cause error)) (unlock func() error, err error)
}

type source interface {
	io.ReaderAt
	io.Closer
	// fetched returns the bytes taken from the storage so far.
	fetched() int64
}

func backendOf(path string) backend {
	if isURL(path) {
		return remote{}
	}
	return local{}
}

// Stat returns the present version of a file.
func Stat(ctx context.Context, path string) (Object, error) {
	o, err := backendOf(path).stat(ctx, path)
	return o, failure("find", path, err)
}

// ReadFile returns the contents of a file, up to a number of bytes. It starts
// again, twice at most, if the file is replaced meanwhile.
func ReadFile(ctx context.Context, path string, limit int64) ([]byte, error) {
	for again := 2; ; again-- {
		o, err := Stat(ctx, path)
		if err != nil {
			return nil, err
		}
		data := make([]byte, min(o.Size, limit))
		err = Read(ctx, o, func(r *io.SectionReader) error {
			_, err := io.ReadFull(r, data)
			return err
		})
		if again == 0 || !errors.Is(err, errChanged) {
			return data, err
		}
	}
}

// WriteFile creates or replaces a file. Readers see all of it or none.
func WriteFile(ctx context.Context, path string, data []byte) error {
	if err := ctx.Err(); err != nil {
		return failure("write", path, err)
	}
	return failure("write", path, backendOf(path).write(ctx, path, data))
}

// Remove deletes a file if it is there.
func Remove(ctx context.Context, path string) error {
	if err := backendOf(path).remove(ctx, path); !errors.Is(err, fs.ErrNotExist) {
		return failure("remove", path, err)
	}
	return nil
}
