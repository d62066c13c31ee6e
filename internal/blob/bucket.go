package blob

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
)

// bucket is one bucket of a service. Each method makes one attempt. It fails
// with fs.ErrNotExist if the object is missing, with errChanged if a version
// does not match, and with a [refusal] if another attempt would be in vain.
type bucket interface {
	// list yields a page at a time, whole, with keys as paths. It may skip keys
	// up to after. If shallow, a folder stands for its contents and ends in a slash.
	list(ctx context.Context, prefix, after string, shallow bool, yield func(Object)) error
	head(ctx context.Context, key string) (Object, error)
	get(ctx context.Context, key, version string, offset, length int64) (io.ReadCloser, error)
	// put replaces the version old, which may be absent or anyVersion.
	put(ctx context.Context, key, old string, data []byte) (version string, err error)
	delete(ctx context.Context, key string) error
}

const (
	absent     = ""
	anyVersion = "*"
)

// pageSize is the most that either service lists at once.
var pageSize = 1000

var errNoBucket = refusal{errors.New("the bucket does not exist")}

// services holds, by scheme, how to connect and the variables that decide where to.
var services = map[string]struct {
	connect   func(name string) (bucket, error)
	variables []string
}{
	"gs": {connectGCS, []string{"STORAGE_EMULATOR_HOST", "GOOGLE_APPLICATION_CREDENTIALS"}},
	"s3": {connectS3, []string{
		"AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_REGION", "AWS_DEFAULT_REGION",
		"AWS_ACCESS_KEY_ID", "AWS_PROFILE", "AWS_SHARED_CREDENTIALS_FILE",
	}},
}

func (a address) check() error {
	if _, ok := services[a.scheme]; !ok {
		return fmt.Errorf("%s:// is not supported; use gs://, s3:// or a local path", a.scheme)
	}
	if a.bucket == "" {
		return errors.New("it names no bucket")
	}
	return nil
}

// connection is a bucket whose credentials may still be being looked for.
type connection struct {
	ready  chan struct{}
	bucket bucket
	err    error
}

var connections sync.Map

// connect returns the client of a's bucket, which a process makes once.
func (a address) connect(ctx context.Context) (bucket, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	service, settings := services[a.scheme], []string{a.root()}
	for _, name := range service.variables {
		settings = append(settings, os.Getenv(name))
	}
	id := strings.Join(settings, "\x00")
	entry, known := connections.LoadOrStore(id, &connection{ready: make(chan struct{})})
	c := entry.(*connection)
	if !known {
		go func() {
			defer close(c.ready)
			if c.bucket, c.err = service.connect(a.bucket); c.err != nil {
				connections.Delete(id)
			}
		}()
	}
	select {
	case <-c.ready:
		return c.bucket, opaque(c.err)
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
