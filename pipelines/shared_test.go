package pipelines_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// The tests in this file need reference material that is not part of the repository.
// They look for it in a folder named shared beside the checkout.

// sharedPath returns the path of a file of reference material, and skips the test if it is absent.
func sharedPath(t *testing.T, name string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("it processes reference material")
	}
	path, err := filepath.Abs(filepath.Join("..", "..", "shared", name))
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		t.Skip("no reference material:", err)
	}
	return filepath.ToSlash(path)
}

// runSharedScene applies methods to the simulated passes in the reference material.
func (s station) runSharedScene(methods ...method.Method) {
	s.Helper()
	options := pipelines.Options{Out: s.path("out"), Methods: methods}
	_, err := pipelines.Run(s.Context(), sharedPath(s.T, "scene/station.yaml"), options)
	s.must(err)
}

func TestSharedScene(t *testing.T) {
	s := emptyStation(t)
	s.runSharedScene(method.All()...)
	for _, name := range []string{"echo", "iso17208-1", "kr"} {
		checkSharedLevels(s, name, 219990001, 219990002)
	}
	// The expected values use formula 3, and only this ship passes at the angles that it needs.
	checkSharedLevels(s, "iso17208-2", 219990001)

	transits := readRows[schemas.Transit](s, "transits/method=echo")
	expected := readExpected(t, sharedPath(t, "scene/expected_transits.csv"))
	if len(transits) != len(expected) {
		t.Fatalf("found %d passes, want %d", len(transits), len(expected))
	}
	for i, got := range transits {
		want := expected[i]
		checkNear(t, "CPA time", got.CPATime.Sub(want.time("cpa_time")).Seconds(), 0, 1)
		checkNear(t, "CPA", got.CPAM, want.number("cpa_m"), 3)
		checkNear(t, "speed", got.SpeedKn, want.number("speed_kn"), 0.05)
		checkNear(t, "source depth", got.SourceDepthM, want.number("source_depth_m"), 0.005)
		if got.Side != want["side"] || !got.Accepted {
			t.Errorf("pass %+v, want %v and accepted", got, want)
		}
	}
}

// checkSharedLevels compares a method's levels for some ships with those of an independent implementation.
func checkSharedLevels(s station, methodName string, ships ...int64) {
	const toleranceDB = 0.2
	levels := readRows[schemas.Level](s, "levels/method="+methodName)
	var largestDB float64
	for _, want := range readExpected(s.T, sharedPath(s.T, "scene/expected_levels.csv")) {
		if !slices.Contains(ships, int64(want.number("mmsi"))) {
			continue
		}
		got := findLevel(s.T, levels, want)
		if got.Status != "ok" {
			s.Fatalf("%s has no valid level for %v", methodName, want)
		}
		what := fmt.Sprintf("%s, ship %s at %s Hz", methodName, want["mmsi"], want["band_hz"])
		checkNear(s.T, what, got.LevelDB, want.number(methodName), toleranceDB)
		largestDB = max(largestDB, math.Abs(got.LevelDB-want.number(methodName)))
	}
	s.Logf("%s: the largest difference is %.3f dB", methodName, largestDB)
}

func TestImagesRecoverTheSharedScenesSourceLevels(t *testing.T) {
	const toleranceDB = 0.7
	s := emptyStation(t)
	s.runSharedScene(s.loadEchoWith("rays", "propagation: images"))
	levels := readRows[schemas.Level](s, "levels")

	var sumDB, count float64
	for _, want := range readExpected(t, sharedPath(t, "scene/expected_levels.csv")) {
		got := findLevel(t, levels, want)
		if got.BandHz >= 100 {
			sumDB += math.Abs(got.SourceLevelDB - want.number("true_source_level_db"))
			count++
		}
	}
	checkNear(t, "mean error", sumDB/count, 0, toleranceDB)
	t.Logf("the mean absolute error is %.2f dB", sumDB/count)
}

// writeStationFile writes a station file with one AIS source and one hydrophone. Both have their keys in YAML.
func (s station) writeStationFile(latitude, longitude, aisKeys, hydrophoneKeys string) {
	s.write("station.yaml", fmt.Sprintf(`station: real
water: {depth_m: 30, sound_speed_mps: 1500, seabed: medium-sand}
ais: [{%s}]
hydrophones: [{id: h, latitude: %s, longitude: %s, depth_m: 20, %s}]
`, aisKeys, latitude, longitude, hydrophoneKeys))
}

