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

// modelClass holds the model's parameters for a class of ship.
type modelClass struct {
	speedKn float64 // the reference speed, Vc
	damping float64 // D
	// lowDamping is the D of the low-frequency peak, which only the cargo classes have.
	lowDamping float64
}

var modelClasses = map[transit.Class]modelClass{
	transit.Bulker:         {speedKn: 13.9, damping: 3, lowDamping: 0.8},
	transit.Container:      {speedKn: 18, damping: 3, lowDamping: 0.8},
	transit.VehicleCarrier: {speedKn: 15.8, damping: 3, lowDamping: 1},
	transit.Tanker:         {speedKn: 12.4, damping: 3, lowDamping: 1},
	transit.Cruise:         {speedKn: 17.1, damping: 4},
	transit.Passenger:      {speedKn: 9.7, damping: 3},
	transit.Fishing:        {speedKn: 6.4, damping: 3},
	transit.Tug:            {speedKn: 3.7, damping: 3},
	transit.Naval:          {speedKn: 11.1, damping: 3},
	transit.Recreational:   {speedKn: 10.6, damping: 3},
	transit.Government:     {speedKn: 8, damping: 3},
	transit.Dredger:        {speedKn: 9.5, damping: 3},
	transit.Other:          {speedKn: 7.4, damping: 3},
}

// densityDB returns the source spectral density level at the centre of a band,
// for a ship of the reference speed and length.
func (c modelClass) densityDB(b acoustics.Band) float64 {
	hz := b.CentreHz()
	if c.lowDamping > 0 && b.NominalHz() < 100 {
		peakHz := 600 / c.speedKn
		resonance := math.Hypot(1-hz*hz/(peakHz*peakHz), c.lowDamping)
		return 208 + 10*math.Log10(hz) - 20*math.Log10(peakHz*peakHz*resonance)
	}
	peakHz := 480 / c.speedKn
	resonance := math.Hypot(1-hz/peakHz, c.damping)
	return 191 - 20*math.Log10(peakHz*resonance)
}

// ReferenceSpeedKn returns a class's reference speed in JOMOPANS-ECHO, or NaN if the model lacks the class.
func ReferenceSpeedKn(class transit.Class) float64 {
	if parameters, ok := modelClasses[class]; ok {
		return parameters.speedKn
	}
	return nan
}

// Predict returns JOMOPANS-ECHO's band source levels, for a source 6 m deep.
// They are unknown unless the model has the class, and speed and length are positive.
func Predict(class transit.Class, speedKn, lengthM float64) Spectrum {
	const relativeBandwidth = 0.231 // the width of a band over its centre frequency
	levels := Unrecorded()
	parameters, ok := modelClasses[class]
	if !ok || !(speedKn > 0 && lengthM > 0) {
		return levels
	}
	scalingDB := modelDBPerDecade*math.Log10(speedKn/parameters.speedKn) + 20*math.Log10(lengthM/modelLengthM)
	for b := range acoustics.Bands {
		db := parameters.densityDB(b) + scalingDB + 10*math.Log10(relativeBandwidth*b.CentreHz())
		levels[b] = Between(db, db)
	}
	return levels
}

// AtModelDepth converts source levels for a source at depthM to those of a source at
// JOMOPANS-ECHO's 6 m that has the same radiated noise levels (ISO 17208-2, formula 3).
func (s *Spectrum) AtModelDepth(depthM, soundSpeedMPS float64) Spectrum {
	water := propagation.Water{SoundSpeedMPS: soundSpeedMPS}
	var converted Spectrum
	for b := range acoustics.Bands {
		k := water.Wavenumber(b)
		change := propagation.SurfaceCorrection(k*modelDepthM) - propagation.SurfaceCorrection(k*depthM)
		converted[b] = s[b].Plus(float64(change))
	}
	return converted
}
