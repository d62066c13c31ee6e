package propagation

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas/cblas128"
)

// hankel is the Hankel transform from a waveguide's Green's function to the pressure at
// some ranges. It uses the midpoint rule along a contour that passes under the poles of the modes.
type hankel struct {
	guide   *waveguide
	rangesM []float64
	// wavenumbers holds the points k of the contour.
	wavenumbers []complex128
	// weights holds k J₀(kr) dk along the contour, for each range.
	weights [][]complex128
	// greens is workspace for the Green's function along the contour, for each source.
	greens [][]complex128
}

// newHankel returns a transform for frequencies up to highestHz.
func newHankel(guide *waveguide, rangesM []float64, highestHz float64) *hankel {
	wavenumbers, dk := contour(guide, highestHz)
	h := &hankel{guide: guide, rangesM: rangesM, wavenumbers: wavenumbers}
	for _, rangeM := range rangesM {
		row := make([]complex128, len(wavenumbers))
		for j, k := range wavenumbers {
			row[j] = k * dk[j] * besselJ0(k*complex(rangeM, 0))
		}
		h.weights = append(h.weights, row)
	}
	for range guide.sources {
		h.greens = append(h.greens, make([]complex128, len(wavenumbers)))
	}
	return h
}

// contour returns the points of the integration contour, and the step dk at each.
// It starts at 0, sinks smoothly to a constant offset under the real axis, and ends in a cos² taper.
func contour(guide *waveguide, highestHz float64) (wavenumbers, dk []complex128) {
	const (
		// Sampling the wavenumber repeats the field every periodM, weakened by exp(−aliasDecay).
		periodM    = 3 * maxRangeM
		aliasDecay = 7
		// Beyond the water's wavenumber, the seabed's echo decays along the shortest path
		// to the seabed and back. The taper starts once it has fallen by exp(−echoDecay).
		echoDecay    = 14
		minEchoPathM = 5
		// The taper also starts a little beyond the water's wavenumber, by a factor and by some steps.
		marginFactor = 1.03
		marginSteps  = 20
		// The taper's length is a fraction of its start, but no less than some steps.
		taperFraction = 0.05
		minTaperSteps = 40
	)
	step := 2 * math.Pi / periodM
	offset := float64(aliasDecay) / periodM

	receiverM := guide.boundaries[guide.receiver].depthM
	deepestSourceM := guide.boundaries[guide.sources[len(guide.sources)-1]].depthM
	echoPathM := max(2*guide.water.DepthM-receiverM-deepestSourceM, minEchoPathM)
	maxWavenumber := marginFactor * 2 * math.Pi * highestHz / guide.minSpeedMPS
	taperStart := math.Hypot(maxWavenumber, echoDecay/echoPathM) + marginSteps*step
	end := taperStart + max(taperFraction*taperStart, minTaperSteps*step)

	for t := step / 2; t < end; t += step {
		ramp := math.Tanh(t / (4 * offset))
		derivative := complex(1, (ramp*ramp-1)/4) // dk/dt
		taper := math.Pow(math.Cos(math.Pi/2*max(0, t-taperStart)/(end-taperStart)), 2)
		wavenumbers = append(wavenumbers, complex(t, -offset*ramp))
		dk = append(dk, complex(step*taper, 0)*derivative)
	}
	dk[0] *= 11.0 / 12 // the Euler–Maclaurin correction for the start
	return wavenumbers, dk
}

// forEachRange calls visit for each range, with the pressure at one frequency from
// a unit source at each source depth. The slice is reused between calls.
func (h *hankel) forEachRange(hz float64, visit func(rangeIndex int, pressures []complex128)) {
	guide := h.guide
	omega := 2 * math.Pi * hz
	bySource := make([]complex128, len(guide.sources))
	for j, k := range h.wavenumbers {
		guide.green(bySource, omega, k)
		for n, value := range bySource {
			h.greens[n][j] = value
		}
	}

	// The Green's function leaves out the direct path and its surface image, which are added back here.
	receiverM := guide.boundaries[guide.receiver].depthM
	k := omega / guide.receiverSpeedMPS
	for i, rangeM := range h.rangesM {
		for n, source := range guide.sources {
			sourceM := guide.boundaries[source].depthM
			direct := sphericalWave(k, math.Hypot(rangeM, receiverM-sourceM))
			mirrored := sphericalWave(k, math.Hypot(rangeM, receiverM+sourceM))
			bySource[n] = dot(h.weights[i], h.greens[n]) + direct - mirrored
		}
		visit(i, bySource)
	}
}

// sphericalWave returns exp(ikr)/r.
func sphericalWave(k, r float64) complex128 { return cmplx.Rect(1/r, k*r) }

// dot returns Σ a[i] × b[i], without conjugation.
func dot(a, b []complex128) complex128 {
	return cblas128.Dotu(cblas128.Vector{N: len(a), Inc: 1, Data: a}, cblas128.Vector{N: len(b), Inc: 1, Data: b})
}

// besselJ0 returns J₀(z), to 10⁻⁷ near the positive real axis. Neither the standard
// library nor gonum has it for complex arguments.
func besselJ0(z complex128) complex128 {
	const (
		asymptoticFrom = 16
		seriesTerms    = 40
	)
	if real(z) > asymptoticFrom {
		// Hankel's asymptotic expansion (Abramowitz and Stegun, 9.2.5).
		u := 1 / (8 * z)
		p := 1 + u*u*(-9.0/2+u*u*3675/8)
		q := u * (-1 + u*u*(75.0/2-u*u*59535/8))
		phasor := cmplx.Exp(1i * (z - math.Pi/4))
		return ((p+1i*q)*phasor + (p-1i*q)/phasor) / cmplx.Sqrt(2*math.Pi*z)
	}
	// The power series (Abramowitz and Stegun, 9.1.12).
	term := complex(1, 0)
	sum := term
	for n := 1.0; n < seriesTerms; n++ {
		term *= z * z * complex(-1/(4*n*n), 0)
		sum += term
	}
	return sum
}
