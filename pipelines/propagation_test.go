package pipelines_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// with returns echo with the settings of a method file.
func (s station) with(name, settings string) method.Method {
	s.write(name+".yaml", "name: "+name+"\nbase: echo\n"+settings)
	m, err := pipelines.LoadMethod(s.Context(), s.path(name+".yaml"))
	s.must(err)
	return m
}

func TestImagesFindTheScenesTruth(t *testing.T) {
	const tolDB = 0.7
	s := station{t, t.TempDir()}
	_, err := pipelines.Run(t.Context(), shared(t, "scene/station.yaml"), pipelines.Options{Out: s.path("out"), Methods: []method.Method{s.with("rays", "propagation: images")}})
	s.must(err)
	levels := rows[schemas.Level](s, "levels")
	var sum, n float64
	for _, want := range expected(t, "scene/expected_levels.csv") {
		i := slices.IndexFunc(levels, func(l schemas.Level) bool {
			return float64(l.MMSI) == want.number("mmsi") && l.BandHz == want.number("band_hz")
		})
		if levels[i].BandHz >= 100 {
			sum, n = sum+math.Abs(levels[i].SourceLevelDB-want.number("true_source_level_db")), n+1
		}
	}
	near(t, "mean error", sum/n, 0, tolDB)
	t.Logf("the mean absolute error is %.2f dB", sum/n)
}

// The simulator's noise scatters a band's level over a data window by some tenths of a decibel.
func TestModelsReprocessShallowWater(t *testing.T) {
	t.Parallel()
	const tolDB = 0.7
	scene := simulator.Small()
	scene.Water.DepthM, scene.Hydrophones[0].DepthM = 50, 45
	s := simulate(t, scene)
	s.run(pipelines.Options{})
	s.write("loss.csv", "range_m,band_hz,loss_db,source_depth_m\n150,100,40,5\n300,100,40,5\n")
	s.write("short.csv", "range_m,band_hz,loss_db\n150,100,40\n210,100,40\n")
	summaries, err := pipelines.Reprocess(t.Context(), pipelines.Options{Out: s.path("out"), Methods: []method.Method{
		s.with("rays", "propagation: images"), s.with("both", "propagation: hybrid\nmodel: {crossover_hz: 100}"),
		s.with("read", "propagation: table\nmodel: {table: loss.csv}"), s.with("short", "propagation: table\nmodel: {table: short.csv}"),
	}})
	s.must(err)
	for _, name := range []string{"rays", "both"} {
		var sum float64
		for _, l := range rows[schemas.Level](s, "levels/method="+name)[10:] {
			band, _ := acoustics.BandAt(l.BandHz)
			sum += math.Abs(l.SourceLevelDB - float64(scene.Ships[0].SourceLevel[band]))
		}
		near(t, name+", mean error from 100 Hz up", sum/7, 0, tolDB)
	}
	for _, l := range rows[schemas.Level](s, "levels/method=read") {
		if (l.Status == "ok") != (l.BandHz == 100) || math.IsNaN(l.LevelDB) == (l.BandHz == 100) {
			t.Errorf("a table of one band gave %+v", l)
		}
	}
	if pass := rows[schemas.Transit](s, "transits/method=read")[0]; !pass.Accepted || pass.SourceDepthM != 5 || summaries[0].Methods[3].Reasons["no_loss"] != 1 {
		t.Errorf("the tables gave %+v and %+v", pass, summaries[0].Methods)
	}
}

func TestWrongClockIsFound(t *testing.T) {
	t.Parallel()
	const tolS = 2
	scene := simulator.Small()
	scene.Length = 30 * time.Minute
	for i, abeamM := range []float64{-350, 120} {
		ship := scene.Ships[0]
		ship.MMSI, ship.CPA, ship.AbeamM, ship.SpeedKn = ship.MMSI+uint32(i+1), ship.CPA.Add(time.Duration(i+1)*10*time.Minute), abeamM, 11+7*float64(i)
		scene.Ships = append(scene.Ships, ship)
	}
	s := simulate(t, scene)
	var levels [][]schemas.Level
	for _, aheadS := range []float64{0, 20} {
		s.edit("full_scale_db: 170", fmt.Sprintf("full_scale_db:  170\n    clock_offset_s: %v", -aheadS))
		summary := s.run(pipelines.Options{Methods: []method.Method{method.Echo(), s.with("heard", "cpa: {from: acoustic}")}})
		for _, pass := range rows[schemas.Transit](s, "transits/method=echo") {
			near(t, fmt.Sprint("offset at ", pass.CPAM, " m"), pass.AcousticOffsetS, aheadS, tolS)
			t.Logf("%.1f s for %v", pass.AcousticOffsetS, aheadS)
		}
		if told := warned(summary, "add 20.") || warned(summary, "add 19."); told != (aheadS > 0) || len(summary.Warnings) > int(aheadS) {
			t.Errorf("a clock %v s ahead gave %q", aheadS, summary.Warnings)
		}
		levels = append(levels, rows[schemas.Level](s, "levels/method=heard"))
		s.edit(fmt.Sprintf(" 170\n    clock_offset_s: %v", -aheadS), "170")
	}
	moved(t, "by the acoustic CPA", levels[0], levels[1], 0, 0.01)
}
