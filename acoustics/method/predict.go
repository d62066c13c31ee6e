package method

import (
	"math"
	"math/cmplx"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

// This file predicts what the hydrophones should receive, for screening and the uncertainty budget.
// No level is computed from it.

const (
	// JOMOPANS-ECHO's levels hold for a source at this depth.
	modelSourceDepthM = 6
	// Its power grows with the sixth power of the speed. That holds for
	// a cavitating propeller. At low speeds, machinery sets a floor.
	speedExponent = 6
	minSpeedKn    = 4
)

// powers holds a power for each band.
type powers = [acoustics.Bands]float64

// predictSource returns the source power that JOMOPANS-ECHO predicts for a vessel at a speed.
func predictSource(vessel transit.Vessel, speedKn float64) (source powers) {
	class := vessel.ClassAt(speedKn)
	if math.IsNaN(fleet.ReferenceSpeedKn(class)) {
		class = transit.Other
	}
	lengthM := class.Typical(vessel.LengthM).LengthM
	for b, reading := range fleet.Predict(class, max(speedKn, minSpeedKn), lengthM) {
		source[b] = float64(acoustics.Level(reading.HighDB).Power())
	}
	return source
}

var absorptionDBPerM = func() (absorption [acoustics.Bands]float64) {
	for b := range acoustics.Bands {
		absorption[b] = propagation.AinslieAbsorption(b.CentreHz())
	}
	return absorption
}()

// predictedLoss returns the loss by one of the formulas, which cannot fail, with absorption.
func predictedLoss(
	formula propagation.Model, w propagation.Water, p propagation.Path, b acoustics.Band,
) acoustics.Level {
	loss, _ := formula.Loss(w, p, b)
	return loss + acoustics.Level(absorptionDBPerM[b]*p.SlantRangeM())
}

// gain returns the power that is received over a path from a source of unit power.
func gain(formula propagation.Model, w propagation.Water, p propagation.Path, b acoustics.Band) float64 {
	return float64((-predictedLoss(formula, w, p, b)).Power())
}

// interferingGain is the gain by the SSCI model, but with the interference of Lloyd's mirror in the direct path.
func interferingGain(w propagation.Water, p propagation.Path, b acoustics.Band) float64 {
	const minSeabedFraction = 0.05 // no null is deeper than this
	smooth := gain(propagation.SmoothedImages{}, w, p, b)
	bySeabed := max(smooth-gain(propagation.FormulaA9, w, p, b), minSeabedFraction*smooth)
	return gain(propagation.FormulaA7, w, p, b) + bySeabed
}

// trappedLeft returns the fraction of the trapped sound that repeated reflections from the seabed have left
// at a range. The SCA formula ignores that loss, which is small at a pass's range but not at a distant vessel's.
// If each reflection at the angle θ keeps exp(−2ηθ) of the power, the fraction is √π erf(x)/(2x), with x = ψ√(ηr/H).
func trappedLeft(w propagation.Water, rangeM float64) float64 {
	critical := w.Seabed.CriticalAngle()
	eta := -math.Log(cmplx.Abs(w.Seabed.Reflection(critical/2))) / (critical / 2)
	x := critical * math.Sqrt(eta*rangeM/w.DepthM)
	if !(x > 0) { // nothing is trapped, or nothing is lost
		return 1
	}
	return math.SqrtPi * math.Erf(x) / (2 * x)
}

// gains returns the gain of every band, from a source at a range and at the depth of the prediction.
func (v *View) gains(formula propagation.Model, water propagation.Water, rangeM float64) (gains powers) {
	path := propagation.Path{RangeM: rangeM, SourceDepthM: modelSourceDepthM, ReceiverDepthM: v.Hydrophone.DepthM}
	for b := range acoustics.Bands {
		gains[b] = gain(formula, water, path, b)
	}
	return gains
}

// received returns the power that is predicted from the ship at a time.
func (p *Pass) received(v *View, formula propagation.Model, at time.Time) powers {
	received := v.gains(formula, p.Water, p.rangeM(v.point, at))
	floats.Mul(received[:], p.source[:])
	return received
}
