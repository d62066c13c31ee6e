package method_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
)

func TestReasons(t *testing.T) {
	recordedOnly := func(fromS, toS float64) func(*scene) {
		return func(s *scene) {
			s.level = func(hydrophone string, seconds float64) float64 {
				if seconds < fromS || seconds > toS {
					return math.NaN()
				}
				return shipOver(80)(hydrophone, seconds)
			}
		}
	}
	otherVessel := func(rangeM, speedMPS float64) func(*scene) {
		return func(s *scene) { s.fixes = append(s.fixes, eastbound(2, 0, -rangeM, speedMPS)...) }
	}
	// The fixes are 10 s apart, and fix 60 is at CPA.
	deleteFixes := func(from, to int) func(*scene) {
		return func(s *scene) { s.fixes = slices.Delete(s.fixes, from, to) }
	}
	type reasons = []method.Reason
	tests := []struct {
		name   string
		change func(*scene)
		want   reasons
	}{
		{"no audio", recordedOnly(500, 900), reasons{method.NoAudio}},
		{"88 % recorded", recordedOnly(-2000, 11), reasons{method.AudioGap}},
		{"92 % recorded", recordedOnly(-2000, 12), nil},
		{"no background", recordedOnly(-280, 280), reasons{method.NoBackground}},
		{"clipping", func(s *scene) { s.clipped = true }, reasons{method.Clipping}},
		{"other vessel at 1,150 m", otherVessel(1150, 5), reasons{method.OtherVessel}},
		{"other vessel at 1,250 m", otherVessel(1250, 5), nil},
		{"other vessel at anchor", otherVessel(300, 0.1), nil},
		{"190 s without AIS", deleteFixes(50, 68), reasons{method.AISGap}},
		{"180 s without AIS", deleteFixes(50, 67), nil},
		{"track ends early", func(s *scene) { s.fixes = s.fixes[:62] }, reasons{method.TrackIncomplete}},
		{"speed change", func(s *scene) { s.fixes[61].SpeedKn -= 3.1 }, reasons{method.SpeedChange}},
		{"turn", func(s *scene) { s.fixes[61].CourseDeg += 11 }, reasons{method.Turn}},
	}
	for _, test := range tests {
		s := newScene()
		test.change(s)
		if got := s.measure(t, method.Echo()).Reasons; !slices.Equal(got, test.want) {
			t.Errorf("%s: reasons %v, want %v", test.name, got, test.want)
		}
	}
}

func TestEchoDeviations(t *testing.T) {
	// JASCO/VFPA 2023, section 3, finds a depth of 38.2 m by Lackenby's criterion
	// for a beam of 27 m and a draught of 6 m at 10 m/s.
	lackenbyShipIn := func(waterM float64) func(*scene) {
		return func(s *scene) {
			s.setDepths(waterM, waterM-1)
			s.fixes = eastbound(1, 0, 200, 10)
			for i := range s.fixes {
				s.fixes[i].Vessel.BeamM = 27
				s.fixes[i].Vessel.DraughtM = 6
			}
		}
	}
	array := func(waterM float64, hydrophones ...method.Hydrophone) func(*scene) {
		return func(s *scene) { s.setArray(waterM, hydrophones...) }
	}
	noDraught := func(s *scene) {
		for i := range s.fixes {
			s.fixes[i].Vessel.DraughtM = 0
		}
	}
	noAntenna := func(s *scene) {
		for i := range s.fixes {
			s.fixes[i].Vessel.Antenna = transit.Antenna{}
		}
	}
	oldCalibration := func(s *scene) { s.site.Hydrophones[0].Calibrated = noon.AddDate(-2, 0, -1) }
	strongWind := func(s *scene) { s.site.Environment.WindMPS = aroundNoon(8, 11) }
	deadHydrophone := func(s *scene) {
		s.site.Hydrophones = append(s.site.Hydrophones, hydrophone("dead", 0, 0, 200))
		s.level = func(hydrophone string, seconds float64) float64 {
			if hydrophone == "dead" {
				return math.NaN()
			}
			return shipOver(80)(hydrophone, seconds)
		}
	}
	at15Deg := hydrophone("a", 0, 0, 54)
	at30Deg := hydrophone("b", 0, 0, 115)
	at45Deg := hydrophone("c", 0, 0, 200)

	type deviations = []method.Deviation
	tests := []struct {
		name   string
		change func(*scene)
		want   deviations
	}{
		{"38.3 m deep", lackenbyShipIn(38.3), nil},
		{"38.1 m deep", lackenbyShipIn(38.1), deviations{method.ShallowWaterDrag}},
		{"34 m deep", lackenbyShipIn(34), deviations{method.ShallowWaterDrag, method.WaterDepth}},
		{"range of 90 m", array(250, hydrophone("h", 0, 110, 70)), deviations{method.CPATooClose}},
		{"range of 510 m", array(400, hydrophone("h", 0, -310, 390)), deviations{method.CPATooFar}},
		{"one at 14°", array(250, hydrophone("h", 0, 0, 50)), deviations{method.Angles}},
		{"15°, 30° and 45°", array(250, at15Deg, at30Deg, at45Deg), nil},
		{"15° and 45°", array(250, at15Deg, at45Deg), deviations{method.Angles}},
		{"line on the seabed", array(60, hydrophone("a", 0, 90, 59), hydrophone("b", 300, -35, 59)), nil},
		{"no draught", noDraught, deviations{method.DraughtAssumed}},
		{"no antenna", noAntenna, deviations{method.AntennaUnknown}},
		{"old calibration", oldCalibration, deviations{method.CalibrationAge}},
		{"wind", strongWind, deviations{method.Wind}},
		{"one of two is dead", deadHydrophone, deviations{method.HydrophoneMissing}},
	}
	for _, test := range tests {
		s := newScene()
		test.change(s)
		got := s.measure(t, method.Echo())
		if !slices.Equal(got.Deviations, test.want) || len(got.Reasons) > 0 {
			t.Errorf("%s: deviations %v and reasons %v, want %v and none",
				test.name, got.Deviations, got.Reasons, test.want)
		}
	}
}

func TestDeviationsDependOnTheMethod(t *testing.T) {
	s := newScene()
	s.site.Hydrophones[0].DepthM = 30
	s.site.Hydrophones[0].DriftDeg = 6
	s.site.Hydrophones[0].Calibrated = noon.AddDate(-1, 0, -1)
	s.site.Environment.WindMPS = aroundNoon(8.5, 8.5)
	wants := map[string]string{
		"iso17208-1": "[angles cable_drift calibration_age cpa_too_far hydrophone_count]",
		"kr":         "[cable_drift calibration_age hydrophone_count hydrophone_depth wind]",
	}
	for name, want := range wants {
		if got := s.measure(t, named(t, name)).Deviations; fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", name, got, want)
		}
	}
}
