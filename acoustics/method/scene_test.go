package method_test

import (
	"math"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

var (
	noon = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	day  = transit.Interval{Start: noon, End: noon}.Widen(12 * time.Hour)
)

// scene is a station at 0°, 0° whose hydrophones hear levels that a test
// dictates, so that results can be worked out by hand. By default one
// hydrophone at 150 m hears 120 dB from a ship that passes at 200 m and 8 m/s
// at noon, and 80 dB when it is over 100 s away.
type scene struct {
	site  method.Site
	fixes []transit.Fix
	// level gives every band of the frame at some seconds from noon; NaN for no frame.
	level   func(hydrophone string, seconds float64) float64
	clipped bool
}

// position returns the place x metres east and y north of the station.
func position(x, y float64) transit.Position {
	return transit.Position{Latitude: y / 110574.28, Longitude: x / 111319.49}
}

func hydrophone(id string, x, y, depthM float64) method.Hydrophone {
	return method.Hydrophone{ID: id, Position: position(x, y), DepthM: depthM, Deployed: day}
}

// eastbound is a ship of 100 m with its antenna at the reference point.
func eastbound(mmsi uint32, cpaS, northM, speedMPS float64) (fixes []transit.Fix) {
	for s := -600.0; s <= 600; s += 10 {
		fixes = append(fixes, transit.Fix{
			MMSI: mmsi, Time: noon.Add(transit.Seconds(cpaS + s)), Position: position(speedMPS*s, northM),
			SpeedKn: speedMPS / transit.Knot, CourseDeg: 90, HeadingDeg: 90,
			Vessel: transit.Vessel{Type: 80, LengthM: 100, BeamM: 16, DraughtM: 10, Antenna: transit.Antenna{BowM: 75, SternM: 25, PortM: 8, StarboardM: 8}},
		})
	}
	return fixes
}

func steady(background float64) func(string, float64) float64 {
	return func(_ string, seconds float64) float64 {
		if math.Abs(seconds) < 100 {
			return 120
		}
		return background
	}
}

func newScene() *scene {
	sand, _ := propagation.SeabedNamed("medium-sand")
	return &scene{
		site: method.Site{
			Name:        "s",
			Water:       propagation.Water{DepthM: 250, SoundSpeedMPS: 1500, Seabed: sand},
			Hydrophones: []method.Hydrophone{hydrophone("h", 0, 0, 150)},
		},
		fixes: eastbound(1, 0, 200, 8),
		level: steady(80),
	}
}

func (s *scene) Frames(hydrophone string, during transit.Interval) (frames []spectrum.Frame, _ error) {
	for at := during.Start.Truncate(spectrum.FrameStep); at.Before(during.End); at = at.Add(spectrum.FrameStep) {
		if l := s.level(hydrophone, at.Sub(noon).Seconds()); during.Contains(at) && !math.IsNaN(l) {
			f := spectrum.Frame{Centre: at, Clipped: s.clipped}
			for b := range f.LevelsDB {
				f.LevelsDB[b] = float32(l)
			}
			frames = append(frames, f)
		}
	}
	return frames, nil
}

// measure measures the one pass of ship 1.
func (s *scene) measure(t *testing.T, m method.Method) *method.Measurement {
	t.Helper()
	var mine []*method.Pass
	for _, p := range m.Passes(&s.site, transit.Clean(append([]transit.Fix(nil), s.fixes...)), day) {
		if p.MMSI == 1 {
			mine = append(mine, p)
		}
	}
	if len(mine) != 1 {
		t.Fatalf("found %d passes of the ship, want 1", len(mine))
	}
	result, err := m.Measure(mine[0], s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func levelAt(t *testing.T, m *method.Measurement, hz float64) method.BandLevel {
	t.Helper()
	for _, l := range m.Levels {
		if l.Band.NominalHz() == hz {
			return l
		}
	}
	t.Fatalf("no level at %v Hz", hz)
	return method.BandLevel{}
}

func near[T float64 | acoustics.Level](t *testing.T, what string, got, want, tol T) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= float64(tol)) {
		t.Errorf("%s: got %.4f, want %.4f ± %v", what, got, want, tol)
	}
}
