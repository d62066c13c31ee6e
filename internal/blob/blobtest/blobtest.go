// Package blobtest serves fake buckets on loopback, behind a front that can be made to fail.
package blobtest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fsouza/fake-gcs-server/fakestorage"
	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

// Schemes are those that [Serve] can fake.
var Schemes = []string{"gs", "s3"}

// A Filter handles a request in place of the store, to which it may pass it on.
type Filter func(w http.ResponseWriter, r *http.Request, store http.Handler)

// Bucket is an empty fake bucket.
type Bucket struct {
	// URL is the bucket's root, such as gs://bucket.
	URL    string
	filter atomic.Pointer[Filter]
}

// Filter sends all later requests through f, or straight to the store if f is nil.
func (b *Bucket) Filter(f Filter) { b.filter.Store(&f) }

// Serve starts a bucket, and until the test ends points the environment at it
// and away from real credentials and the metadata address.
func Serve(t *testing.T, scheme string) *Bucket {
	t.Helper()
	const name = "bucket"
	var store http.Handler
	b := &Bucket{URL: scheme + "://" + name}
	front := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if f := b.filter.Load(); f != nil && *f != nil {
			(*f)(w, r, store)
		} else {
			store.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(front.Close)
	host := front.Listener.Addr().String()
	if scheme == "gs" {
		fake, err := fakestorage.NewServerWithOptions(fakestorage.Options{NoListener: true, PublicHost: host, Writer: io.Discard})
		if err != nil {
			t.Fatal(err)
		}
		fake.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: name})
		store = fake.HTTPHandler()
	} else {
		memory := s3mem.New()
		if err := memory.CreateBucket(name); err != nil {
			t.Fatal(err)
		}
		store = gofakes3.New(memory).Server()
	}
	store = atomicWrites(store)
	front.Start()

	t.Setenv(map[string]string{"gs": "STORAGE_EMULATOR_HOST", "s3": "AWS_ENDPOINT_URL_S3"}[scheme], front.URL)
	none := filepath.Join(t.TempDir(), "none")
	for variable, value := range map[string]string{
		"AWS_EC2_METADATA_DISABLED": "true", "AWS_ACCESS_KEY_ID": "id", "AWS_SECRET_ACCESS_KEY": "secret", "AWS_REGION": "us-east-1",
		"AWS_SHARED_CREDENTIALS_FILE": none, "AWS_CONFIG_FILE": none, "AWS_PROFILE": "", "AWS_SESSION_TOKEN": "", "AWS_ACCESS_KEY": "", "AWS_SECRET_KEY": "",
		"AWS_WEB_IDENTITY_TOKEN_FILE": "", "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI": "", "AWS_CONTAINER_CREDENTIALS_FULL_URI": "",
	} {
		t.Setenv(variable, value)
	}
	return b
}

// atomicWrites makes testing a write's condition and writing one step, as they are in the real services.
func atomicWrites(store http.Handler) http.Handler {
	var mu sync.Mutex
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPut || r.Method == http.MethodPost {
			mu.Lock()
			defer mu.Unlock()
		}
		store.ServeHTTP(w, r)
	})
}
