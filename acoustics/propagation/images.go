package propagation

import (
	"math"
	"math/cmplx"

	"github.com/passby/passby/acoustics"
)

// Images is the coherent sum of the eigenrays in water of one sound speed, over
// the top layer of the seabed. It reflects them as plane waves, which is inexact
// where the water is only a few wavelengths deep.
type Images struct {
	// DepthSpread is the standard deviation of the source's depth, as a fraction of that depth.
	DepthSpread float64
	// Rough makes wind waves scatter the reflections from the surface.
	Rough bool
}

// Loss returns the loss of the mean power over the band and over the path's sweep.
func (m Images) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	var waveHeightM float64
	if m.Rough {
		// The root-mean-square height of Pierson and Moskowitz's fully developed sea.
		waveHeightM = 0.00533 * w.WindMPS * w.WindMPS
	}
	var rays []ray
	return meanLoss(p, m.DepthSpread, func(rangeM, sourceM float64) (float64, error) {
		rays = appendEigenrays(rays[:0], w, rangeM, sourceM, p.ReceiverDepthM)
		return bandPower(rays, w.Wavenumber(b), waveHeightM), nil
	})
}

// ray is the path from one image of the source.
type ray struct {
	lengthM, sinGrazing float64
	surfaceBounces      int
	amplitude           complex128
	// lower and upper are the ray's coherent pressure at the edges of a band. bandPower sets them.
	lower, upper complex128
}

// newRay returns the ray that travels rangeM horizontally and verticalM vertically, with the given reflections.
func newRay(seabed Seabed, rangeM, verticalM float64, seabedBounces, surfaceBounces int) ray {
	lengthM := math.Hypot(rangeM, verticalM)
	sinGrazing := math.Abs(verticalM) / lengthM
	// Each reflection from the surface inverts the pressure.
	amplitude := complex(alternatingSign(surfaceBounces)/lengthM, 0)
	if seabedBounces > 0 {
		reflection := seabed.Reflection(math.Asin(sinGrazing))
		for range seabedBounces {
			amplitude *= reflection
		}
	}
	return ray{lengthM: lengthM, sinGrazing: sinGrazing, surfaceBounces: surfaceBounces, amplitude: amplitude}
}

// alternatingSign returns (−1)ⁿ.
func alternatingSign(n int) float64 {
	if n%2 == 0 {
		return 1
	}
	return -1
}

// appendEigenrays appends the rays in order of their number of seabed bounces, until they are negligible.
func appendEigenrays(rays []ray, w Water, rangeM, sourceM, receiverM float64) []ray {
	const (
		minRelativeAmplitude = 2e-3
		maxSeabedBounces     = 60
	)
	// Rays come in pairs. One leaves the source downward, and one upward, with one more surface bounce.
	addPair := func(verticalM float64, seabedBounces, surfaceBounces int) {
		rays = append(rays,
			newRay(w.Seabed, rangeM, verticalM-sourceM, seabedBounces, surfaceBounces),
			newRay(w.Seabed, rangeM, verticalM+sourceM, seabedBounces, surfaceBounces+1),
		)
	}
	for n := 0; n <= maxSeabedBounces; n++ {
		first := len(rays)
		roundTripsM := 2 * float64(n) * w.DepthM
		if n > 0 {
			addPair(roundTripsM-receiverM, n, n-1) // these arrive from below
		}
		addPair(roundTripsM+receiverM, n, n) // these arrive from above

		var strongest float64
		for _, r := range rays[first:] {
			strongest = max(strongest, cmplx.Abs(r.amplitude))
		}
		if !(strongest > minRelativeAmplitude*cmplx.Abs(rays[0].amplitude)) {
			break
		}
	}
	return rays
}

// bandPower returns the mean squared magnitude of the sum of the rays, over the
// band whose centre has the wavenumber k. A rough surface keeps a ray's power, but
// reduces its coherence with the others by Rayleigh's exp(−2 (kh sin θ)²) for each bounce.
func bandPower(rays []ray, k, waveHeightM float64) float64 {
	const minPhaseChange = 1e-6
	lowerK := k * (bandMidpoint - bandHalfWidth)
	upperK := k * (bandMidpoint + bandHalfWidth)
	var power float64
	for i := range rays {
		a := &rays[i]
		roughness := k * waveHeightM * a.sinGrazing
		coherent := a.amplitude * complex(math.Exp(-2*roughness*roughness*float64(a.surfaceBounces)), 0)
		a.lower = coherent * cmplx.Rect(1, lowerK*a.lengthM)
		a.upper = coherent * cmplx.Rect(1, upperK*a.lengthM)
		power += real(a.amplitude * cmplx.Conj(a.amplitude))

		// The cross term of two rays has an exact integral. If their phase difference
		// hardly changes over the band, that is 0/0, and the trapezium rule is used.
		for j := range i {
			b := &rays[j]
			atLower := a.lower * cmplx.Conj(b.lower)
			atUpper := a.upper * cmplx.Conj(b.upper)
			phaseChange := (upperK - lowerK) * (a.lengthM - b.lengthM)
			if math.Abs(phaseChange) > minPhaseChange {
				power += 2 * imag(atUpper-atLower) / phaseChange
			} else {
				power += real(atUpper + atLower)
			}
		}
	}
	return power
}
