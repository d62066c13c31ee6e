package pipelines_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// atMidnight returns the small scene with its pass three seconds before midnight, in files of 100 s.
func atMidnight() simulator.Scene {
	scene := simulator.Small()
	shift := time.Date(2025, 3, 4, 23, 59, 57, 0, time.UTC).Sub(scene.Ships[0].CPA)
	scene.Start, scene.Ships[0].CPA, scene.FileLength = scene.Start.Add(shift), scene.Ships[0].CPA.Add(shift), 100*time.Second
	return scene
}

// moved checks that every level of b lies gainDB above that of a.
func moved(t *testing.T, what string, a, b []schemas.Level, gainDB, tolDB float64) {
	t.Helper()
	if len(a) == 0 || len(a) != len(b) {
		t.Fatalf("%s: %d and %d levels", what, len(a), len(b))
	}
	for i := range a {
		near(t, fmt.Sprintf("%s at %v Hz", what, a[i].BandHz), b[i].LevelDB-a[i].LevelDB, gainDB, tolDB)
	}
}

func levelsOf(t *testing.T, scene simulator.Scene) []schemas.Level {
	s := simulate(t, scene)
	s.run(pipelines.Options{})
	return rows[schemas.Level](s, "levels")
}

// The truth is the simulator's. JASCO/VFPA 2023, table 2, gives errors of up to 4.3 dB for the SCA method.
func TestSourceLevelsAreNearTheTruth(t *testing.T) {
	const tolDB = 4.3
	shallow := simulator.Small()
	shallow.Water.DepthM, shallow.Hydrophones[0].DepthM = 50, 45
	for name, scene := range map[string]simulator.Scene{"deep": simulator.Small(), "shallow": shallow} {
		var squares, n float64
		for _, l := range levelsOf(t, scene) {
			if band, _ := acoustics.BandAt(l.BandHz); l.BandHz >= 50 {
				squares, n = squares+math.Pow(l.SourceLevelDB-float64(scene.Ships[0].SourceLevel[band]), 2), n+1
			}
		}
		near(t, name+" water, RMS error", math.Sqrt(squares/n), 0, tolDB)
	}
}

func TestGainMovesEveryLevel(t *testing.T) {
	random, before := rand.New(rand.NewPCG(1, 1)), levelsOf(t, simulator.Small())
	for range 3 {
		scene, gainDB := simulator.Small(), 40*random.Float64()-20
		s := simulate(t, scene)
		s.edit(fmt.Sprintf("full_scale_db: %v", scene.FullScaleDB), fmt.Sprintf("sensitivity_db: %v\n    gain_db: %v\n    peak_volts: 10", 20-scene.FullScaleDB, -gainDB))
		s.run(pipelines.Options{})
		moved(t, "calibration", before, rows[schemas.Level](s, "levels"), gainDB, 1e-4)
	}
	louder := simulator.Small()
	for b := range acoustics.Bands {
		louder.Ambient[b], louder.Ships[0].SourceLevel[b] = louder.Ambient[b]+3.5, louder.Ships[0].SourceLevel[b]+3.5
	}
	moved(t, "sound", before, levelsOf(t, louder), 3.5, 0.01)
}

func TestCuttingAndShufflingChangeNothing(t *testing.T) {
	random, whole := rand.New(rand.NewPCG(2, 2)), simulate(t, simulator.Small())
	whole.run(pipelines.Options{})
	for range 3 {
		scene := simulator.Small()
		scene.FileLength = time.Duration(2+random.IntN(200)) * time.Second
		s := simulate(t, scene)
		lines := slices.Collect(strings.Lines(s.read("ais/traffic.csv")))
		header, body := lines[0], slices.Concat(lines[1:], lines[5:9])
		random.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
		s.write("ais/traffic.csv", header+strings.Join(body[:10], ""))
		s.write("ais/more.csv", header+strings.Join(body[10:], ""))
		s.run(pipelines.Options{})
		same(t, fmt.Sprint("files of ", scene.FileLength), s.tables(), whole.tables())
	}
}

