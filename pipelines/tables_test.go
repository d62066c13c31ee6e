package pipelines_test

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/schemas"
)

// parquetFiles returns the path of every Parquet file in a folder of the station and its subfolders.
func (s station) parquetFiles(folder string) []string {
	s.Helper()
	var paths []string
	err := filepath.WalkDir(s.path(folder), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".parquet" {
			paths = append(paths, path)
		}
		return err
	})
	s.must(err)
	return paths
}

// readRows reads a table, or a partition of one such as levels/method=echo.
func readRows[T any](s station, table string) []T {
	s.Helper()
	var all []T
	for _, path := range s.parquetFiles("out/" + table) {
		data, err := os.ReadFile(path)
		s.must(err)
		rows, err := schemas.Read[T](data)
		s.must(err)
		all = append(all, rows...)
	}
	return all
}

// readJSON returns a table, or a partition of one, as a line of JSON for each row.
func readJSON[T any](s station, table string) string {
	s.Helper()
	var text strings.Builder
	s.must(columnar.WriteJSON(&text, readRows[T](s, table)))
	return text.String()
}

// results returns the tables that depend on a method, as JSON lines by table name.
func (s station) results() map[string]string {
	s.Helper()
	return map[string]string{
		"transits": readJSON[schemas.Transit](s, "transits"),
		"windows":  readJSON[schemas.Window](s, "windows"),
		"levels":   readJSON[schemas.Level](s, "levels"),
	}
}

// tables returns all tables, as JSON lines by table name.
func (s station) tables() map[string]string {
	s.Helper()
	tables := s.results()
	tables["spl"] = readJSON[schemas.SPL](s, "spl")
	tables["tracks"] = readJSON[schemas.Track](s, "tracks")
	tables["problems"] = readJSON[schemas.Problem](s, "problems")
	return tables
}

// countRows returns the number of rows in a table of JSON lines.
func countRows(table string) int {
	return strings.Count(table, "\n")
}

// checkSameTables checks that got has every table in want, with the same rows.
func checkSameTables(t *testing.T, what string, got, want map[string]string) {
	t.Helper()
	if want["levels"] == "" {
		t.Fatalf("%s: there are no levels to compare", what)
	}
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s: the table %s differs: got %d rows, want %d",
				what, name, countRows(got[name]), countRows(want[name]))
		}
	}
}

// checkNear checks that got is within a tolerance of want. NaN fails the check.
func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.4f, want %.4f ± %v", what, got, want, tolerance)
	}
}

// checkLevelChange checks that every level in after is changeDB higher than the same level in before.
func checkLevelChange(t *testing.T, what string, before, after []schemas.Level, changeDB, toleranceDB float64) {
	t.Helper()
	if len(before) == 0 || len(before) != len(after) {
		t.Fatalf("%s: %d and %d levels", what, len(before), len(after))
	}
	for i := range before {
		band := fmt.Sprintf("%s at %v Hz", what, before[i].BandHz)
		checkNear(t, band, after[i].LevelDB-before[i].LevelDB, changeDB, toleranceDB)
	}
}
