package blob

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"time"
)

// remote is object storage.
type remote struct{}

// slowestUpload, in bytes a second, sets how long a write may go unanswered.
const slowestUpload = 128 << 10

// request retries an attempt on the object at url.
func request(ctx context.Context, url string, grace time.Duration, attempt func(ctx context.Context, b bucket, key string, progress func()) error) error {
	a := addressOf(url)
	b, err := a.connect(ctx)
	if err != nil {
		return err
	}
	return retry(ctx, grace, func(ctx context.Context, progress func()) error { return attempt(ctx, b, a.key, progress) })
}

func (remote) stat(ctx context.Context, url string) (o Object, err error) {
	err = request(ctx, url, 0, func(ctx context.Context, b bucket, key string, _ func()) (err error) {
		if key == "" {
			return fs.ErrNotExist
		}
		o, err = b.head(ctx, key)
		return err
	})
	if err != nil {
		return Object{}, err
	}
	o.Path = url
	return o, nil
}

func (r remote) open(ctx context.Context, o Object) (source, error) {
	return newReadAhead(ctx, o.Size, func(ctx context.Context, p []byte, offset int64) error {
		return r.fetch(ctx, o, p, offset)
	}), nil
}

// fetch fills p from the version o, and resumes where a response breaks off.
func (remote) fetch(ctx context.Context, o Object, p []byte, offset int64) error {
	err := request(ctx, o.Path, 0, func(ctx context.Context, b bucket, key string, progress func()) error {
		body, err := b.get(ctx, key, o.Version, offset, int64(len(p)))
		if err != nil {
			return err
		}
		defer body.Close()
		for len(p) > 0 && err == nil {
			var n int
			if n, err = body.Read(p); n > 0 {
				p, offset = p[n:], offset+int64(n)
				progress()
			}
		}
		if len(p) > 0 {
			return err
		}
		_, _ = io.CopyN(io.Discard, body, 1) // reaching the end frees the connection for reuse
		return nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		return errChanged
	}
	return err
}

func (r remote) write(ctx context.Context, url string, data []byte) error {
	_, err := r.replace(ctx, url, anyVersion, data)
	return err
}

// replace writes an object if its version is old, and otherwise fails with errChanged.
func (remote) replace(ctx context.Context, url, old string, data []byte) (version string, err error) {
	grace := time.Duration(len(data)/slowestUpload) * time.Second
	err = request(ctx, url, grace, func(ctx context.Context, b bucket, key string, _ func()) (err error) {
		version, err = b.put(ctx, key, old, data)
		return err
	})
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return version, err
	case old == absent || old == anyVersion:
		return "", errNoBucket
	}
	return "", errChanged
}

func (remote) remove(ctx context.Context, url string) error {
	return request(ctx, url, 0, func(ctx context.Context, b bucket, key string, _ func()) error {
		if key == "" { // S3 would take it to mean the bucket
			return fs.ErrNotExist
		}
		return b.delete(ctx, key)
	})
}
