package storage

import (
	"context"
	"errors"
	"io"
	"sync"
)

// File reads one version of a file.
type File struct {
	*io.SectionReader
	watch watch
}

// watch remembers the first failure of a source, because parsers may wrap or
// swallow the errors of what they read.
type watch struct {
	ctx    context.Context
	path   string
	source source

	mu    sync.Mutex
	err   error
	bytes int64
}

// Open opens the version o of a file. Reads fail once ctx is done.
func Open(ctx context.Context, o Object) (*File, error) {
	s, err := backendOf(o.Path).open(ctx, o)
	if err != nil {
		return nil, failure("open", o.Path, err)
	}
	f := &File{watch: watch{ctx: ctx, path: o.Path, source: s}}
	f.SectionReader = io.NewSectionReader(&f.watch, 0, o.Size)
	return f, nil
}

// errChanged is the cause when a file is no longer the version that was listed.
var errChanged = errors.New("it changed while passby was reading it; run again")

func (w *watch) ReadAt(p []byte, offset int64) (n int, err error) {
	if err = w.ctx.Err(); err == nil {
		n, err = w.source.ReadAt(p, offset)
	}
	switch {
	case n == len(p):
		err = nil
	case errors.Is(err, io.EOF):
		err = errChanged
	}
	err = failure("read", w.path, err)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.bytes += int64(n)
	if w.err == nil {
		w.err = err
	}
	return n, err
}

// BytesRead returns how many bytes have been read so far.
func (f *File) BytesRead() int64 {
	f.watch.mu.Lock()
	defer f.watch.mu.Unlock()
	return f.watch.bytes
}

// Close closes the file, and returns the first failure of any read from it.
func (f *File) Close() error {
	_ = f.watch.source.Close() // nothing was written, so nothing can be lost
	return f.watch.err
}

// Read opens o and calls read. If the storage fails meanwhile, that failure is
// returned in place of whatever read made of it.
func Read(ctx context.Context, o Object, read func(*io.SectionReader) error) error {
	f, err := Open(ctx, o)
	if err != nil {
		return err
	}
	err = read(f.SectionReader)
	if failed := f.Close(); failed != nil {
		return failed
	}
	return err
}
