package simulator

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// Ship is one straight leg of a vessel at constant speed. Several may share an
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
	// Leg is how long before and after CPA the ship sounds and reports.
	// Its sound fades in over the first two seconds and out over the last two.
	Leg time.Duration
	// SourceLevel holds monopole band levels re 1 µPa m. An unknown level is silence.
	SourceLevel acoustics.Spectrum
}

// SourceDepthM returns the depth of the source.
func (s *Ship) SourceDepthM() float64 { return 0.7 * s.DraughtM }

// axes returns the unit vectors ahead and to starboard, with X east and Y north.
func (s *Ship) axes() (ahead, starboard r2.Vec) {
	sin, cos := math.Sincos(s.CourseDeg * degree)
	return r2.Vec{X: sin, Y: cos}, r2.Vec{X: cos, Y: -sin}
}

// antenna returns where the antenna is at a time, in metres from the origin.
func (s *Ship) antenna(at time.Time) r2.Vec {
	ahead, starboard := s.axes()
	aheadM := s.SpeedKn*transit.Knot*at.Sub(s.CPA).Seconds() + s.AntennaSternM - s.LengthM/4
	starboardM := s.AntennaPortM - s.BeamM/2 - s.AbeamM
	return r2.Add(r2.Scale(aheadM, ahead), r2.Scale(starboardM, starboard))
}

// loudness returns the share of its full amplitude that the source has at a time since CPA.
func (s *Ship) loudness(sinceCPAS float64) float64 {
	const fadeS = 2
	x := min(max((s.Leg.Seconds()-math.Abs(sinceCPAS))/fadeS, 0), 1)
	return x * x * (3 - 2*x)
}
