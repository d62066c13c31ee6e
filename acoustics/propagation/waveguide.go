package propagation

import (
	"math"
	"math/cmplx"
	"slices"
)

// waveguide is the water as a stack of uniform layers, with a boundary at the
// hydrophone and at each source depth. By reciprocity, one solution for a source
// at the hydrophone gives the pressure from all the source depths.
type waveguide struct {
	water Water
	// boundaries run from the surface to the seabed.
	boundaries []boundary
	// receiver and sources are indices into boundaries.
	receiver int
	sources  []int
	// minSpeedMPS is the lowest sound speed in the water, and receiverSpeedMPS the speed at the hydrophone.
	minSpeedMPS, receiverSpeedMPS float64
}

// boundary is the bottom of a layer.
type boundary struct {
	depthM float64
	// speedMPS is the sound speed in the layer above.
	speedMPS float64
	// solution is workspace for the method green.
	solution
}

// solution is a solution ψ of the depth equation ψ″ = γ²ψ at one depth, where γ²
// is k² − (ω/c)². ψ is exp(logScale) × value, and ψ′ is exp(logScale) × slope. The
// exponential growth is kept apart because it could overflow.
type solution struct {
	value, slope, logScale complex128
}

// propagate sets s to the solution that from becomes across a uniform layer.
func (s *solution) propagate(from *solution, gamma complex128, thicknessM float64) {
	growth := gamma * complex(thicknessM, 0)
	decay := cmplx.Exp(-2 * growth)
	s.value = (from.value*(1+decay) + from.slope*(1-decay)/gamma) / 2
	s.slope = (from.value*gamma*(1-decay) + from.slope*(1+decay)) / 2
	s.logScale = from.logScale + growth
}

func newWaveguide(w Water, receiverM float64, sourcesM []float64) *waveguide {
	depthsM := slices.Concat([]float64{0, receiverM, w.DepthM}, sourcesM, profileSteps(w))
	slices.Sort(depthsM)
	depthsM = slices.Compact(depthsM)
	g := &waveguide{
		water:            w,
		receiver:         slices.Index(depthsM, receiverM),
		minSpeedMPS:      math.Inf(1),
		receiverSpeedMPS: w.speedAt(receiverM),
	}
	for i, depthM := range depthsM {
		topM := depthsM[max(i-1, 0)]
		speedMPS := w.speedAt((depthM + topM) / 2)
		g.boundaries = append(g.boundaries, boundary{depthM: depthM, speedMPS: speedMPS})
		g.minSpeedMPS = min(g.minSpeedMPS, speedMPS)
	}
	for _, depthM := range sourcesM {
		g.sources = append(g.sources, slices.Index(depthsM, depthM))
	}
	return g
}

// profileSteps returns the depths at which to cut the gradients of the sound-speed profile into uniform layers.
func profileSteps(w Water) []float64 {
	const maxStepMPS = 0.5
	var depthsM []float64
	for i := 1; i < len(w.Profile); i++ {
		top, bottom := w.Profile[i-1], w.Profile[i]
		steps := math.Ceil(math.Abs(bottom.SpeedMPS-top.SpeedMPS) / maxStepMPS)
		if steps == 0 {
			continue
		}
		for step := 0.0; step <= steps; step++ {
			depthM := top.DepthM + (bottom.DepthM-top.DepthM)*step/steps
			depthsM = append(depthsM, min(w.DepthM, depthM))
		}
	}
	return depthsM
}

// green sets dst to the Green's function at the horizontal wavenumber k for each
// source, less the Green's function of uniform water without a seabed. It is
// normalised so that the transform of the whole function is exp(iκr)/r near the source.
func (g *waveguide) green(dst []complex128, omega float64, k complex128) {
	// Neighbouring layers often have the same speed, so the last square root is reused.
	var lastSpeedMPS float64
	var lastGamma complex128
	gamma := func(speedMPS float64) complex128 {
		if speedMPS != lastSpeedMPS {
			lastSpeedMPS = speedMPS
			lastGamma = cmplx.Sqrt(k*k - complex(omega*omega/(speedMPS*speedMPS), 0))
		}
		return lastGamma
	}

	// One solution runs down from the surface, where the pressure is zero, to the receiver.
	g.boundaries[0].solution = solution{value: 0, slope: 1}
	for i := 1; i <= g.receiver; i++ {
		top, bottom := &g.boundaries[i-1], &g.boundaries[i]
		bottom.propagate(&top.solution, gamma(bottom.speedMPS), bottom.depthM-top.depthM)
	}
	above := g.boundaries[g.receiver].solution

	// The other runs up from the seabed to the receiver, with its slope taken upward.
	last := len(g.boundaries) - 1
	g.boundaries[last].solution = solution{value: 1, slope: g.seabedSlope(omega, k)}
	for i := last; i > g.receiver; i-- {
		top, bottom := &g.boundaries[i-1], &g.boundaries[i]
		top.propagate(&bottom.solution, gamma(bottom.speedMPS), bottom.depthM-top.depthM)
	}
	below := g.boundaries[g.receiver].solution

	atReceiver := 2 / (above.slope/above.value + below.slope/below.value)
	receiverM := g.boundaries[g.receiver].depthM
	uniformGamma := gamma(g.receiverSpeedMPS)
	for n, i := range g.sources {
		source := &g.boundaries[i]
		receiver := &below
		if i < g.receiver {
			receiver = &above
		}
		whole := atReceiver * source.value / receiver.value * cmplx.Exp(source.logScale-receiver.logScale)
		direct := cmplx.Exp(-uniformGamma * complex(math.Abs(source.depthM-receiverM), 0))
		mirrored := cmplx.Exp(-uniformGamma * complex(source.depthM+receiverM, 0))
		dst[n] = whole - (direct-mirrored)/uniformGamma
	}
}

// seabedSlope returns the ratio ψ′/ψ that the seabed imposes on the water just above it, with the slope taken upward.
func (g *waveguide) seabedSlope(omega float64, k complex128) complex128 {
	w := &g.water
	waterWavenumber := complex(omega/w.speedAt(w.DepthM), 0)
	var ratio complex128 // ψ′/(ρψ), which is continuous from one sediment to the next
	// Sediment 0 is w.Seabed, and sediment i is w.Strata[i-1]. The deepest is a half-space.
	for i := len(w.Strata); i >= 0; i-- {
		sediment := Stratum{Seabed: w.Seabed}
		if i > 0 {
			sediment = w.Strata[i-1]
		}
		wavenumber := waterWavenumber * sediment.refractiveIndex()
		density := complex(sediment.DensityRatio, 0)
		gamma := cmplx.Sqrt(k*k - wavenumber*wavenumber)
		top := solution{value: 1, slope: gamma}
		if i < len(w.Strata) {
			bottom := solution{value: 1, slope: ratio * density}
			top.propagate(&bottom, gamma, w.Strata[i].DepthM-sediment.DepthM)
		}
		ratio = top.slope / top.value / density
	}
	return ratio
}
