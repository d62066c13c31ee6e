package method_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

// shelf returns a sea of 120 m with one tanker, which passes 300 m from the hydrophones at noon.
func shelf(depthsM ...float64) *sea {
	s := newSea(120, "very-fine-sand", depthsM...)
	s.add(tanker(1, 0, 300))
	return s
}

// between returns an envelope that is 1 from one time to another.
func between(fromS, untilS float64) func(float64) float64 {
	return func(seconds float64) float64 {
		if seconds >= fromS && seconds < untilS {
			return 1
		}
		return 0
	}
}

// every returns an envelope that is 1 for lengthS of every periodS.
func every(periodS, lengthS float64) func(float64) float64 {
	return func(seconds float64) float64 { return between(0, lengthS)(math.Mod(seconds+1e4, periodS)) }
}

// inBands returns a level in the bands from one to another, and silence in the rest.
func inBands(lowest, highest acoustics.Band, db float64) func(acoustics.Band) float64 {
	return func(b acoustics.Band) float64 {
		if b >= lowest && b <= highest {
			return db
		}
		return 0
	}
}

// gainFrom returns an error in one hydrophone's gain that begins at some time.
func gainFrom(faulty string, fromS, db float64) func(string, float64) float64 {
	return func(hydrophone string, seconds float64) float64 {
		if hydrophone == faulty && seconds >= fromS {
			return db
		}
		return 0
	}
}

// checkKept checks that every band with the status ok is within 2 dB of the
// undisturbed level, and that the pass is accepted with at least some such bands.
func checkKept(t *testing.T, got, undisturbed *method.Measurement, minKept int) {
	t.Helper()
	var kept int
	for i, level := range got.Levels {
		if level.Status == method.OK {
			kept++
			checkNear(t, level.Band.String(), level.Level, undisturbed.Levels[i].Level, 2)
		}
	}
	if len(got.Reasons) > 0 || kept < minKept {
		t.Errorf("got %d bands and the reasons %v, want at least %d and none", kept, got.Reasons, minKept)
	}
}

func checkReasons(t *testing.T, what string, got *method.Measurement, want ...method.Reason) {
	t.Helper()
	if !slices.Equal(got.Reasons, want) {
		t.Errorf("%s: got the reasons %v, want %v", what, got.Reasons, want)
	}
}

// At least 95 % of the bands must keep the status ok, and no level may change.
func TestUndisturbedPassesKeepTheirLevels(t *testing.T) {
	var kept, all float64
	for _, rangeM := range []float64{130, 220, 450} {
		for _, s := range []*sea{newSea(120, "very-fine-sand", 60, 115), newSea(1000, "fine-silt", 54, 115, 200)} {
			s.add(tanker(1, 0, rangeM))
			got := s.measure(t, method.Echo())[1]
			want := s.measure(t, skipping(method.AllChecks))[1]
			what := fmt.Sprintf("%v m away in %v m of water", rangeM, s.water.DepthM)
			checkReasons(t, what, got)
			checkNear(t, what+", acoustic offset", got.AcousticOffsetS, 0, 2)
			for i, level := range got.Levels {
				checkNear(t, what+", "+level.Band.String(), level.Level, want.Levels[i].Level, 1e-9)
				all++
				if level.Status == want.Levels[i].Status {
					kept++
				}
			}
		}
	}
	if kept < 0.95*all {
		t.Errorf("%v of %v bands kept their status", kept, all)
	}
}

func TestDisturbancesAreFound(t *testing.T) {
	undisturbed := shelf(60).measure(t, method.Echo())[1]
	boat := vessel{cpaS: 10, rangeM: 30, speedMPS: 12, levelDB: 162, peakHz: 900, depthM: 0.7}
	for name, test := range map[string]struct {
		disturb func(*sea)
		check   method.Check
		cause   method.Cause
		minKept int
	}{
		"calls": {
			func(s *sea) { s.addNoise(inBands(19, 23, 128), every(4, 1.5)) },
			method.CheckTransients, method.CauseTransients, seaBands,
		},
		"knocks in all bands": {
			func(s *sea) { s.addNoise(inBands(0, 26, 130), every(7, 0.5)) },
			method.CheckTransients, method.CauseTransients, seaBands,
		},
		"boat": {
			func(s *sea) { s.add(boat) },
			method.CheckMasking, method.CauseUnexplained, 12,
		},
		"song": {
			func(s *sea) { s.addNoise(inBands(14, 16, 130), between(-5, 40)) },
			method.CheckMasking, method.CauseUnexplained, 18,
		},
		"flow noise": {
			func(s *sea) {
				s.addNoise(func(b acoustics.Band) float64 { return 122 - 4*float64(b) }, between(-300, 300))
			},
			method.CheckMasking, method.CauseSteadyNoise, 18,
		},
		"hum": {
			func(s *sea) { s.addNoise(inBands(7, 7, 130), between(-400, 400)) },
			method.CheckMasking, method.CauseSteadyNoise, 20,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := shelf(60)
			test.disturb(s)
			got := s.measure(t, method.Echo())[1]
			checkKept(t, got, undisturbed, test.minKept)
			inLevels := slices.ContainsFunc(got.Levels, func(l method.BandLevel) bool { return l.Cause == test.cause })
			listed := slices.ContainsFunc(got.Receptions[0].Disturbances, func(d method.Disturbance) bool {
				return d.Cause == test.cause
			})
			if !inLevels || !listed {
				t.Errorf("%s is missing from %v or %v", test.cause, got.Levels, got.Receptions[0].Disturbances)
			}

			var worstDB acoustics.Level
			for i, level := range s.measure(t, skipping(method.AllChecks))[1].Levels {
				worstDB = max(worstDB, level.Level-undisturbed.Levels[i].Level)
			}
			if worstDB < 3 {
				t.Errorf("without screening the worst band is only %.1f dB high, so the test shows nothing", worstDB)
			}
			for _, level := range s.measure(t, skipping(test.check))[1].Levels {
				if level.Cause == test.cause {
					t.Errorf("%v has the cause %s although its check is skipped", level.Band, level.Cause)
				}
			}
		})
	}
}

