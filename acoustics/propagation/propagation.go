// Package propagation computes the loss of sound between a ship and a hydrophone.
package propagation

import (
	"math"

	"github.com/passby/passby/acoustics"
)

// Model computes propagation loss.
type Model interface {
	// Loss returns what must be added to the sound pressure level of band b,
	// received over path p, to give the level of the source. It leaves out
	// absorption in the water.
	Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error)
}

// Water is the sea at a site, which is taken to be of one depth throughout.
type Water struct {
	DepthM float64
	// SoundSpeedMPS holds near the surface.
	SoundSpeedMPS float64
	Seabed        Seabed
}

// Wavenumber returns 2πf/c in rad/m at the centre of band b.
func (w Water) Wavenumber(b acoustics.Band) float64 {
	return 2 * math.Pi * b.CentreHz() / w.SoundSpeedMPS
}

// Path is the way from a ship to a hydrophone.
type Path struct {
	// RangeM is horizontal.
	RangeM                       float64
	SourceDepthM, ReceiverDepthM float64
}

// SlantRangeM returns the distance to the hydrophone from the sea surface above the source.
func (p Path) SlantRangeM() float64 { return math.Hypot(p.RangeM, p.ReceiverDepthM) }

// Depression returns the angle of the slant range below the horizontal, in radians.
func (p Path) Depression() float64 { return math.Atan2(p.ReceiverDepthM, p.RangeM) }

// AinslieAbsorption returns the absorption in dB/m of sea water at 10 °C and
// salinity 35 (JASCO/VFPA 2023, equation 10).
func AinslieAbsorption(hz float64) float64 {
	f := hz / 1000
	return 0.0485 * f * f / (76.5*76.5 + f*f)
}
