package blob

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/bmatcuk/doublestar/v4"
)

// TempFiles matches the files that writes leave behind when they are killed.
// Readers of tables skip them, for the dot in front and for the extension.
const TempFiles Pattern = "**/.*.unfinished"

// local is the file system.
type local struct{}

func (l local) glob(ctx context.Context, dir, pattern string) ([]Object, error) {
	var objects []Object
	err := doublestar.GlobWalk(os.DirFS(dir), pattern, func(name string, _ fs.DirEntry) error {
		o, err := l.stat(ctx, filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNotFile) {
			return nil // a folder, or a link to a disk that is not mounted
		} else if err != nil {
			return err
		}
		o.Path = name
		objects = append(objects, o)
		return ctx.Err()
	}, doublestar.WithFailOnIOErrors())
	return objects, err
}

var errNotFile = errors.New("it is not a regular file")

func (local) stat(_ context.Context, path string) (Object, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Object{}, err
	}
	if !info.Mode().IsRegular() {
		return Object{}, errNotFile
	}
	return Object{path, info.Size(), versionOf(info), info.ModTime().UTC()}, nil
}

func versionOf(info fs.FileInfo) string {
	return fmt.Sprintf("%d-%d", info.Size(), info.ModTime().UnixNano())
}

// localFile is checked against its listing when it is opened and when it is closed.
type localFile struct {
	file   *os.File
	listed Object
	bytes  atomic.Int64
}

func (local) open(_ context.Context, o Object) (source, error) {
	file, err := os.Open(o.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errChanged
	} else if err != nil {
		return nil, err
	}
	f := &localFile{file: file, listed: o}
	if err := f.check(); err != nil {
		_ = file.Close()
		return nil, err
	}
	return f, nil
}

func (f *localFile) check() error {
	info, err := f.file.Stat()
	if err != nil || versionOf(info) == f.listed.Version || info.Size() > f.listed.Size {
		return err
	}
	return errChanged
}

func (f *localFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(p, offset)
	f.bytes.Add(int64(n))
	return n, err
}

func (f *localFile) fetched() int64 { return f.bytes.Load() }

func (f *localFile) Close() error {
	defer f.file.Close() // nothing was written, so nothing can be lost
	return f.check()
}

func (local) write(_ context.Context, path string, data []byte) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	draft := filepath.Join(dir, "."+rand.Text()+".unfinished")
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = f.Write(data); err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // if it stays, the next run sweeps it up
		if e := (*fs.PathError)(nil); errors.As(err, &e) {
			return e.Err
		}
		return err
	}
	// Make the new name outlast a power cut, where the system can sync a folder.
	if d, err := os.Open(dir); err == nil {
		_, _ = d.Sync(), d.Close()
	}
	return nil
}

func (local) remove(_ context.Context, path string) error { return os.Remove(path) }