func TestNeighboursAreJudgedByPower(t *testing.T) {
	undisturbed := shelf(60).measure(t, method.Echo())[1]
	with := func(neighbour vessel) *sea {
		s := shelf(60)
		s.add(neighbour)
		return s
	}
	checkReasons(t, "a like ship alongside", with(tanker(2, 5, 360)).measure(t, method.Echo())[1], method.OtherVessel)

	loud := tanker(2, 20, 2100)
	loud.levelDB += 20
	loud.lengthM = 350
	loud.speedMPS = 11
	s := with(loud)
	checkReasons(t, "a loud ship at seven times the range", s.measure(t, method.Echo())[1], method.OtherVessel)
	checkReasons(t, "the same by range", s.measure(t, skipping(method.CheckNeighbours))[1])

	quiet := tanker(2, 20, 900)
	quiet.levelDB -= 25
	quiet.lengthM = 30
	quiet.speedMPS = 4
	s = with(quiet)
	s.site.Background = []transit.Interval{secondsFromNoon(-715, -640)}
	checkKept(t, s.measure(t, method.Echo())[1], undisturbed, seaBands-2)
	checkReasons(t, "a quiet boat by range", s.measure(t, skipping(method.CheckNeighbours))[1], method.OtherVessel)
	stricter := method.Echo()
	stricter.Screening.OtherVesselRatio = 10
	checkReasons(t, "a quiet boat under a ratio of the user's", s.measure(t, stricter)[1], method.OtherVessel)
}

func TestPassMustBeHeardOnTime(t *testing.T) {
	for clockS, want := range map[float64][]method.Reason{8: nil, -45: {method.CPAOffset}, 420: {method.CPAOffset}} {
		s := shelf(60)
		s.clockS = clockS
		s.site.Background = []transit.Interval{secondsFromNoon(clockS+640, clockS+715)}
		got := s.measure(t, method.Echo())[1]
		checkReasons(t, fmt.Sprint("clock ", clockS), got, want...)
		checkNear(t, "acoustic offset", got.AcousticOffsetS, clockS, 2)
		if slices.Contains(s.measure(t, skipping(method.CheckTiming))[1].Reasons, method.CPAOffset) {
			t.Error("the pass is rejected for its timing although that check is skipped")
		}
	}
}

// convoy returns a sea in which a tanker passes every 25 minutes, with MMSIs from 1.
// change may alter each of them first.
func convoy(ships int, change func(*vessel), depthsM ...float64) *sea {
	const intervalS = 1500
	s := newSea(120, "very-fine-sand", depthsM...)
	s.untilS += float64(ships-1) * intervalS
	for i := range ships {
		ship := tanker(uint32(i+1), float64(i)*intervalS, 300)
		change(&ship)
		s.add(ship)
	}
	return s
}

func TestOtherPassesTellAQuietShipFromAWrongClock(t *testing.T) {
	secondIsQuiet := func(v *vessel) {
		if v.mmsi == 2 {
			v.levelDB = 110
		}
	}
	quiet := convoy(3, secondIsQuiet, 60).measure(t, method.Echo())[2]
	checkReasons(t, "a quiet ship", quiet)
	for _, level := range quiet.Levels {
		if level.Status != method.UpperLimit {
			t.Errorf("%v of the quiet ship is %s, want an upper limit", level.Band, level.Status)
		}
	}

	for mmsi, got := range convoy(3, func(v *vessel) { v.levelDB = 110 }, 60).measure(t, method.Echo()) {
		checkReasons(t, fmt.Sprint("a day on which nothing is heard, ship ", mmsi), got, method.NotHeard)
	}
}

func TestDisagreeingHydrophoneIsLeftOut(t *testing.T) {
	undisturbed := shelf(60, 90, 115).measure(t, method.Echo())[1]
	for _, db := range []float64{8, -20} {
		s := shelf(60, 90, 115)
		s.gainDB = gainFrom("h2", -1000, db)
		got := s.measure(t, method.Echo())[1]
		checkKept(t, got, undisturbed, seaBands)
		leftOut := len(got.Excluded) == 1 && got.Excluded[0].Hydrophone.ID == "h2"
		if !leftOut || slices.Contains(got.Deviations, method.HydrophoneMissing) {
			t.Errorf("%v dB: left out %d hydrophones, with the deviations %v", db, len(got.Excluded), got.Deviations)
		}
	}
}

