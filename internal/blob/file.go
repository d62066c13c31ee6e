package blob

import (
	"cmp"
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

	mu  sync.Mutex
	err error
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
var errChanged = errors.New("it changed or vanished after passby had listed it; run again")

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
	if w.err == nil {
		w.err = err
	}
	return n, err
}

// BytesRead returns how many bytes have been fetched so far, read-ahead included.
func (f *File) BytesRead() int64 { return f.watch.source.fetched() }

// Close closes the file, and returns the first failure of any read from it,
// or else that it was rewritten meanwhile.
func (f *File) Close() error {
	err := failure("read", f.watch.path, f.watch.source.Close())
	f.watch.mu.Lock()
	defer f.watch.mu.Unlock()
	return cmp.Or(f.watch.err, err)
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
