package fleet

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

// The constants of JOMOPANS-ECHO (MacGillivray and de Jong, J. Mar. Sci. Eng. 9, 369, 2021).
const (
	modelDepthM      = 6
	modelLengthM     = 91.44
	modelDBPerDecade = 60
)

// modelClasses holds Vc and D, and for the cargo classes the D of the low-frequency peak.
var modelClasses = map[transit.Class]struct{ speedKn, damping, lowDamping float64 }{
	transit.Bulker: {13.9, 3, 0.8}, transit.Container: {18, 3, 0.8}, transit.VehicleCarrier: {15.8, 3, 1}, transit.Tanker: {12.4, 3, 1},
	transit.Cruise: {17.1, 4, 0}, transit.Passenger: {9.7, 3, 0}, transit.Fishing: {6.4, 3, 0}, transit.Tug: {3.7, 3, 0},
	transit.Naval: {11.1, 3, 0}, transit.Recreational: {10.6, 3, 0}, transit.Government: {8, 3, 0}, transit.Dredger: {9.5, 3, 0},
	transit.Other: {7.4, 3, 0},
}

// ReferenceSpeedKn returns a class's reference speed in JOMOPANS-ECHO, or NaN if the model lacks the class.
func ReferenceSpeedKn(class transit.Class) float64 {
	if c, ok := modelClasses[class]; ok {
		return c.speedKn
	}
	return nan
}

// Predict returns JOMOPANS-ECHO's band source levels, for a source 6 m deep.
// They are unknown unless the class is the model's, and speed and length are positive.
func Predict(class transit.Class, speedKn, lengthM float64) Spectrum {
	s := Unrecorded()
	c, ok := modelClasses[class]
	if !ok || !(speedKn > 0 && lengthM > 0) {
		return s
	}
	scale := modelDBPerDecade*math.Log10(speedKn/c.speedKn) + 20*math.Log10(lengthM/modelLengthM)
	for b := range acoustics.Bands {
		f, peak := b.CentreHz(), 480/c.speedKn
		density := 191 - 20*math.Log10(peak*math.Hypot(1-f/peak, c.damping))
		if peak = 600 / c.speedKn; c.lowDamping > 0 && b.NominalHz() < 100 {
			density = 208 + 10*math.Log10(f) - 20*math.Log10(peak*peak*math.Hypot(1-f*f/(peak*peak), c.lowDamping))
		}
		db := density + scale + 10*math.Log10(0.231*f)
		s[b] = Between(db, db)
	}
	return s
}

// AtModelDepth returns the source levels that give, from JOMOPANS-ECHO's 6 m,
// the radiated noise that s gives from depthM (ISO 17208-2, formula 3).
func (s *Spectrum) AtModelDepth(depthM, soundSpeedMPS float64) (moved Spectrum) {
	water := propagation.Water{SoundSpeedMPS: soundSpeedMPS}
	for b := range acoustics.Bands {
		k := water.Wavenumber(b)
		moved[b] = s[b].Plus(float64(propagation.SurfaceCorrection(k*modelDepthM) - propagation.SurfaceCorrection(k*depthM)))
	}
	return moved
}
