package pipelines_test

import (
	"fmt"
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

// measureLevels simulates a scene, and returns its levels by the default method.
func measureLevels(t *testing.T, scene simulator.Scene) []schemas.Level {
	s := simulate(t, scene)
	s.run(pipelines.Options{})
	return readRows[schemas.Level](s, "levels")
}

func TestGainMovesEveryLevel(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	before := measureLevels(t, simulator.Small())

	random := rand.New(rand.NewPCG(1, 1))
	for range 3 {
		changeDB := 40*random.Float64() - 20
		scene := simulator.Small()
		s := simulate(t, scene)
		// A peak of 10 V is 20 dB re 1 V, so without the gain this calibration equals the scene's.
		sensitivityDB := 20 - scene.FullScaleDB
		s.edit(
			fmt.Sprintf("full_scale_db: %v", scene.FullScaleDB),
			fmt.Sprintf("sensitivity_db: %v\n    gain_db: %v\n    peak_volts: 10", sensitivityDB, -changeDB),
		)
		s.run(pipelines.Options{})
		checkLevelChange(t, "calibration", before, readRows[schemas.Level](s, "levels"), changeDB, 1e-4)
	}

	const louderDB = 3.5
	louder := simulator.Small()
	for band := range acoustics.Bands {
		louder.Ambient[band] += louderDB
		louder.Ships[0].SourceLevel[band] += louderDB
	}
	checkLevelChange(t, "sound", before, measureLevels(t, louder), louderDB, 0.01)
}

func TestCuttingAndShufflingChangeNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs a station many times")
	}
	whole := simulate(t, simulator.Small())
	whole.run(pipelines.Options{})
	want := whole.tables()

	random := rand.New(rand.NewPCG(2, 2))
	for range 3 {
		scene := simulator.Small()
		scene.FileLength = time.Duration(2+random.IntN(200)) * time.Second
		s := simulate(t, scene)

		// Repeat four AIS reports, shuffle them all, and divide them between two files.
		lines := slices.Collect(strings.Lines(s.read("ais/traffic.csv")))
		header := lines[0]
		reports := slices.Concat(lines[1:], lines[5:9])
		random.Shuffle(len(reports), func(i, j int) { reports[i], reports[j] = reports[j], reports[i] })
		s.write("ais/traffic.csv", header+strings.Join(reports[:10], ""))
		s.write("ais/more.csv", header+strings.Join(reports[10:], ""))

		s.run(pipelines.Options{})
		checkSameTables(t, fmt.Sprint("files of ", scene.FileLength), s.tables(), want)
	}
}

func TestPassAcrossMidnightAndFiles(t *testing.T) {
	s := simulate(t, midnightScene())
	s.run(pipelines.Options{})
	transits := readRows[schemas.Transit](s, "transits")
	if len(transits) != 1 || !transits[0].Accepted {
		t.Errorf("got %+v, want one accepted pass", transits)
	}

	// The same pass in a single file, with both clocks moved by 12 hours, has the same levels.
	oneFile := midnightScene()
	oneFile.FileLength = oneFile.Length
	atNoon := simulate(t, oneFile)
	atNoon.edit("channel: 1", "channel: 1\n    clock_offset_s: 43200")
	atNoon.edit("*.csv", "*.csv\n    timezone: UTC+12")
	atNoon.run(pipelines.Options{})
	levels := readRows[schemas.Level](s, "levels/method=echo/station=small/date=2025-03-04")
	checkLevelChange(t, "at midnight", readRows[schemas.Level](atNoon, "levels"), levels, 0, 1e-6)

	// A run of only the day of the pass still uses the next day's sound.
	oneDay := simulate(t, midnightScene())
	oneDay.run(pipelines.Options{From: march(4), To: march(4)})
	checkSameTables(t, "one day", oneDay.results(), s.results())
	if nextDay := oneDay.glob("out/*/*/date=2025-03-05"); len(nextDay) > 0 {
		t.Errorf("wrote %v", nextDay)
	}
}

func TestTwoShipsAtOnce(t *testing.T) {
	scene := simulator.Small()
	other := scene.Ships[0]
	other.MMSI++
	other.AbeamM = -400
	scene.Ships = append(scene.Ships, other)
	s := simulate(t, scene)

	echo := s.run(pipelines.Options{}).Methods[0]
	if echo.Passes != 2 || echo.Accepted != 0 || echo.Reasons["other_vessel"] != 2 {
		t.Errorf("got %+v, want two passes rejected because of each other", echo)
	}
	const bands = 17 // 10 to 400 Hz
	if got := len(readRows[schemas.Level](s, "levels")); got != 2*bands {
		t.Errorf("got %d levels, want %d", got, 2*bands)
	}
}

func TestDaysWithoutShipsOrSound(t *testing.T) {
	s := simulate(t, simulator.Small())
	s.write("ais/traffic.csv", strings.ReplaceAll(s.read("ais/traffic.csv"), "04/03/2025", "07/03/2025"))

	summary := s.run(pipelines.Options{})
	if summary.Days != 2 || len(summary.Problems) > 0 {
		t.Errorf("got %+v, want two days and no problems", summary)
	}
	if echo := summary.Methods[0]; echo.Passes != 1 || echo.Reasons["no_audio"] != 1 {
		t.Errorf("got %+v, want one pass without audio", echo)
	}
	if files := s.glob("out/*/*/date=*/*.parquet", "out/*/*/*/date=*/*.parquet"); len(files) != 18 {
		t.Errorf("got %v, want a file of each of nine tables on both days", files)
	}
}

func TestUnreadableRecordingIsSetAside(t *testing.T) {
	scene := simulator.Small()
	scene.FileLength = 100 * time.Second
	s := simulate(t, scene)
	recordings := s.glob("audio/*")
	unreadable := recordings[0]
	s.write(unreadable, "not sound at all")
	truncated := recordings[5]
	const headerAnd50SecondsBytes = 44 + 2*50_000
	s.must(os.Truncate(s.path(truncated), headerAnd50SecondsBytes))

	summary := s.run(pipelines.Options{})
	problems := readRows[schemas.Problem](s, "problems")
	if len(problems) != 2 || len(summary.Problems) != 2 {
		t.Fatalf("got %v in the table and %v in the summary, want two problems in each", problems, summary.Problems)
	}
	if problems[0].Path != unreadable || !strings.Contains(problems[1].Cause, "50.000 s") {
		t.Errorf("got %v, want %s and the 50 s of %s", problems, unreadable, truncated)
	}
	if got := len(readRows[schemas.SPL](s, "spl")); got != 2*450-1 {
		t.Errorf("got %d frames, want those of 450 s", got)
	}
	if summary.Methods[0].Accepted != 1 {
		t.Errorf("got %+v, want an accepted pass", summary.Methods)
	}
}
