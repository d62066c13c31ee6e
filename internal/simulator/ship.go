package simulator

import (
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Ship is one straight leg of a vessel at constant speed. Several legs may share an
// MMSI. Its source is on the centreline, a quarter length forward of the stern,
// at 0.7 times the draught.
type Ship struct {
	MMSI uint32
	Name string
	// Type is the AIS ship type.
	Type                     int
	LengthM, BeamM, DraughtM float64
	// AntennaSternM and AntennaPortM are the distances from the position antenna
	// to the stern and to the port side, which AIS calls B and C.
	AntennaSternM, AntennaPortM float64
	// CPA is when the source is nearest to the scene's origin, which then lies
	// AbeamM to starboard, or to port if that is negative.
	CPA                time.Time
	AbeamM             float64
	CourseDeg, SpeedKn float64
	// Leg is how long before and after CPA the ship makes noise and sends AIS reports.
	// Its sound fades in over the first two seconds and out over the last two.
	Leg time.Duration
	// SourceLevel holds monopole band levels re 1 µPa m. An unknown level is silence.
	SourceLevel acoustics.Spectrum
	// NoAIS is set if the ship sends no reports. AISDelay is how late its reports are stamped.
	NoAIS    bool
	AISDelay time.Duration
}

// SourceDepthM returns the depth of the source.
func (s *Ship) SourceDepthM() float64 { return 0.7 * s.DraughtM }

// validate returns an error if the ship cannot be simulated in the given water.
func (s *Ship) validate(w *Water) error {
	switch {
	case !(s.DraughtM > 0 && s.DraughtM < w.DepthM):
		return fmt.Errorf("ship %d cannot float with a draught of %g m", s.MMSI, s.DraughtM)
	case !(s.SpeedKn >= 0 && s.SpeedKn*transit.Knot < w.SoundSpeedMPS):
		return fmt.Errorf("ship %d cannot make %g kn", s.MMSI, s.SpeedKn)
	case s.Leg <= 0:
		return fmt.Errorf("the leg of ship %d must be positive", s.MMSI)
	}
	return nil
}

// axes returns the unit vectors ahead and to starboard, with X east and Y north.
func (s *Ship) axes() (ahead, starboard r2.Vec) {
	sin, cos := math.Sincos(s.CourseDeg * degree)
	return r2.Vec{X: sin, Y: cos}, r2.Vec{X: cos, Y: -sin}
}

// antennaAt returns where the antenna is at a time, in metres from the origin.
func (s *Ship) antennaAt(at time.Time) r2.Vec {
	ahead, starboard := s.axes()
	aheadM := s.SpeedKn*transit.Knot*at.Sub(s.CPA).Seconds() + s.AntennaSternM - s.LengthM/4
	starboardM := s.AntennaPortM - s.BeamM/2 - s.AbeamM
	return r2.Add(r2.Scale(aheadM, ahead), r2.Scale(starboardM, starboard))
}

// envelope returns the source's amplitude at a time since CPA, as a fraction of its full amplitude.
func (s *Ship) envelope(sinceCPAS float64) float64 {
	const fadeS = 2
	fromEndS := s.Leg.Seconds() - math.Abs(sinceCPAS)
	x := min(max(fromEndS/fadeS, 0), 1)
	return x * x * (3 - 2*x) // a smooth step from 0 to 1
}
