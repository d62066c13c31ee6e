package blob

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func recorded(r *http.Request, store http.Handler) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	store.ServeHTTP(response, r)
	return response
}

// relay sends a response with the given part of its body.
func relay(w http.ResponseWriter, response *httptest.ResponseRecorder, body []byte) {
	maps.Copy(w.Header(), response.Header())
	w.WriteHeader(response.Code)
	_, _ = w.Write(body)
	w.(http.Flusher).Flush()
}

func hang(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
	_, _ = io.Copy(io.Discard, r.Body)
	<-r.Context().Done()
}

// operations returns one of each kind of request on o.
func operations(o Object) map[string]func(context.Context) error {
	return map[string]func(context.Context) error{
		"stat":   func(ctx context.Context) error { _, err := Stat(ctx, o.Path); return err },
		"read":   func(ctx context.Context) error { _, err := contents(ctx, o); return err },
		"list":   func(ctx context.Context) error { _, err := Pattern("*").Find(ctx, Dir(o.Path)); return err },
		"write":  func(ctx context.Context) error { return WriteFile(ctx, o.Path, []byte("new")) },
		"remove": func(ctx context.Context) error { return Remove(ctx, o.Path) },
	}
}

func TestListingsArePagedAndNarrow(t *testing.T) {
	inBuckets(t, func(p place) {
		var all []string
		for day := range 8 {
			all = append(all, fmt.Sprintf("levels/m/station=S/date=%d/f", day))
			p.put(all[day], nil)
			p.put(fmt.Sprintf("levels/m/station=S/date=%d/deep/unwanted", day), nil)
			p.put(fmt.Sprintf("levels/m/station=S2/date=%d/other", day), nil)
		}
		for pattern, unseen := range map[Pattern]string{"levels/*/station=S/**/f": "other", "levels/m/station=S/date=*/f": "unwanted"} {
			var pages atomic.Int64
			p.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
				response := recorded(r, store)
				if strings.Contains(response.Body.String(), unseen) {
					p.Errorf("%s lists too much with %s", pattern, r.URL)
				}
				if r.URL.Query().Get("pageToken")+r.URL.Query().Get("continuation-token") != "" {
					pages.Add(1)
				}
				relay(w, response, response.Body.Bytes())
			})
			if got := p.names(pattern); got != strings.Join(all, " ") {
				p.Errorf("%s finds %s", pattern, got)
			}
			if unseen == "other" && pages.Load() == 0 {
				p.Errorf("%s was not paged", pattern)
			}
		}
	})
}

func TestFlakyStorageIsRetried(t *testing.T) {
	set(t, &patience.total, 5*time.Second)
	inBuckets(t, func(p place) {
		var requests atomic.Int64
		p.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			switch requests.Add(1) % 6 {
			case 1:
				w.WriteHeader(http.StatusServiceUnavailable)
			case 2:
				w.WriteHeader(http.StatusTooManyRequests)
			case 3:
				panic(http.ErrAbortHandler)
			case 4:
				response := recorded(r, store)
				relay(w, response, response.Body.Bytes()[:response.Body.Len()/2])
				panic(http.ErrAbortHandler)
			default:
				store.ServeHTTP(w, r)
			}
		})
		const names = "a b c d e f g h i j"
		for name := range strings.FieldsSeq(names) {
			p.put(name, nil)
		}
		if got := p.names("**/*"); got != names {
			p.Errorf("listed %s", got)
		}
		want := noise(200_000)
		if got, err := contents(p.Context(), p.put("big", want)); err != nil || !bytes.Equal(got, want) {
			p.Errorf("read %d bytes of %d: %v", len(got), len(want), err)
		}
	})
}

