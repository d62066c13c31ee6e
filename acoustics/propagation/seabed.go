package propagation

import (
	"math"
	"math/cmplx"
)

// Seabed is a fluid sediment, described relative to the water above it.
type Seabed struct {
	Name                       string  `json:"Name"`
	SoundSpeedRatio            float64 `json:"SoundSpeedRatio"`
	DensityRatio               float64 `json:"DensityRatio"`
	AttenuationDBPerWavelength float64 `json:"AttenuationDBPerWavelength"`
}

// Seabeds returns the named sediments, from coarse to fine (Ainslie, Principles
// of Sonar Performance Modeling, 2010, table 4.18).
func Seabeds() []Seabed {
	return []Seabed{
		{"very-coarse-sand", 1.3067, 2.401, 0.89},
		{"coarse-sand", 1.2503, 2.231, 0.87},
		{"medium-sand", 1.1978, 2.086, 0.88},
		{"fine-sand", 1.1522, 1.945, 0.89},
		{"very-fine-sand", 1.1120, 1.817, 1.05},
		{"coarse-silt", 1.0772, 1.702, 1.22},
		{"medium-silt", 1.0479, 1.601, 0.38},
		{"fine-silt", 1.0239, 1.513, 0.17},
		{"very-fine-silt", 1.0054, 1.439, 0.11},
		{"coarse-clay", 0.9923, 1.378, 0.08},
		{"medium-clay", 0.9846, 1.331, 0.09},
	}
}

// SeabedNamed returns one of [Seabeds], and whether there is one of that name.
func SeabedNamed(name string) (Seabed, bool) {
	for _, s := range Seabeds() {
		if s.Name == name {
			return s, true
		}
	}
	return Seabed{}, false
}

// CriticalAngle returns the grazing angle in radians below which the seabed
// reflects totally. It is zero for a seabed slower than the water.
func (s Seabed) CriticalAngle() float64 { return math.Acos(1 / max(s.SoundSpeedRatio, 1)) }

// refractiveIndex returns the speed of sound in the water over that in the seabed, with
// the attenuation as its imaginary part.
func (s Seabed) refractiveIndex() complex128 {
	return complex(1, s.AttenuationDBPerWavelength*math.Ln10/(40*math.Pi)) / complex(s.SoundSpeedRatio, 0)
}

// Reflection returns Rayleigh's coefficient for a plane wave exp(ikr) at a grazing angle in radians.
func (s Seabed) Reflection(grazing float64) complex128 {
	sin, cos := math.Sincos(grazing)
	index := s.refractiveIndex()
	// Each side of the boundary has a term proportional to its vertical wavenumber over its density.
	water := complex(s.DensityRatio*sin, 0)
	seabed := cmplx.Sqrt(index*index - complex(cos*cos, 0))
	return (water - seabed) / (water + seabed)
}