func TestPassAcrossMidnightAndFiles(t *testing.T) {
	s := simulate(t, atMidnight())
	s.run(pipelines.Options{})
	whole := atMidnight()
	whole.FileLength = whole.Length
	atNoon := simulate(t, whole)
	atNoon.edit("channel: 1", "channel: 1\n    clock_offset_s: 43200")
	atNoon.edit("*.csv", "*.csv\n    timezone: UTC+12")
	atNoon.run(pipelines.Options{})
	moved(t, "at midnight", rows[schemas.Level](atNoon, "levels"), rows[schemas.Level](s, "levels/method=echo/station=small/date=2025-03-04"), 0, 1e-6)
	if transits := rows[schemas.Transit](s, "transits"); len(transits) != 1 || !transits[0].Accepted {
		t.Errorf("got %+v, want one accepted pass", transits)
	}

	// Asked for its own day alone, the pass still has the next day's sound.
	day := time.Date(2025, 3, 4, 0, 0, 0, 0, time.UTC)
	alone := simulate(t, atMidnight())
	alone.run(pipelines.Options{From: day, To: day})
	same(t, "one day", alone.results(), s.results())
	if others := alone.glob("out/*/*/date=2025-03-05"); len(others) > 0 {
		t.Errorf("wrote %v", others)
	}
}

func TestTwoShipsAtOnce(t *testing.T) {
	scene := simulator.Small()
	other := scene.Ships[0]
	other.MMSI, other.AbeamM = other.MMSI+1, -400
	scene.Ships = append(scene.Ships, other)
	s := simulate(t, scene)
	if m := s.run(pipelines.Options{}).Methods[0]; m.Passes != 2 || m.Accepted != 0 || m.Reasons["other_vessel"] != 2 {
		t.Errorf("got %+v, want two passes rejected for each other", m)
	}
	if n := len(rows[schemas.Level](s, "levels")); n != 2*17 { // 10 to 400 Hz
		t.Errorf("got %d levels, want 34", n)
	}
}

func TestDaysWithoutShipsOrSound(t *testing.T) {
	s := simulate(t, simulator.Small())
	s.write("ais/traffic.csv", strings.ReplaceAll(s.read("ais/traffic.csv"), "04/03/2025", "07/03/2025"))
	summary := s.run(pipelines.Options{})
	if m := summary.Methods[0]; summary.Days != 2 || len(summary.Problems) > 0 || m.Passes != 1 || m.Reasons["no_audio"] != 1 {
		t.Errorf("got %+v, want two days and one pass without audio", summary)
	}
	if files := append(s.glob("out/*/*/date=*/*.parquet"), s.glob("out/*/*/*/date=*/*.parquet")...); len(files) != 12 {
		t.Errorf("got %v, want a file of each of six tables on both days", files)
	}
}

func TestUnreadableRecordingIsSetAside(t *testing.T) {
	scene := simulator.Small()
	scene.FileLength = 100 * time.Second
	s := simulate(t, scene)
	names := s.glob("audio/*")
	s.write(names[0], "not sound at all")
	s.must(os.Truncate(s.path(names[5]), 44+2*50_000))
	summary := s.run(pipelines.Options{})
	problems := rows[schemas.Problem](s, "problems")
	if len(problems) != 2 || len(summary.Problems) != 2 || problems[0].Path != names[0] || !strings.Contains(problems[1].Cause, "50.000 s") {
		t.Errorf("got %v, want %s and the 50 s of %s", problems, names[0], names[5])
	}
	if n := len(rows[schemas.SPL](s, "spl")); n != 2*450-1 || summary.Methods[0].Accepted != 1 {
		t.Errorf("got %d frames and %+v, want those of 450 s and an accepted pass", n, summary.Methods)
	}
}
