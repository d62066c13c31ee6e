package pipelines_test

import (
	"os"
	"testing"
	"time"

	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// A recorder's gain rises by 12 dB between two days, which are run in the wrong order.
func TestHealthAfterBackfill(t *testing.T) {
	t.Parallel()
	const gainDB, toleranceDB = 12, 0.1
	first := simulator.Small()
	second := simulator.Small()
	second.Start = first.Start.AddDate(0, 0, 1)
	second.Ships[0].CPA = first.Ships[0].CPA.AddDate(0, 0, 1)
	second.FullScaleDB -= gainDB
	s := simulate(t, first)
	later := simulate(t, second)
	s.must(os.CopyFS(s.path("audio"), os.DirFS(later.path("audio"))))
	s.write("ais/later.csv", later.read("ais/traffic.csv"))

	secondDay := second.Start.Truncate(24 * time.Hour)
	if summary := s.run(pipelines.Options{From: secondDay}); len(summary.Warnings) > 0 {
		t.Errorf("one day alone gave %q", summary.Warnings)
	}
	s.run(pipelines.Options{To: first.Start})
	rows := readRows[schemas.Health](s, "health")
	if len(rows) != 2 || len(rows[1].StepsDB) != 1 {
		t.Fatalf("got %+v, want two days, with a step on the second", rows)
	}
	checkNear(t, "step", rows[1].StepsDB[0], gainDB, toleranceDB)
	backfilled := s.tables()["health"]
	if fresh := s.tablesOfFirstRun(pipelines.Options{})["health"]; backfilled != fresh {
		t.Errorf("the backfill gave\n%s\nand a first run\n%s", backfilled, fresh)
	}

	s.must(os.RemoveAll(s.path("out/health")))
	summary := s.run(pipelines.Options{})
	if summary.AudioBytesRead > 0 || s.tables()["health"] != backfilled {
		t.Errorf("the missing table was not restored from the manifests: %+v", summary)
	}
	if !hasWarning(summary, "hydrophone h1: the level steps by +12.0 dB at 2025-03-05 10:00 UTC") {
		t.Errorf("got the warnings %q", summary.Warnings)
	}
}
