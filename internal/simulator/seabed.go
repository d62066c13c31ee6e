package simulator

import (
	"math"
	"math/cmplx"
)

// Seabed is a fluid half-space.
type Seabed struct {
	// Name is what the station file calls it. The sound depends on the numbers alone.
	Name string
	// SpeedRatio and DensityRatio are relative to the water.
	SpeedRatio, DensityRatio   float64
	AttenuationDBPerWavelength float64
}

// MediumSand returns a seabed of medium sand (Ainslie 2010, table 4.18).
func MediumSand() Seabed {
	return Seabed{Name: "medium-sand", SpeedRatio: 1.1978, DensityRatio: 2.086, AttenuationDBPerWavelength: 0.88}
}

// reflection returns Rayleigh's coefficient for a plane wave that varies as
// exp(−iωt) and meets the seabed at a grazing angle with the given sine.
func (b Seabed) reflection(sin float64) complex128 {
	// Wavenumbers are relative to the real part of the seabed's.
	k := complex(1, b.AttenuationDBPerWavelength*math.Ln10/(40*math.Pi))
	// The vertical wavenumber over the density, on each side of the boundary.
	above := complex(b.SpeedRatio*b.DensityRatio*sin, 0)
	below := cmplx.Sqrt(k*k - complex(b.SpeedRatio*b.SpeedRatio*(1-sin*sin), 0))
	return (above - below) / (above + below)
}

// reflectance returns the fraction of the power that is reflected.
func (b Seabed) reflectance(sin float64) float64 {
	r := b.reflection(sin)
	return real(r)*real(r) + imag(r)*imag(r)
}
