package pipelines_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"testing"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

var sceneDir = flag.String("scene", "", "copy the reference scene into this `folder`, for reference_levels.py")

// referenceScene returns the station that the reference script measures. Each ship sails in from beyond 2 km.
//
// The first ship passes at the angles of ISO 17208-1, and the second, on the other side, too far away for them. Their
// sound falls off towards the highest and the lowest bands, through every threshold of the background correction.
// The hydrophones are a few metres apart horizontally, so that each has its own data window.
func referenceScene() simulator.Scene {
	start := time.Date(2025, time.March, 4, 10, 0, 0, 0, time.UTC)
	return simulator.Scene{
		Station:     "reference",
		Origin:      transit.Position{Latitude: 56.1, Longitude: 11.1},
		Start:       start,
		Length:      20 * time.Minute,
		FileLength:  5 * time.Minute,
		RateHz:      4000,
		Bits:        24,
		FullScaleDB: 170,
		Water:       simulator.Water{DepthM: 190, SoundSpeedMPS: 1490, Seabed: simulator.MediumSand()},
		Hydrophones: []simulator.Hydrophone{
			{ID: "h1", DepthM: 54},
			{ID: "h2", DepthM: 115, EastM: 12},
			{ID: "h3", DepthM: 185, NorthM: 9},
		},
		Ambient: simulator.Sloped(107, 4),
		Ships: []simulator.Ship{{
			MMSI:          219990001,
			Type:          70,
			LengthM:       190,
			BeamM:         30,
			DraughtM:      9.5,
			AntennaSternM: 25,
			AntennaPortM:  21,
			CPA:           start.Add(310 * time.Second),
			AbeamM:        200,
			CourseDeg:     75,
			SpeedKn:       19,
			Leg:           230 * time.Second,
			SourceLevel:   simulator.Humped(172, 50, 4),
		}, {
			MMSI:          219990002,
			Type:          60,
			LengthM:       120,
			BeamM:         20,
			DraughtM:      5,
			AntennaSternM: 90,
			AntennaPortM:  6,
			CPA:           start.Add(890 * time.Second),
			AbeamM:        -330,
			CourseDeg:     250,
			SpeedKn:       21,
			Leg:           210 * time.Second,
			SourceLevel:   simulator.Humped(170, 125, 2),
		}},
		// With this seed, no signal-to-noise ratio is within 0.004 dB of a threshold at which the correction jumps.
		Seed: 4,
	}
}

// The expected levels come from scripts/reference_levels.py, which shares no code with passby.
// docs/accuracy.md says how to compute them again after a change to the scene.
func TestLevelsMatchReferenceScript(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates an hour of audio in all")
	}
	t.Parallel()
	// The two programs place the edges of a window up to 6 ms apart, because AIS positions are rounded to 0.1 m.
	// That moves a level by less than 0.001 dB. The smallest term, absorption, is 0.005 dB or more at 1.6 kHz.
	const toleranceDB = 0.002

	s := simulate(t, referenceScene())
	if *sceneDir != "" {
		s.must(os.CopyFS(*sceneDir, os.DirFS(s.dir)))
	}
	var methods []method.Method
	for _, name := range []string{"echo", "iso17208-1", "iso17208-2", "kr"} {
		loaded, err := pipelines.LoadMethod(t.Context(), name)
		s.must(err)
		loaded.SkipChecks = []method.Check{method.AllChecks} // the script follows the standards, which do not screen
		methods = append(methods, loaded)
	}
	s.run(pipelines.Options{Methods: methods})

	levels := map[string][]schemas.Level{}
	count := 0
	for _, m := range methods {
		levels[m.Name] = readRows[schemas.Level](s, "levels/method="+m.Name)
		count += len(levels[m.Name])
	}
	expected := readExpected(t, "testdata/reference/levels.csv")
	if count != len(expected) {
		t.Errorf("got %d levels, want %d", count, len(expected))
	}

	var largestDB float64
	for _, want := range expected {
		got := findLevel(t, levels[want["method"]], want)
		what := fmt.Sprintf("%s, ship %s at %s Hz", want["method"], want["mmsi"], want["band_hz"])
		if got.Status != want["status"] {
			t.Errorf("%s: got the status %s, want %s", what, got.Status, want["status"])
		}
		for column, gotDB := range map[string]float64{"level_db": got.LevelDB, "source_level_db": got.SourceLevelDB} {
			if want[column] == "" && math.IsNaN(gotDB) {
				continue // both agree that there is no such level
			}
			checkNear(t, what+", "+column, gotDB, want.number(column), toleranceDB)
			largestDB = max(largestDB, math.Abs(gotDB-want.number(column)))
		}
	}
	t.Logf("the largest difference in %d bands is %.4f dB", len(expected), largestDB)
}
