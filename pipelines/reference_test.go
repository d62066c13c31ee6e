package pipelines_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// compareScene compares the levels of a method with those that an independent implementation got.
func compareScene(s station, name string, ships ...int64) {
	const tolDB = 0.2
	levels := rows[schemas.Level](s, "levels/method="+name)
	var worst float64
	for _, want := range expected(s.T, "scene/expected_levels.csv") {
		if !slices.Contains(ships, int64(want.number("mmsi"))) {
			continue
		}
		i := slices.IndexFunc(levels, func(l schemas.Level) bool {
			return float64(l.MMSI) == want.number("mmsi") && l.BandHz == want.number("band_hz")
		})
		if i < 0 || levels[i].Status != "ok" {
			s.Fatalf("%s has no valid level for %v", name, want)
		}
		near(s.T, fmt.Sprintf("%s, ship %s at %s Hz", name, want["mmsi"], want["band_hz"]), levels[i].LevelDB, want.number(name), tolDB)
		worst = max(worst, math.Abs(levels[i].LevelDB-want.number(name)))
	}
	s.Logf("%s: the largest difference is %.3f dB", name, worst)
}

func TestScene(t *testing.T) {
	s := station{t, t.TempDir()}
	_, err := pipelines.Run(t.Context(), shared(t, "scene/station.yaml"), pipelines.Options{Out: s.path("out"), Methods: method.All()})
	s.must(err)
	for _, name := range []string{"echo", "iso17208-1", "kr"} {
		compareScene(s, name, 219990001, 219990002)
	}
	compareScene(s, "iso17208-2", 219990001) // the expected values are by formula 3, and only this ship has ISO's angles
	transits, want := rows[schemas.Transit](s, "transits/method=echo"), expected(t, "scene/expected_transits.csv")
	if len(transits) != len(want) {
		t.Fatalf("found %d passes, want %d", len(transits), len(want))
	}
	for i, got := range transits {
		near(t, "CPA time", got.CPATime.Sub(want[i].time("cpa_time")).Seconds(), 0, 1)
		near(t, "CPA", got.CPAM, want[i].number("cpa_m"), 3)
		near(t, "speed", got.SpeedKn, want[i].number("speed_kn"), 0.05)
		near(t, "source depth", got.SourceDepthM, want[i].number("source_depth_m"), 0.005)
		if got.Side != want[i]["side"] || !got.Accepted {
			t.Errorf("pass %+v, want %v and accepted", got, want[i])
		}
	}
}

// describe returns a station file with one hydrophone.
func describe(latitude, longitude, ais, hydrophone string) string {
	return fmt.Sprintf(`station: real
water: {depth_m: 30, sound_speed_mps: 1500, seabed: medium-sand}
ais: [{%s}]
hydrophones: [{id: h, latitude: %s, longitude: %s, depth_m: 20, %s}]
`, ais, latitude, longitude, hydrophone)
}

// The expected levels are pypam's. The recorder's logs beside the audio claim another sample rate.
func TestSoundTrap(t *testing.T) {
	const tolDB = 0.15
	s := station{t, t.TempDir()}
	s.write("empty.nmea", "")
	s.write("station.yaml", describe("51", "3", "files: empty.nmea", fmt.Sprintf("files: '%s/67416073.*', full_scale_db: 172.8", shared(t, "data/audio"))))
	if summary := s.run(pipelines.Options{}); len(summary.Problems) > 0 {
		t.Errorf("problems: %v", summary.Problems)
	}
	frames := rows[schemas.SPL](s, "spl")
	if len(frames) != 1199 { // 600.053 s without a gap
		t.Errorf("got %d frames, want 1199", len(frames))
	}
	var worst float64
	for _, want := range expected(t, "data/expected/soundtrap_spl.csv") {
		band, _ := acoustics.BandAt(want.number("band_hz"))
		var levels []acoustics.Level
		for _, f := range frames {
			if !f.Time.Before(want.time("first_frame")) && !f.Time.After(want.time("last_frame")) {
				levels = append(levels, acoustics.Level(f.LevelsDB[band]))
			}
		}
		got := float64(acoustics.PowerMean(levels))
		near(t, fmt.Sprint(want), got, want.number("spl_db"), tolDB)
		worst = max(worst, math.Abs(got-want.number("spl_db")))
	}
	t.Logf("the largest difference is %.3f dB", worst)
}

// The listed passes are the antenna's, by a separate decoder with linear interpolation.
func TestRealPasses(t *testing.T) {
	const tolM, tolS = 30, 60
	for log, options := range map[string]string{
		"NYHarbor_2020_06_30_first_hour.csv": "", "Go_to_Guernesey.txt": "", "log_ais_cw17.csv.log": "", "ais_vernon_20160331.log": "timezone: Europe/Paris",
	} {
		t.Run(log, func(t *testing.T) {
			s, want := station{t, t.TempDir()}, expected(t, "data/expected/"+log[:strings.Index(log, ".")]+"_passes.csv")
			s.write("station.yaml", describe(want[0]["hyd_lat"], want[0]["hyd_lon"], fmt.Sprintf("files: '%s', %s", shared(t, "data/ais/"+log), options), ""))
			transits, problems, err := pipelines.Transits(t.Context(), s.path("station.yaml"), pipelines.Options{})
			if s.must(err); len(problems) > 0 {
				t.Errorf("problems: %v", problems)
			}
			var worstM, worstS float64
			for _, w := range want {
				matches := slices.DeleteFunc(slices.Clone(transits), func(got schemas.Transit) bool {
					return float64(got.MMSI) != w.number("mmsi") || got.CPATime.Sub(w.time("cpa_time_utc")).Abs().Seconds() > tolS
				})
				if len(matches) != 1 {
					t.Errorf("%d passes match %v", len(matches), w)
					continue
				}
				near(t, fmt.Sprint(w), matches[0].CPAM, w.number("cpa_m"), tolM)
				worstM, worstS = max(worstM, math.Abs(matches[0].CPAM-w.number("cpa_m"))), max(worstS, matches[0].CPATime.Sub(w.time("cpa_time_utc")).Abs().Seconds())
			}
			t.Logf("%d listed passes among %d, within %.0f m and %.0f s", len(want), len(transits), worstM, worstS)
		})
	}
}