func TestHydrophonesThatAreWrongTogether(t *testing.T) {
	gains := func(fromS float64, db map[string]float64) func(string, float64) float64 {
		return func(id string, seconds float64) float64 { return gainFrom(id, fromS, db[id])(id, seconds) }
	}
	s := shelf(40, 60, 90, 115)
	s.gainDB = gains(-1000, map[string]float64{"h1": -12, "h3": -12})
	checkReasons(t, "two against two", s.measure(t, method.Echo())[1], method.HydrophonesDisagree)

	s = convoy(2, func(*vessel) {}, 60, 90, 115)
	s.site.Background = quietTimes
	s.gainDB = gains(750, map[string]float64{"h2": -12, "h3": -12})
	checkReasons(t, "a majority that has changed", s.measure(t, method.Echo())[2], method.HydrophonesDisagree)

	s = shelf(60, 90, 115)
	want := s.measure(t, method.Echo())[1]
	for _, id := range []string{"h2", "h3"} {
		for i := range s.frames[id] {
			s.frames[id][i].Centre = s.frames[id][i].Centre.Add(150 * time.Second)
		}
	}
	got := s.measure(t, method.Echo())[1]
	if len(got.Receptions) != 1 || got.Receptions[0].Hydrophone.ID != "h1" || len(want.Excluded) > 0 {
		t.Errorf("with two late clocks, %d hydrophones count, want only h1", len(got.Receptions))
	}
}

func TestRecorderThatGoesDeafGivesNoLevel(t *testing.T) {
	s := convoy(2, func(v *vessel) { v.levelDB -= 70 * float64(v.mmsi-1) }, 60)
	s.site.Background = quietTimes
	s.gainDB = gainFrom("h1", 750, -30)
	checkReasons(t, "after it died", s.measure(t, method.Echo())[2], method.NotHeard)

	s = shelf(60)
	s.gainDB = func(_ string, seconds float64) float64 { return -12 * between(-15, 15)(seconds) }
	if got := s.measure(t, method.Echo())[1]; !slices.Contains(got.Reasons, method.LevelDip) {
		t.Errorf("with the gain turned down at CPA: got the reasons %v", got.Reasons)
	}
}

// quietTimes lie before and after each of the first two ships of a convoy.
var quietTimes = []transit.Interval{
	secondsFromNoon(-715, -640), secondsFromNoon(620, 700), secondsFromNoon(800, 880), secondsFromNoon(2120, 2200),
}

func TestItsOwnPastShowsWhichOfTwoHydrophonesIsWrong(t *testing.T) {
	s := convoy(2, func(*vessel) {}, 60, 115)
	s.site.Background = quietTimes
	s.gainDB = gainFrom("h1", 750, 10)
	got := s.measure(t, method.Echo())[2]
	checkReasons(t, "with a past", got)
	if len(got.Excluded) != 1 || got.Excluded[0].Hydrophone.ID != "h1" {
		t.Errorf("left out %d hydrophones, want h1", len(got.Excluded))
	}

	s = shelf(60, 115)
	s.gainDB = gainFrom("h1", -1000, 10)
	checkReasons(t, "without a past", s.measure(t, method.Echo())[1], method.HydrophonesDisagree)
}

func TestTooLoudABackgroundIsLowered(t *testing.T) {
	undisturbed := shelf(60).measure(t, method.Echo())[1]
	s := shelf(60)
	s.addNoise(inBands(20, 26, 112), between(-720, -200))
	got := s.measure(t, method.Echo())[1]
	checkKept(t, got, undisturbed, seaBands)
	if !slices.Contains(got.Deviations, method.BackgroundLowered) {
		t.Errorf("got the deviations %v", got.Deviations)
	}
	if levelAt(t, s.measure(t, skipping(method.CheckBackground))[1], 4000).Status == method.OK {
		t.Error("the background does not reach the ship, so the test shows nothing")
	}
}

// Zeros in half of each frame halve its power.
func TestDropoutsAreCompensated(t *testing.T) {
	s := shelf(60)
	undisturbed := s.measure(t, method.Echo())[1]
	frames, _ := s.Frames("h1", secondsFromNoon(-100, 100))
	for i := range frames {
		frames[i].Dropout = 0.5
		frames[i].DropoutEdges = 2
		for b := range frames[i].LevelsDB {
			frames[i].LevelsDB[b] -= float32(10 * math.Log10(2))
		}
	}
	got := s.measure(t, method.Echo())[1]
	checkKept(t, got, undisturbed, seaBands-6)
	checkNear(t, "1 kHz", levelAt(t, got, 1000).Level, levelAt(t, undisturbed, 1000).Level, tolDB)
	if !slices.Contains(got.Deviations, method.Dropouts) {
		t.Errorf("got the deviations %v", got.Deviations)
	}
}
