// Package propagation computes the loss of sound between a ship and a hydrophone.
//
// The models range from the closed formulas of ISO 17208-2 and JASCO/VFPA 2023 to
// wavenumber integration. They are written here because no Go library has them.
package propagation

import (
	"cmp"
	"errors"
	"math"
	"slices"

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
	// SoundSpeedMPS is the speed of sound near the surface.
	SoundSpeedMPS float64 `json:"SoundSpeedMPS"`
	// Seabed is the sediment at the top. The Strata under it and the sound-speed
	// Profile are in order of depth, and only [Wavenumber] uses them.
	Seabed  Seabed     `json:"Seabed"`
	Strata  []Stratum  `json:"Strata,omitempty"`
	Profile []Sounding `json:"Profile,omitempty"`
	// Chemistry is zero if it is not known.
	Chemistry Chemistry `json:"Chemistry,omitzero"`
	// WindMPS is the wind speed during a pass.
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

// ErrNoLoss means that a path or a band is outside the range of a model. The band then has no level.
var ErrNoLoss = errors.New("the propagation model has no loss")

// Wavenumber returns 2πf/c in rad/m at the centre of band b.
func (w Water) Wavenumber(b acoustics.Band) float64 {
	return 2 * math.Pi * b.CentreHz() / w.SoundSpeedMPS
}

// speedAt interpolates the sound-speed profile. Beyond either end it returns the speed at that end.
func (w *Water) speedAt(depthM float64) float64 {
	if len(w.Profile) == 0 {
		return w.SoundSpeedMPS
	}
	i, _ := slices.BinarySearchFunc(w.Profile, depthM, func(s Sounding, depthM float64) int {
		return cmp.Compare(s.DepthM, depthM)
	})
	switch i {
	case 0:
		return w.Profile[0].SpeedMPS
	case len(w.Profile):
		return w.Profile[i-1].SpeedMPS
	}
	above, below := w.Profile[i-1], w.Profile[i]
	return above.SpeedMPS + (below.SpeedMPS-above.SpeedMPS)*(depthM-above.DepthM)/(below.DepthM-above.DepthM)
}

// Path is the geometry between a ship and a hydrophone.
type Path struct {
	// RangeM is horizontal.
	RangeM                       float64
	SourceDepthM, ReceiverDepthM float64
	// SweepM, if set, holds the ranges at evenly spaced times through a data window.
	// RangeM is then the range at the middle of the window.
	SweepM []float64
	// Hydrophone is the receiver's ID.
	Hydrophone string
}

// SlantRangeM returns the distance to the hydrophone from the sea surface above the source.
func (p Path) SlantRangeM() float64 { return math.Hypot(p.RangeM, p.ReceiverDepthM) }

// Depression returns the angle of the slant range below the horizontal, in radians.
func (p Path) Depression() float64 { return math.Atan2(p.ReceiverDepthM, p.RangeM) }
