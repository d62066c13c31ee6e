package blob

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/passby/passby/internal/blob/blobtest"
)

func TestMain(m *testing.M) {
	if path := os.Getenv(holdVariable); path != "" {
		hold(path)
	}
	pageSize = 3
	patience.pause, patience.total = time.Millisecond, 150*time.Millisecond
	os.Exit(m.Run())
}

// place is an empty folder. Its Bucket is nil if it is local.
type place struct {
	*testing.T
	*blobtest.Bucket
	dir string
}

func inBuckets(t *testing.T, test func(place)) {
	for _, scheme := range blobtest.Schemes {
		t.Run(scheme, func(t *testing.T) { test(bucketOf(t, scheme)) })
	}
}

func bucketOf(t *testing.T, scheme string) place {
	b := blobtest.Serve(t, scheme)
	return place{t, b, b.URL + "/top"}
}

func everywhere(t *testing.T, test func(place)) {
	t.Run("local", func(t *testing.T) { test(place{t, nil, t.TempDir()}) })
	inBuckets(t, test)
}

func set[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

func (p place) must(err error) {
	if p.Helper(); err != nil {
		p.Fatal(err)
	}
}

func (p place) put(name string, data []byte) Object {
	p.Helper()
	p.must(WriteFile(p.Context(), Join(p.dir, name), data))
	o, err := Stat(p.Context(), Join(p.dir, name))
	p.must(err)
	return o
}

func (p place) names(pattern Pattern) string {
	p.Helper()
	found, err := pattern.Find(p.Context(), p.dir)
	p.must(err)
	var names []string
	for _, f := range found {
		names = append(names, f.Name)
	}
	return strings.Join(names, " ")
}

func contents(ctx context.Context, o Object) (data []byte, err error) {
	err = Read(ctx, o, func(r *io.SectionReader) (err error) {
		data, err = io.ReadAll(r)
		return err
	})
	return data, err
}

func noise(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestFilesRoundTrip(t *testing.T) {
	everywhere(t, func(p place) {
		for name, size := range map[string]int{"station=a%2Fb/100%.wav": 300_000, "a b+c/é#1&.csv": 10, "empty": 0} {
			want := noise(size)
			o := p.put(name, want)
			if got, err := ReadFile(p.Context(), o.Path, 1<<30); err != nil || !bytes.Equal(got, want) {
				p.Errorf("%s: read %d bytes of %d: %v", name, len(got), size, err)
			}
			found, err := Pattern("**/*").Find(p.Context(), p.dir)
			if err != nil || !slices.Equal(found, []Found{{name, o}}) {
				p.Errorf("listed %v, %v; want %v", found, err, o)
			}
			p.must(Remove(p.Context(), o.Path))
			p.must(Remove(p.Context(), o.Path))
			if _, err := Stat(p.Context(), o.Path); !errors.Is(err, fs.ErrNotExist) || IsTransient(err) {
				p.Errorf("a removed file gives %v", err)
			}
		}
	})
}

func TestPatterns(t *testing.T) {
	everywhere(t, func(p place) {
		for name := range strings.FieldsSeq("a.wav b.WAV c.csv .d.wav x/1/e.wav x/2/f.wav x/g.wav x.wav/h y/1/i.wav z1/j z2/j z3/j z4/k z5") {
			p.put(name, []byte(name))
		}
		for pattern, want := range map[Pattern]string{
			"*.wav":                     "a.wav b.WAV",
			".*":                        ".d.wav",
			"c.csv":                     "c.csv",
			"**/*.wav":                  "a.wav b.WAV x/1/e.wav x/2/f.wav x/g.wav y/1/i.wav",
			"x/**":                      "x/1/e.wav x/2/f.wav x/g.wav",
			"*/1/*":                     "x/1/e.wav y/1/i.wav",
			"*/1/**/*":                  "x/1/e.wav y/1/i.wav",
			"z*/j":                      "z1/j z2/j z3/j",
			"z[2-4]/?":                  "z2/j z3/j z4/k",
			"{x/2,y/1}/*":               "x/2/f.wav y/1/i.wav",
			"{x,y}/*/*":                 "x/1/e.wav x/2/f.wav y/1/i.wav",
			"x/../c.*":                  "x/../c.csv",
			"nowhere/**/*":              "",
			Pattern(p.dir + "/x/*.wav"): p.dir + "/x/g.wav",
		} {
			if got := p.names(pattern); got != want {
				p.Errorf("%s finds %q, want %q", pattern, got, want)
			}
		}
	})
}

func TestAFileThatIsNoLongerAsListedIsAPassingFailure(t *testing.T) {
	everywhere(t, func(p place) {
		for what, change := range map[string]func(){
			"shorter": func() { p.put("f", []byte("1")) },
			"altered": func() { time.Sleep(20 * time.Millisecond); p.put("f", []byte("abc")) },
			"removed": func() { p.must(Remove(p.Context(), Join(p.dir, "f"))) },
		} {
			o := p.put("f", []byte("123"))
			change()
			if _, err := contents(p.Context(), o); !IsTransient(err) || !errors.Is(err, errChanged) {
				p.Errorf("%s: got %v", what, err)
			}
		}
	})
}

func TestAFileRewrittenWhileOpenIsAPassingFailure(t *testing.T) {
	everywhere(t, func(p place) {
		o := p.put("f", noise(1<<20))
		err := Read(p.Context(), o, func(r *io.SectionReader) error {
			_, err := r.ReadAt(make([]byte, 8), 0)
			if p.must(err); p.Bucket == nil {
				p.must(os.WriteFile(o.Path, make([]byte, 1<<20-1), 0o666))
			} else {
				p.put("f", make([]byte, 2<<20))
			}
			_, _ = r.ReadAt(make([]byte, 8), 1<<19)
			return errors.New("a parser's complaint")
		})
		if !IsTransient(err) {
			p.Errorf("got %v", err)
		}
	})
}

func TestAGrowingLogIsReadAsListed(t *testing.T) {
	p := place{t, nil, t.TempDir()}
	o := p.put("log", []byte("1\n"))
	p.put("log", []byte("1\n2\n"))
	p.must(Read(t.Context(), o, func(r *io.SectionReader) error {
		data, err := io.ReadAll(r)
		if string(data) != "1\n" {
			t.Errorf("read %q", data)
		}
		return err
	}))
}

func TestPassingOfLocalErrors(t *testing.T) {
	for cause, want := range map[error]bool{syscall.EIO: true, syscall.ENOSPC: true, syscall.ESTALE: true, syscall.ENOENT: false, syscall.EACCES: false} {
		if err := failure("read", "f", &fs.PathError{Op: "read", Path: "f", Err: cause}); IsTransient(err) != want {
			t.Errorf("%v: passing is %v", err, !want)
		}
	}
}

func TestPaths(t *testing.T) {
	for i, c := range [][2]string{
		{Join("gs://b", "a=1%20", "c"), "gs://b/a=1%20/c"},
		{Join("gs://b/a/", "../../.."), "gs://b"},
		{Dir("s3://b/a/f"), "s3://b/a"},
		{Dir("s3://b/f"), "s3://b"},
		{Dir("s3://b"), "s3://b"},
		{Resolve("gs://b/a", "../f"), "gs://b/f"},
		{Resolve("/d", "s3://b/a/"), "s3://b/a"},
		{Resolve("gs://b/a", "/d/f"), "/d/f"},
		{Lead("gs://b/a/station.yaml", "gs://b/a"), ""},
		{Lead("gs://b/a/station.yaml", "gs://b/c"), "../c/"},
		{Lead("gs://b/station.yaml", "s3://b/c"), "s3://b/c/"},
		{Lead("gs://b/station.yaml", "/d"), "/d/"},
		{Lead("/d/station.yaml", "gs://b"), "gs://b/"},
		{Lead("/d/station.yaml", "/d/e"), "e/"},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %q, want %q", i, c[0], c[1])
		}
	}
	for pattern, want := range map[Pattern]bool{"gs://b/**/*.wav": true, "gs://b*/f": false, "gs://b": false, "az://b/*": false} {
		if pattern.Valid() != want {
			t.Errorf("%s: valid is %v", pattern, !want)
		}
	}
	if _, err := Abs("az://b/out"); err == nil {
		t.Error("an unknown scheme is accepted")
	}
}
