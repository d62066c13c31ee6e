// Package storage reads and writes files wherever a path points.
//
// Beam's own filesystem package has no range reads, without which one long
// recording could not be shared among workers, so passby has this layer.
//
// Every failure is an [*Error]. That tells a fault of the storage, which must
// fail a run, from a fault of a file's contents, which must not.
package storage

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
)

// Object is one version of a file.
type Object struct {
	Path string
	Size int64
	// Version changes whenever the contents do.
	Version  string
	Modified time.Time
}

// Error is a failure of the storage.
type Error struct {
	Op, Path string
	Err      error
}

func (e *Error) Error() string { return "cannot " + e.Op + " " + e.Path + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// Passing reports whether err is a failure of the storage that says nothing of
// the file: one other than that it is missing, forbidden or no file at all.
func Passing(err error) bool {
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
	open(ctx context.Context, o Object) (source, error)
	write(ctx context.Context, path string, data []byte) error
	remove(ctx context.Context, path string) error
	// lock takes a lock, and calls lost if it cannot be kept until unlock.
	lock(ctx context.Context, path string, lost func(cause error)) (unlock func() error, err error)
}

type source interface {
	io.ReaderAt
	io.Closer
}

func backendOf(string) backend { return local{} }

// Join appends slash-separated elements to a path.
func Join(dir string, elements ...string) string {
	return filepath.Join(append([]string{dir}, elements...)...)
}

// Dir returns the folder that holds path.
func Dir(path string) string { return filepath.Dir(path) }

// Resolve returns where name points when it is read from the folder dir.
func Resolve(dir, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return Join(dir, name)
}

// Abs returns a path that means the same in every working directory.
func Abs(path string) (string, error) {
	abs, err := filepath.Abs(path)
	return abs, failure("find", path, err)
}

// Lead returns what to put in front of a name in the absolute folder dir, so
// that it can be read from the folder of file. It is absolute if file is "".
func Lead(file, dir string) string {
	if from, err := Abs(Dir(file)); file != "" && err == nil {
		if relative, err := filepath.Rel(from, dir); err == nil {
			dir = relative
		}
	}
	return strings.TrimPrefix(strings.TrimSuffix(filepath.ToSlash(dir), "/")+"/", "./")
}

// Stat returns the present version of a file.
func Stat(ctx context.Context, path string) (Object, error) {
	o, err := backendOf(path).stat(ctx, path)
	return o, failure("find", path, err)
}

// ReadFile returns the contents of a file, up to a number of bytes.
func ReadFile(ctx context.Context, path string, limit int64) ([]byte, error) {
	o, err := Stat(ctx, path)
	if err != nil {
		return nil, err
	}
	data := make([]byte, min(o.Size, limit))
	return data, Read(ctx, o, func(r *io.SectionReader) error {
		_, err := io.ReadFull(r, data)
		return err
	})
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
