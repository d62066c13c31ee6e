package pipelines_test

import (
	"math"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/blob/blobtest"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// cloud is a station whose file, inputs and tables are all in a fake bucket.
type cloud struct {
	*testing.T
	*blobtest.Bucket
}

// inClouds runs a test on each kind of bucket, with the tables of a local run.
func inClouds(t *testing.T, test func(c cloud, want map[string]string)) {
	scene := simulator.Small()
	local := simulate(t, scene)
	local.run(pipelines.Options{})
	want := local.tables()
	for _, scheme := range blobtest.Schemes {
		t.Run(scheme, func(t *testing.T) {
			c := cloud{t, blobtest.Serve(t, scheme)}
			if err := scene.Write(t.Context(), c.URL+"/site"); err != nil {
				t.Fatal(err)
			}
			test(c, want)
		})
	}
}

func (c cloud) run() error {
	_, err := pipelines.Run(c.Context(), c.URL+"/site/station.yaml", pipelines.Options{Out: c.URL + "/out"})
	return err
}

// download copies the bucket's tables into a local station.
func (c cloud) download(pattern blob.Pattern) station {
	s := station{c.T, c.TempDir()}
	found, err := pattern.Find(c.Context(), c.URL+"/out")
	s.must(err)
	for _, f := range found {
		data, err := blob.ReadFile(c.Context(), f.Path, math.MaxInt64)
		s.must(err)
		s.write("out/"+f.Name, string(data))
	}
	return s
}

// complete runs the station, and returns its tables.
func (c cloud) complete() map[string]string {
	if err := c.run(); err != nil {
		c.Fatal(err)
	}
	return c.download("**/*.parquet").tables()
}

func fetches(r *http.Request, folder string) bool {
	return r.Method == http.MethodGet && strings.Contains(r.URL.Path, folder)
}

func writesTable(r *http.Request) bool {
	return r.Method != http.MethodGet && r.Method != http.MethodHead && strings.HasSuffix(r.URL.Path+r.URL.Query().Get("name"), ".parquet")
}

func TestBucketsGiveTheLocalTablesAndAnIdleRunFetchesNoInput(t *testing.T) {
	inClouds(t, func(c cloud, want map[string]string) {
		var audio, ais, writes atomic.Int64
		c.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			switch {
			case fetches(r, "/site/audio/"):
				audio.Add(1)
			case fetches(r, "/site/ais/"):
				ais.Add(1)
			case writesTable(r):
				writes.Add(1)
			}
			store.ServeHTTP(w, r)
		})
		same(c.T, "first run", c.complete(), want)
		if a, b, w := audio.Swap(0), ais.Swap(0), writes.Swap(0); a == 0 || b == 0 || w == 0 {
			c.Fatalf("the first run made %d requests for audio, %d for AIS and %d to write tables", a, b, w)
		}
		same(c.T, "idle run", c.complete(), want)
		if a, b, w := audio.Load(), ais.Load(), writes.Load(); a+b+w != 0 {
			c.Errorf("the idle run made %d requests for audio, %d for AIS and %d to write tables", a, b, w)
		}
	})
}

// The outages answer 403, which is not retried, to keep the test quick.
func TestFailingStorageFailsTheRunAndBlamesNoFile(t *testing.T) {
	inClouds(t, func(c cloud, want map[string]string) {
		for _, outage := range []struct {
			name string
			hits func(*http.Request) bool
		}{
			{"headers", func(r *http.Request) bool { return fetches(r, "/site/audio/") }},
			{"AIS", func(r *http.Request) bool { return fetches(r, "/site/ais/") }},
			{"samples", func(r *http.Request) bool {
				return fetches(r, "/site/audio/") && !strings.HasPrefix(r.Header.Get("Range"), "bytes=0-")
			}},
			{"levels", func(r *http.Request) bool {
				return writesTable(r) && strings.Contains(r.URL.Path+r.URL.Query().Get("name"), "out/levels/")
			}},
		} {
			c.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
				if outage.hits(r) {
					w.WriteHeader(http.StatusForbidden)
				} else {
					store.ServeHTTP(w, r)
				}
			})
			if err := c.run(); err == nil || !strings.Contains(err.Error(), "403") {
				c.Fatalf("without %s the run gives %v", outage.name, err)
			}
			c.Filter(nil)
			if s := c.download("problems/**/*.parquet"); len(s.glob("out/problems")) > 0 {
				if problems := text[schemas.Problem](s, "problems"); problems != "" {
					c.Errorf("without %s there are problems: %s", outage.name, problems)
				}
			}
		}
		var requests atomic.Int64
		c.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			if requests.Add(1)%15 == 0 {
				w.WriteHeader(http.StatusServiceUnavailable)
			} else {
				store.ServeHTTP(w, r)
			}
		})
		same(c.T, "after the outages", c.complete(), want)
	})
}
