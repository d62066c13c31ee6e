package pipelines_test

import (
	"os"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// firstFormat returns a copy of an OUT of format version 1, with the station
// file that made it but not its inputs. It is never to be made again: every
// later release must open it as it is.
func firstFormat(t *testing.T) station {
	s := station{t, t.TempDir()}
	s.must(os.CopyFS(s.dir, os.DirFS("testdata/format1")))
	return s
}

func TestFormatVersion1Opens(t *testing.T) {
	s := firstFormat(t)
	stored := rows[schemas.Level](s, "levels/method=echo")
	for table, want := range map[string]int{"spl": 1199, "tracks": 25, "problems": 1, "transits": 1, "windows": 50, "levels": 10} {
		if got := strings.Count(s.tables()[table], "\n"); got != want {
			t.Errorf("%s has %d rows, want %d", table, got, want)
		}
	}
	_, err := pipelines.Reprocess(t.Context(), pipelines.Options{Out: s.path("out"), Methods: []method.Method{variant("again", 5)}})
	s.must(err)
	moved(t, "reprocessed", stored, rows[schemas.Level](s, "levels/method=again"), 0, 1e-6)
	s.run(pipelines.Options{Force: true})
	moved(t, "run again", stored, rows[schemas.Level](s, "levels/method=echo"), 0, 1e-6)
}

func TestLaterFormatIsRefused(t *testing.T) {
	later, err := columnar.Encode([]schemas.SPL{{}}, map[string]string{schemas.FormatVersionKey: "2"})
	if err != nil {
		t.Fatal(err)
	}
	for file, contents := range map[string]string{
		"out/spl/station=small/date=2025-03-04/10.parquet":      string(later),
		"out/_passby/station=small/date=2025-03-04/record.json": `{"format_version": 2, "contents": {"Entries": []}}`,
	} {
		s := firstFormat(t)
		s.write(file, contents)
		_, err := pipelines.Reprocess(t.Context(), pipelines.Options{Out: s.path("out"), Methods: []method.Method{variant("again", 5)}})
		if err == nil || !strings.Contains(err.Error(), "has format version 2") || !strings.Contains(err.Error(), "upgrade passby") {
			t.Errorf("%s: got %v", file, err)
		}
	}
}
