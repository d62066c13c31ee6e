package pipelines_test

import (
	"math"
	"testing"

	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

func TestCalibrationUncertaintyCostsNoAudio(t *testing.T) {
	t.Parallel()
	s := simulate(t, midnightScene())
	// The audio that is selected depends on the site, so this is the harder case.
	options := pipelines.Options{OnlyTransits: true}
	s.run(options)
	checkBudgets(s, 2)

	s.edit("full_scale_db: 170", "full_scale_db: 170\n    calibration_uncertainty_db: 0.7")
	if summary := s.run(options); summary.AudioBytesRead > 0 {
		t.Errorf("read %d bytes of audio again", summary.AudioBytesRead)
	}
	checkBudgets(s, 0.7)
}

// checkBudgets checks the calibration's term, and that each level's terms add up to its uncertainty.
func checkBudgets(s station, calibrationDB float64) {
	s.Helper()
	type band struct {
		transit string
		hz      float64
	}
	level := map[band]float64{}
	source := map[band]float64{}
	for _, row := range readRows[schemas.Uncertainty](s, "uncertainties") {
		b := band{row.TransitID, row.BandHz}
		level[b] = math.Hypot(level[b], row.UncertaintyDB)
		source[b] = math.Hypot(source[b], row.SourceUncertaintyDB)
		if row.Term == "calibration" {
			checkNear(s.T, "calibration", row.UncertaintyDB, calibrationDB, 1e-9)
		}
	}
	if len(level) == 0 {
		s.Fatal("the table uncertainties is empty")
	}
	for _, row := range readRows[schemas.Level](s, "levels") {
		b := band{row.TransitID, row.BandHz}
		checkNear(s.T, "uncertainty_db", row.UncertaintyDB, level[b], 1e-9)
		checkNear(s.T, "source_uncertainty_db", row.SourceUncertaintyDB, source[b], 1e-9)
	}
}

// The true levels are the simulator's. Its bands are too few to ask for 95 % of them.
func TestIntervalsCoverTheTruth(t *testing.T) {
	t.Parallel()
	for name, scene := range map[string]simulator.Scene{"deep": simulator.Small(), "shallow": shallowScene()} {
		levels := measureLevels(t, scene)
		var covered float64
		for i, errorDB := range sourceLevelErrorsDB(levels, scene.Ships[0], 0) {
			if math.Abs(errorDB) <= levels[i].SourceUncertaintyDB {
				covered++
			}
		}
		if !(covered/float64(len(levels)) >= 0.85) {
			t.Errorf("%s water: %v of %d intervals hold the true source level", name, covered, len(levels))
		}
	}
}