// The expected levels are pypam's. The recorder's logs beside the audio state a different sample rate.
func TestSoundTrap(t *testing.T) {
	const toleranceDB = 0.15
	s := emptyStation(t)
	s.write("empty.nmea", "")
	hydrophoneKeys := fmt.Sprintf("files: '%s/67416073.*', full_scale_db: 172.8", sharedPath(t, "data/audio"))
	s.writeStationFile("51", "3", "files: empty.nmea", hydrophoneKeys)
	summary := s.run(pipelines.Options{})
	if len(summary.Problems) > 0 {
		t.Errorf("problems: %v", summary.Problems)
	}
	frames := readRows[schemas.SPL](s, "spl")
	if len(frames) != 1199 { // 600.053 s without a gap
		t.Errorf("got %d frames, want 1199", len(frames))
	}

	var largestDB float64
	for _, want := range readExpected(t, sharedPath(t, "data/expected/soundtrap_spl.csv")) {
		band, _ := acoustics.BandAt(want.number("band_hz"))
		first := want.time("first_frame")
		last := want.time("last_frame")
		var levels []acoustics.Level
		for _, frame := range frames {
			if !frame.Time.Before(first) && !frame.Time.After(last) {
				levels = append(levels, acoustics.Level(frame.LevelsDB[band]))
			}
		}
		got := float64(acoustics.PowerMean(levels))
		checkNear(t, fmt.Sprint(want), got, want.number("spl_db"), toleranceDB)
		largestDB = max(largestDB, math.Abs(got-want.number("spl_db")))
	}
	t.Logf("the largest difference is %.3f dB", largestDB)
}

// The expected passes come from a separate decoder, which measures to the antenna and interpolates linearly.
func TestRealPasses(t *testing.T) {
	extraKeysByLog := map[string]string{
		"NYHarbor_2020_06_30_first_hour.csv": "",
		"Go_to_Guernesey.txt":                "",
		"log_ais_cw17.csv.log":               "",
		"ais_vernon_20160331.log":            "timezone: Europe/Paris",
	}
	for log, extraKeys := range extraKeysByLog {
		t.Run(log, func(t *testing.T) {
			stem, _, _ := strings.Cut(log, ".")
			expected := readExpected(t, sharedPath(t, "data/expected/"+stem+"_passes.csv"))
			s := emptyStation(t)
			aisKeys := fmt.Sprintf("files: '%s', %s", sharedPath(t, "data/ais/"+log), extraKeys)
			s.writeStationFile(expected[0]["hyd_lat"], expected[0]["hyd_lon"], aisKeys, "")

			transits, problems, err := pipelines.Transits(t.Context(), s.path("station.yaml"), pipelines.Options{})
			s.must(err)
			if len(problems) > 0 {
				t.Errorf("problems: %v", problems)
			}
			checkPassesFound(t, transits, expected)
		})
	}
}

// checkPassesFound checks that exactly one transit matches each expected pass.
func checkPassesFound(t *testing.T, transits []schemas.Transit, expected []expectedRow) {
	const (
		toleranceM = 30
		toleranceS = 60
	)
	var largestM, largestS float64
	for _, want := range expected {
		secondsApart := func(got schemas.Transit) float64 {
			return got.CPATime.Sub(want.time("cpa_time_utc")).Abs().Seconds()
		}
		var matches []schemas.Transit
		for _, got := range transits {
			if float64(got.MMSI) == want.number("mmsi") && secondsApart(got) <= toleranceS {
				matches = append(matches, got)
			}
		}
		if len(matches) != 1 {
			t.Errorf("%d passes match %v", len(matches), want)
			continue
		}
		got := matches[0]
		checkNear(t, fmt.Sprint(want), got.CPAM, want.number("cpa_m"), toleranceM)
		largestM = max(largestM, math.Abs(got.CPAM-want.number("cpa_m")))
		largestS = max(largestS, secondsApart(got))
	}
	t.Logf("%d listed passes among %d, within %.0f m and %.0f s", len(expected), len(transits), largestM, largestS)
}
