package pipelines_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// sourceLevelErrorsDB returns, for each band from lowestHz up, the measured source level minus the simulated one.
func sourceLevelErrorsDB(levels []schemas.Level, ship simulator.Ship, lowestHz float64) []float64 {
	var errorsDB []float64
	for _, level := range levels {
		if level.BandHz >= lowestHz {
			band, _ := acoustics.BandAt(level.BandHz)
			errorsDB = append(errorsDB, level.SourceLevelDB-float64(ship.SourceLevel[band]))
		}
	}
	return errorsDB
}

// The true levels are the simulator's. JASCO/VFPA 2023, table 2, gives errors of up to 4.3 dB for the SCA method.
func TestSourceLevelsAreNearTheTruth(t *testing.T) {
	const toleranceDB = 4.3
	for name, scene := range map[string]simulator.Scene{"deep": simulator.Small(), "shallow": shallowScene()} {
		errorsDB := sourceLevelErrorsDB(measureLevels(t, scene), scene.Ships[0], 50)
		var sumOfSquares float64
		for _, errorDB := range errorsDB {
			sumOfSquares += errorDB * errorDB
		}
		checkNear(t, name+" water, RMS error", math.Sqrt(sumOfSquares/float64(len(errorsDB))), 0, toleranceDB)
	}
}

func TestModelsReprocessShallowWater(t *testing.T) {
	t.Parallel()
	// The simulator's noise scatters a band's level over a data window by some tenths of a decibel.
	const toleranceDB = 0.7
	scene := shallowScene()
	s := simulate(t, scene)
	s.run(pipelines.Options{})
	s.write("loss.csv", "range_m,band_hz,loss_db,source_depth_m\n150,100,40,5\n300,100,40,5\n")
	s.write("short.csv", "range_m,band_hz,loss_db\n150,100,40\n210,100,40\n")
	summaries, err := s.reprocess(
		s.loadEchoWith("images", "propagation: images"),
		s.loadEchoWith("hybrid", "propagation: hybrid\nmodel: {crossover_hz: 100}"),
		s.loadEchoWith("table", "propagation: table\nmodel: {table: loss.csv}"),
		s.loadEchoWith("short-table", "propagation: table\nmodel: {table: short.csv}"),
	)
	s.must(err)

	for _, name := range []string{"images", "hybrid"} {
		errorsDB := sourceLevelErrorsDB(readRows[schemas.Level](s, "levels/method="+name), scene.Ships[0], 100)
		var sumDB float64
		for _, errorDB := range errorsDB {
			sumDB += math.Abs(errorDB)
		}
		checkNear(t, name+", mean error from 100 Hz up", sumDB/float64(len(errorsDB)), 0, toleranceDB)
	}

	for _, level := range readRows[schemas.Level](s, "levels/method=table") {
		inTable := level.BandHz == 100
		isOK := level.Status == "ok"
		hasLevel := !math.IsNaN(level.LevelDB)
		if isOK != inTable || hasLevel != inTable {
			t.Errorf("a table of one band gave %+v", level)
		}
	}
	pass := readRows[schemas.Transit](s, "transits/method=table")[0]
	if !pass.Accepted || pass.SourceDepthM != 5 {
		t.Errorf("got %+v, want an accepted pass with the table's source depth", pass)
	}
	if shortTable := summaries[0].Methods[3]; shortTable.Reasons["no_loss"] != 1 {
		t.Errorf("a table that ends within the data window gave %+v, want the reason no_loss", shortTable)
	}
}

// threeShipScene returns the small scene with two more ships, ten minutes apart, at other ranges and speeds.
func threeShipScene() simulator.Scene {
	scene := simulator.Small()
	scene.Length = 30 * time.Minute
	addShip := func(abeamM, speedKn float64) {
		ship := scene.Ships[len(scene.Ships)-1]
		ship.MMSI++
		ship.CPA = ship.CPA.Add(10 * time.Minute)
		ship.AbeamM = abeamM
		ship.SpeedKn = speedKn
		scene.Ships = append(scene.Ships, ship)
	}
	addShip(-350, 11)
	addShip(120, 18)
	return scene
}

func TestWrongClockIsFound(t *testing.T) {
	t.Parallel()
	const toleranceS = 2
	s := simulate(t, threeShipScene())
	options := pipelines.Options{
		Methods: []method.Method{method.Echo(), s.loadEchoWith("acoustic", "cpa: {from: acoustic}")},
	}
	checkOffsets := func(wantS float64) {
		for _, pass := range readRows[schemas.Transit](s, "transits/method=echo") {
			checkNear(t, fmt.Sprint("offset at ", pass.CPAM, " m"), pass.AcousticOffsetS, wantS, toleranceS)
			t.Logf("found an offset of %.1f s, want %v s", pass.AcousticOffsetS, wantS)
		}
	}

	s.edit("full_scale_db: 170", "full_scale_db: 170\n    clock_offset_s: 0")
	summary := s.run(options)
	checkOffsets(0)
	if len(summary.Warnings) > 0 {
		t.Errorf("a correct clock gave %q", summary.Warnings)
	}
	withCorrectClock := readRows[schemas.Level](s, "levels/method=acoustic")

	s.edit("clock_offset_s: 0", "clock_offset_s: -20")
	summary = s.run(options)
	checkOffsets(20)
	if !hasWarning(summary, "add 20.") && !hasWarning(summary, "add 19.") {
		t.Errorf("a clock 20 s ahead gave %q", summary.Warnings)
	}
	withWrongClock := readRows[schemas.Level](s, "levels/method=acoustic")
	checkLevelChange(t, "centred on the acoustic CPA", withCorrectClock, withWrongClock, 0, 0.01)
}
