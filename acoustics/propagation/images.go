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
	// DepthSpread is the standard deviation of the source's depth, as a share of it.
	DepthSpread float64
	// Rough lets the waves that the wind raises scatter the surface's reflections.
	Rough bool
}

// Loss is that of the mean power over the band and over the path's sweep.
func (m Images) Loss(w Water, p Path, b acoustics.Band) (acoustics.Level, error) {
	var heightM float64
	if m.Rough {
		heightM = 0.00533 * w.WindMPS * w.WindMPS // the root mean square in Pierson and Moskowitz's sea
	}
	var rays []ray
	return meanLoss(p, m.DepthSpread, func(rangeM, depthM float64) (float64, error) {
		rays = eigenrays(rays[:0], w, rangeM, depthM, p.ReceiverDepthM)
		return bandPower(rays, w.Wavenumber(b), heightM), nil
	})
}

// meanLoss averages a power over a path's sweep, and over a normal spread of
// source depths by Gauss and Hermite's rule of three points.
func meanLoss(p Path, spread float64, power func(rangeM, depthM float64) (float64, error)) (acoustics.Level, error) {
	ranges, depths := p.SweepM, []struct{ share, weight float64 }{{1, 1}}
	if len(ranges) == 0 {
		ranges = []float64{p.RangeM}
	}
	if step := math.Sqrt(3) * spread; step > 0 {
		depths = []struct{ share, weight float64 }{{1 - step, 1.0 / 6}, {1, 2.0 / 3}, {1 + step, 1.0 / 6}}
	}
	var sum float64
	for _, rangeM := range ranges {
		for _, d := range depths {
			x, err := power(rangeM, d.share*p.SourceDepthM)
			if err != nil {
				return acoustics.Unknown(), err
			}
			sum += d.weight * x
		}
	}
	return -acoustics.Power(sum / float64(len(ranges))).Level(), nil
}

// ray is the path from one image of the source.
type ray struct {
	lengthM, sinGrazing float64
	surfaceBounces      int
	amplitude           complex128
	// lower and upper are its coherent pressure at a band's edges.
	lower, upper complex128
}

// eigenrays appends the rays, by their number of bounces off the seabed, until they are too weak to matter.
func eigenrays(rays []ray, w Water, rangeM, sourceM, receiverM float64) []ray {
	const weakest, mostBounces = 2e-3, 60
	for n := 0; n <= mostBounces; n++ {
		var strongest float64
		for _, upward := range []float64{1, -1} { // the way in which it arrives
			if n == 0 && upward > 0 {
				continue
			}
			for mirrored, side := range []float64{-1, 1} { // whether it leaves for the surface
				heightM := 2*float64(n)*w.DepthM - upward*receiverM + side*sourceM
				r := ray{lengthM: math.Hypot(rangeM, heightM), surfaceBounces: n - int(upward+1)/2 + mirrored}
				r.sinGrazing = math.Abs(heightM) / r.lengthM
				r.amplitude = complex(float64(1-r.surfaceBounces%2*2)/r.lengthM, 0)
				if n > 0 {
					reflection := w.Seabed.Reflection(math.Asin(r.sinGrazing))
					for range n {
						r.amplitude *= reflection
					}
				}
				rays, strongest = append(rays, r), max(strongest, cmplx.Abs(r.amplitude))
			}
		}
		if !(strongest > weakest*cmplx.Abs(rays[0].amplitude)) {
			break
		}
	}
	return rays
}

// bandPower integrates the square of the sum of rays over the band whose centre
// has the wavenumber k. A rough surface keeps a ray's power, but takes from its
// coherence with the others, by Rayleigh's exp(−2 (kh sin θ)²) a bounce.
func bandPower(rays []ray, k, heightM float64) (power float64) {
	lower, upper := k*(bandMiddle-bandHalfWidth), k*(bandMiddle+bandHalfWidth)
	for i := range rays {
		a := &rays[i]
		roughness := k * heightM * a.sinGrazing
		coherent := a.amplitude * complex(math.Exp(-2*roughness*roughness*float64(a.surfaceBounces)), 0)
		a.lower, a.upper = coherent*cmplx.Rect(1, lower*a.lengthM), coherent*cmplx.Rect(1, upper*a.lengthM)
		power += real(a.amplitude * cmplx.Conj(a.amplitude))
		for j := range i {
			b := &rays[j]
			if phase := (upper - lower) * (a.lengthM - b.lengthM); math.Abs(phase) > 1e-6 {
				power += 2 * imag(a.upper*cmplx.Conj(b.upper)-a.lower*cmplx.Conj(b.lower)) / phase
			} else {
				power += real(a.upper*cmplx.Conj(b.upper) + a.lower*cmplx.Conj(b.lower))
			}
		}
	}
	return power
}
