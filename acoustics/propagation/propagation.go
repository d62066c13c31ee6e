// Package propagation computes the loss of sound between a ship and a hydrophone.
package propagation

import (
	"errors"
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
	DepthM float64 `json:"DepthM"`
	// SoundSpeedMPS holds near the surface.
	SoundSpeedMPS float64 `json:"SoundSpeedMPS"`
	// Seabed is the sediment at the top. Only [Wavenumber] knows of the Strata
	// under it, and of the Profile, both in order of depth.
	Seabed  Seabed     `json:"Seabed"`
	Strata  []Stratum  `json:"Strata,omitempty"`
	Profile []Sounding `json:"Profile,omitempty"`
	// Chemistry is zero if it is not known.
	Chemistry Chemistry `json:"Chemistry,omitzero"`
	// WindMPS is that during a pass.
	WindMPS float64 `json:"WindMPS,omitempty"`
}

// Stratum is a sediment that begins at some depth below the seabed, and reaches to the next.
type Stratum struct {
	DepthM float64 `json:"DepthM"`
	Seabed
}

// Sounding is the speed of sound at a depth.
type Sounding struct {
	DepthM   float64 `json:"DepthM"`
	SpeedMPS float64 `json:"SpeedMPS"`
}

// ErrNoLoss is the error of a model that does not reach to a path or a band. That band then has no level.
var ErrNoLoss = errors.New("the propagation model has no loss")

// Wavenumber returns 2πf/c in rad/m at the centre of band b.
func (w Water) Wavenumber(b acoustics.Band) float64 {
	return 2 * math.Pi * b.CentreHz() / w.SoundSpeedMPS
}

// Path is the way from a ship to a hydrophone.
type Path struct {
	// RangeM is horizontal.
	RangeM                       float64
	SourceDepthM, ReceiverDepthM float64
	// SweepM, if set, holds the ranges at even times through a window, of which RangeM is that of the middle.
	SweepM []float64
	// Hydrophone is the receiver's ID.
	Hydrophone string
}

// SlantRangeM returns the distance to the hydrophone from the sea surface above the source.
func (p Path) SlantRangeM() float64 { return math.Hypot(p.RangeM, p.ReceiverDepthM) }

// Depression returns the angle of the slant range below the horizontal, in radians.
func (p Path) Depression() float64 { return math.Atan2(p.ReceiverDepthM, p.RangeM) }
