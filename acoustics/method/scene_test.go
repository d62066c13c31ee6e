package method_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

const (
	tolDB = 0.002
	// builtInMethods is the number of methods at the start of method.All that were not registered.
	builtInMethods = 12

	band1kHz acoustics.Band = 20
)

var (
	noon = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	day  = transit.Interval{Start: noon, End: noon}.Widen(12 * time.Hour)
)

// scene is a station at 0° N, 0° E whose hydrophones record the levels that a test chooses,
// so that the results can be derived on paper. It implements method.Recordings.
type scene struct {
	site    method.Site
	fixes   []transit.Fix
	level   levelFunc
	clipped bool
}

// levelFunc returns the SPL, the same in every band, of the frame at a time in seconds from noon.
// It returns NaN if there is no frame.
type levelFunc func(hydrophone string, seconds float64) float64

// newScene returns the default scene. A ship passes at noon, at a range of 200 m and a speed of 8 m/s.
// One hydrophone at a depth of 150 m records 120 dB within 100 s of noon, and 80 dB at other times.
func newScene() *scene {
	sand, _ := propagation.SeabedNamed("medium-sand")
	return &scene{
		site: method.Site{
			Name:        "s",
			Water:       propagation.Water{DepthM: 250, SoundSpeedMPS: 1500, Seabed: sand},
			Hydrophones: []method.Hydrophone{hydrophone("h", 0, 0, 150)},
		},
		fixes: eastbound(1, 0, 200, 8),
		level: shipOver(80),
	}
}

// shipOver returns 120 dB within 100 s of noon, and the given background at other times.
func shipOver(backgroundDB float64) levelFunc {
	return func(_ string, seconds float64) float64 {
		if math.Abs(seconds) < 100 {
			return 120
		}
		return backgroundDB
	}
}

// position returns a place near the station, where a degree is 110,574.28 m of latitude
// and 111,319.49 m of longitude.
func position(eastM, northM float64) transit.Position {
	return transit.Position{Latitude: northM / 110574.28, Longitude: eastM / 111319.49}
}

func hydrophone(id string, eastM, northM, depthM float64) method.Hydrophone {
	return method.Hydrophone{ID: id, Position: position(eastM, northM), DepthM: depthM, Deployed: day}
}

// eastbound returns a fix every 10 s for 10 minutes on each side of a CPA at cpaS seconds from noon.
// The ship is a tanker of 100 m, with its antenna at the reference point.
func eastbound(mmsi uint32, cpaS, northM, speedMPS float64) []transit.Fix {
	tanker := transit.Vessel{
		Type:     80,
		LengthM:  100,
		BeamM:    16,
		DraughtM: 10,
		Antenna:  transit.Antenna{BowM: 75, SternM: 25, PortM: 8, StarboardM: 8},
	}
	var fixes []transit.Fix
	for seconds := -600.0; seconds <= 600; seconds += 10 {
		fixes = append(fixes, transit.Fix{
			MMSI:       mmsi,
			Time:       noon.Add(transit.Seconds(cpaS + seconds)),
			Position:   position(speedMPS*seconds, northM),
			SpeedKn:    speedMPS / transit.Knot,
			CourseDeg:  90,
			HeadingDeg: 90,
			Vessel:     tanker,
		})
	}
	return fixes
}

// secondsFromNoon returns the interval between two times in seconds from noon.
func secondsFromNoon(from, to float64) transit.Interval {
	return transit.Interval{Start: noon.Add(transit.Seconds(from)), End: noon.Add(transit.Seconds(to))}
}

// aroundNoon returns a series that goes from first to last in the hour around noon.
func aroundNoon(first, last float64) method.Series {
	return method.Series{
		{Time: noon.Add(-30 * time.Minute), Value: first},
		{Time: noon.Add(30 * time.Minute), Value: last},
	}
}

// setDepths sets the depth of the water and of the first hydrophone.
func (s *scene) setDepths(waterM, hydrophoneM float64) {
	s.site.Water.DepthM = waterM
	s.site.Hydrophones[0].DepthM = hydrophoneM
}

// setArray sets the depth of the water and replaces the hydrophones.
func (s *scene) setArray(waterM float64, hydrophones ...method.Hydrophone) {
	s.site.Water.DepthM = waterM
	s.site.Hydrophones = hydrophones
}

func (s *scene) Frames(hydrophone string, during transit.Interval) ([]spectrum.Frame, error) {
	var frames []spectrum.Frame
	for at := during.Start.Truncate(spectrum.FrameStep); at.Before(during.End); at = at.Add(spectrum.FrameStep) {
		level := s.level(hydrophone, at.Sub(noon).Seconds())
		if !during.Contains(at) || math.IsNaN(level) {
			continue
		}
		frame := spectrum.Frame{Centre: at, Clipped: s.clipped}
		for b := range frame.LevelsDB {
			frame.LevelsDB[b] = float32(level)
		}
		frames = append(frames, frame)
	}
	return frames, nil
}

// measure measures the only pass of ship 1. No ship could make the scene's sound, so it is not screened.
func (s *scene) measure(t *testing.T, m method.Method) *method.Measurement {
	t.Helper()
	m.SkipChecks = []method.Check{method.AllChecks}
	passes := m.Passes(&s.site, transit.Clean(slices.Clone(s.fixes)), day)
	passes = slices.DeleteFunc(passes, func(p *method.Pass) bool { return p.MMSI != 1 })
	if len(passes) != 1 {
		t.Fatalf("found %d passes of the ship, want 1", len(passes))
	}
	result, err := m.Measure(passes[0], s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// named returns a built-in method, after checking that it is valid.
func named(t *testing.T, name string) method.Method {
	t.Helper()
	m, ok := method.Named(name)
	if !ok {
		t.Fatalf("there is no method %s", name)
	}
	if err := m.Validate(); err != nil {
		t.Fatalf("method %s: %v", name, err)
	}
	return m
}

// levelAt returns the level of the band with the nominal frequency hz.
func levelAt(t *testing.T, result *method.Measurement, hz float64) method.BandLevel {
	t.Helper()
	for _, level := range result.Levels {
		if level.Band.NominalHz() == hz {
			return level
		}
	}
	t.Fatalf("no level at %v Hz", hz)
	return method.BandLevel{}
}

// checkNear checks that got is within tol of want. NaN fails the check.
func checkNear[T float64 | acoustics.Level](t *testing.T, what string, got, want, tol T) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= float64(tol)) {
		t.Errorf("%s: got %.4f, want %.4f ± %v", what, got, want, tol)
	}
}
