package pipelines_test

import (
	"os"
	"strings"
	"testing"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// format1Station returns a copy of an output folder of format version 1, with its station file but without its inputs.
// Never regenerate that folder: every later release must open it as it is.
func format1Station(t *testing.T) station {
	s := emptyStation(t)
	s.must(os.CopyFS(s.dir, os.DirFS("testdata/format1")))
	return s
}

func TestFormatVersion1Opens(t *testing.T) {
	const toleranceDB = 1e-6
	s := format1Station(t)
	wantRows := map[string]int{"spl": 1199, "tracks": 25, "problems": 1, "transits": 1, "windows": 50, "levels": 10}
	tables := s.tables()
	for name, want := range wantRows {
		if got := countRows(tables[name]); got != want {
			t.Errorf("%s has %d rows, want %d", name, got, want)
		}
	}
	stored := readRows[schemas.Level](s, "levels/method=echo")

	_, err := s.reprocess(echoWithWindows("again", 5))
	s.must(err)
	checkLevelChange(t, "reprocessed", stored, readRows[schemas.Level](s, "levels/method=again"), 0, toleranceDB)

	s.run(pipelines.Options{Force: true})
	checkLevelChange(t, "run again", stored, readRows[schemas.Level](s, "levels/method=echo"), 0, toleranceDB)
}

func TestLaterFormatIsRefused(t *testing.T) {
	laterTable, err := columnar.Encode([]schemas.SPL{{}}, map[string]string{schemas.FormatVersionKey: "2"})
	if err != nil {
		t.Fatal(err)
	}
	laterFiles := map[string]string{
		"out/spl/station=small/date=2025-03-04/10.parquet":      string(laterTable),
		"out/_passby/station=small/date=2025-03-04/record.json": `{"format_version": 2, "contents": {"Entries": []}}`,
	}
	for name, contents := range laterFiles {
		s := format1Station(t)
		s.write(name, contents)
		_, err := s.reprocess(echoWithWindows("again", 5))
		for _, want := range []string{"has format version 2", "upgrade passby"} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", name, err, want)
			}
		}
	}
}
