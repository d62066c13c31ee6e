package blob

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"net/http/httptrace"
	"strconv"
	"strings"
	"sync/atomic"

	gcs "cloud.google.com/go/storage"
	"google.golang.org/api/googleapi"
	"google.golang.org/api/iterator"
	"google.golang.org/api/option"
)

// gcsBucket is a bucket of Google Cloud Storage. A version is a generation.
type gcsBucket struct{ *gcs.BucketHandle }

func connectGCS(name string) (bucket, error) {
	ctx := context.Background() // the client outlives its first caller
	client, err := gcs.NewClient(ctx)
	// The library has no error value to tell no credentials from broken ones.
	if err != nil && strings.Contains(err.Error(), "could not find default credentials") {
		client, err = gcs.NewClient(ctx, option.WithoutAuthentication())
	}
	if err != nil {
		return nil, err
	}
	client.SetRetry(gcs.WithPolicy(gcs.RetryNever))
	return gcsBucket{client.Bucket(name)}, nil
}

func gcsError(err error) error {
	if errors.Is(err, gcs.ErrObjectNotExist) || errors.Is(err, gcs.ErrBucketNotExist) {
		return fs.ErrNotExist
	}
	if e := (*googleapi.Error)(nil); errors.As(err, &e) {
		return answer(e.Code, err)
	}
	return err
}

func gcsObject(a *gcs.ObjectAttrs) Object {
	return Object{a.Prefix + a.Name, a.Size, strconv.FormatInt(a.Generation, 10), a.Created.UTC()}
}

func (b gcsBucket) list(ctx context.Context, prefix, after string, shallow bool, yield func(Object)) error {
	query := &gcs.Query{Prefix: prefix, StartOffset: after, Projection: gcs.ProjectionNoACL}
	if shallow {
		query.Delimiter = "/"
	}
	if err := query.SetAttrSelection([]string{"Name", "Size", "Generation", "Created"}); err != nil {
		return err
	}
	objects := b.Objects(ctx, query)
	objects.PageInfo().MaxSize = pageSize
	for {
		attrs, err := objects.Next()
		if errors.Is(err, iterator.Done) {
			return nil
		} else if err != nil {
			return gcsError(err)
		}
		yield(gcsObject(attrs))
	}
}

func (b gcsBucket) head(ctx context.Context, key string) (Object, error) {
	attrs, err := b.Object(key).Attrs(ctx)
	if err != nil {
		return Object{}, gcsError(err)
	}
	return gcsObject(attrs), nil
}

func (b gcsBucket) get(ctx context.Context, key, version string, offset, length int64) (io.ReadCloser, error) {
	generation, err := strconv.ParseInt(version, 10, 64)
	if err != nil {
		return nil, errChanged
	}
	// The library reopens a broken response at once and without end. Stop it, and leave that to retry.
	var opened atomic.Bool
	ctx, cancel := context.WithCancelCause(ctx)
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GetConn: func(string) {
		if opened.Load() {
			cancel(io.ErrUnexpectedEOF)
		}
	}})
	// Without ReadCompressed the service would unzip some objects, and ignore the range.
	body, err := b.Object(key).Generation(generation).ReadCompressed(true).NewRangeReader(ctx, offset, length)
	if err != nil {
		return nil, gcsError(err)
	}
	opened.Store(true)
	return body, nil
}

func (b gcsBucket) put(ctx context.Context, key, old string, data []byte) (string, error) {
	object := b.Object(key)
	if old != anyVersion {
		generation, _ := strconv.ParseInt(old, 10, 64)
		object = object.If(gcs.Conditions{GenerationMatch: generation, DoesNotExist: old == absent})
	}
	w := object.NewWriter(ctx)
	w.ChunkSize = 0 // one request, and no second copy of the data
	w.CRC32C, w.SendCRC32C = crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)), true
	_, _ = w.Write(data) // Close returns the same error
	if err := w.Close(); err != nil {
		return "", gcsError(err)
	}
	return gcsObject(w.Attrs()).Version, nil
}

func (b gcsBucket) delete(ctx context.Context, key string) error {
	return gcsError(b.Object(key).Delete(ctx))
}