func TestFailingStorageIsGivenUpOnAsPassing(t *testing.T) {
	set(t, &patience.total, 20*time.Millisecond)
	inBuckets(t, func(p place) {
		o := p.put("f", []byte("old"))
		check := func(what string) {
			for name, operation := range operations(o) {
				if err := operation(p.Context()); !IsTransient(err) {
					p.Errorf("%s on %s: got %v", name, what, err)
				}
			}
		}
		for _, status := range []int{400, 401, 403, 429, 500, 503} {
			p.Filter(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { w.WriteHeader(status) })
			check(http.StatusText(status))
		}
		p.Filter(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
		check("a reset")
		set(p.T, &patience.silence, 20*time.Millisecond)
		p.Filter(hang)
		check("silence")
	})
}

func TestBrokenResponsesAreRetriedWithBackoff(t *testing.T) {
	inBuckets(t, func(p place) {
		o := p.put("f", []byte("old"))
		var requests atomic.Int64
		p.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			requests.Add(1)
			relay(w, recorded(r, store), nil)
			panic(http.ErrAbortHandler)
		})
		if _, err := contents(p.Context(), o); !IsTransient(err) || requests.Load() > 30 {
			p.Errorf("got %v after %d requests", err, requests.Load())
		}
	})
}

func TestCancellingStopsARequest(t *testing.T) {
	inBuckets(t, func(p place) {
		o := p.put("f", []byte("old"))
		p.Filter(hang)
		for name, operation := range operations(o) {
			ctx, cancel := context.WithTimeout(p.Context(), 20*time.Millisecond)
			start := time.Now()
			if err := operation(ctx); !IsTransient(err) || time.Since(start) > 2*time.Second {
				p.Errorf("%s: got %v after %v", name, err, time.Since(start))
			}
			cancel()
		}
	})
}

func TestAMissingBucketIsNotAnEmptyOne(t *testing.T) {
	inBuckets(t, func(p place) {
		for _, name := range []string{"list", "write"} {
			if err := operations(Object{Path: p.URL + "-typo/f"})[name](p.Context()); !IsTransient(err) || !strings.Contains(err.Error(), "bucket does not exist") {
				p.Errorf("%s: got %v", name, err)
			}
		}
	})
}

func TestAnArchivedObjectIsAPassingFailure(t *testing.T) {
	p := bucketOf(t, "s3")
	o := p.put("f", []byte("cold"))
	p.Filter(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		http.Error(w, "<Error><Code>InvalidObjectState</Code></Error>", http.StatusForbidden)
	})
	if _, err := contents(t.Context(), o); !IsTransient(err) || !strings.Contains(err.Error(), "archived") {
		t.Errorf("got %v", err)
	}
}

func TestS3CredentialsAndRegion(t *testing.T) {
	file := filepath.Join(t.TempDir(), "credentials")
	if err := os.WriteFile(file, []byte("[sea]\naws_access_key_id=filed\naws_secret_access_key=secret\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		settings map[string]string
		signedBy string
	}{
		"variables": {nil, "id"},
		"file":      {map[string]string{"AWS_ACCESS_KEY_ID": "", "AWS_SHARED_CREDENTIALS_FILE": file, "AWS_PROFILE": "sea"}, "filed"},
		"anonymous": {map[string]string{"AWS_ACCESS_KEY_ID": ""}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			p := bucketOf(t, "s3")
			for variable, value := range c.settings {
				t.Setenv(variable, value)
			}
			p.Filter(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
				_, scope, _ := strings.Cut(r.Header.Get("Authorization"), "Credential=")
				if id, _, _ := strings.Cut(scope, "/"); id != c.signedBy {
					t.Errorf("signed by %q, want %q", id, c.signedBy)
				}
				if scope != "" && !strings.Contains(scope, "/eu-north-1/") {
					w.Header().Set("X-Amz-Bucket-Region", "eu-north-1")
					w.WriteHeader(http.StatusMovedPermanently)
					return
				}
				store.ServeHTTP(w, r)
			})
			if got, err := contents(t.Context(), p.put("f", []byte("open"))); err != nil || string(got) != "open" || p.names("*") != "f" {
				t.Errorf("read %q: %v", got, err)
			}
		})
	}
}
