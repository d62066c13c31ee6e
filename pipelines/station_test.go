package pipelines_test

import (
	"encoding/csv"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// station is a folder with a station file, its inputs, and its tables under out.
type station struct {
	*testing.T
	dir string
}

func simulate(t *testing.T, scene simulator.Scene) station {
	t.Helper()
	s := station{t, t.TempDir()}
	s.must(scene.Write(t.Context(), s.dir))
	return s
}

func (s station) must(err error) {
	if s.Helper(); err != nil {
		s.Fatal(err)
	}
}

func (s station) path(name string) string { return filepath.Join(s.dir, name) }

func (s station) read(name string) string {
	s.Helper()
	data, err := os.ReadFile(s.path(name))
	s.must(err)
	return string(data)
}

func (s station) write(name, contents string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
	s.must(os.WriteFile(s.path(name), []byte(contents), 0o666))
}

// edit replaces text in the station file.
func (s station) edit(old, replacement string) {
	s.Helper()
	text := s.read("station.yaml")
	if !strings.Contains(text, old) {
		s.Fatalf("the station file has no %q:\n%s", old, text)
	}
	s.write("station.yaml", strings.ReplaceAll(text, old, replacement))
}

func (s station) glob(pattern string) []string {
	s.Helper()
	names, err := fs.Glob(os.DirFS(s.dir), pattern)
	s.must(err)
	return names
}

// run runs the station into out, unless the options name another folder.
func (s station) run(o pipelines.Options) *pipelines.Summary {
	s.Helper()
	if o.Out == "" {
		o.Out = s.path("out")
	}
	summary, err := pipelines.Run(s.Context(), s.path("station.yaml"), o)
	s.must(err)
	return summary
}

// rows reads the files of a table, or of a part of one such as levels/method=echo.
func rows[T any](s station, table string) (all []T) {
	s.Helper()
	s.must(filepath.WalkDir(s.path("out/"+table), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".parquet" {
			return err
		}
		data, err := os.ReadFile(path)
		s.must(err)
		some, err := schemas.Read[T](data)
		all = append(all, some...)
		return err
	}))
	return all
}

func text[T any](s station, table string) string {
	var b strings.Builder
	s.must(columnar.WriteJSON(&b, rows[T](s, table)))
	return b.String()
}

// results returns the tables of results as text.
func (s station) results() map[string]string {
	return map[string]string{
		"transits": text[schemas.Transit](s, "transits"), "windows": text[schemas.Window](s, "windows"), "levels": text[schemas.Level](s, "levels"),
	}
}

// tables returns all tables as text.
func (s station) tables() map[string]string {
	all := s.results()
	all["spl"], all["tracks"], all["problems"] = text[schemas.SPL](s, "spl"), text[schemas.Track](s, "tracks"), text[schemas.Problem](s, "problems")
	return all
}

func same(t *testing.T, what string, got, want map[string]string) {
	t.Helper()
	if want["levels"] == "" {
		t.Fatalf("%s: there are no levels to compare", what)
	}
	for table := range want {
		if !reflect.DeepEqual(got[table], want[table]) {
			t.Errorf("%s: the table %s differs, with %d rows for %d", what, table, strings.Count(got[table], "\n"), strings.Count(want[table], "\n"))
		}
	}
}

func near(t *testing.T, what string, got, want, tol float64) {
	if t.Helper(); !(math.Abs(got-want) <= tol) {
		t.Errorf("%s: got %.3f, want %.3f ± %v", what, got, want, tol)
	}
}

// shared returns the path of reference material, and skips the test where that is absent.
func shared(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", "shared", name))
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		t.Skip("no reference material:", err)
	}
	return filepath.ToSlash(path)
}

// record is a row of expected values.
type record map[string]string

func expected(t *testing.T, name string) (records []record) {
	t.Helper()
	data, err := os.ReadFile(shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s has %d lines: %v", name, len(lines), err)
	}
	for _, line := range lines[1:] {
		r := record{}
		for i, cell := range line {
			r[lines[0][i]] = cell
		}
		records = append(records, r)
	}
	return records
}

func (r record) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func (r record) time(column string) time.Time {
	t, _ := time.Parse(time.RFC3339, r[column])
	return t
}
