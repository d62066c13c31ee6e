package propagation

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// waveguide is the water as a stack of uniform slabs, cut at the hydrophone and
// at some depths. By reciprocity the source stands at the hydrophone.
type waveguide struct {
	water Water
	// levels are the slabs' boundaries, from the surface to the seabed.
	levels []level
	// receiver and nodes are indices of levels.
	receiver int
	nodes    []int
	// slowest is the least sound speed in the water, and reference that at the hydrophone.
	slowest, reference float64
}

// level is a depth, with the slab above it and a solution there, which is exp(scale) × (value, slope).
type level struct {
	depthM, speedMPS    float64
	value, slope, scale complex128
}

func newWaveguide(w Water, receiverM float64, nodesM []float64) *waveguide {
	const stepMPS = 0.5 // of the staircase that stands for a gradient
	depths := slices.Concat([]float64{0, receiverM, w.DepthM}, nodesM)
	for i := 1; i < len(w.Profile); i++ {
		a, b := w.Profile[i-1], w.Profile[i]
		steps := math.Ceil(math.Abs(b.SpeedMPS-a.SpeedMPS) / stepMPS)
		for s := 0.0; s <= steps && steps > 0; s++ {
			depths = append(depths, min(w.DepthM, a.DepthM+(b.DepthM-a.DepthM)*s/steps))
		}
	}
	slices.Sort(depths)
	depths = slices.Compact(depths)
	g := &waveguide{water: w, receiver: slices.Index(depths, receiverM), slowest: math.Inf(1), reference: w.speedAt(receiverM)}
	for i, depthM := range depths {
		speed := w.speedAt((depthM + depths[max(i-1, 0)]) / 2)
		g.levels, g.slowest = append(g.levels, level{depthM: depthM, speedMPS: speed}), min(g.slowest, speed)
	}
	for _, depthM := range nodesM {
		g.nodes = append(g.nodes, slices.Index(depths, depthM))
	}
	return g
}

// cross carries a solution of ψ″ = γ²ψ through a slab. It keeps the growth apart, which could overflow.
func (l *level) cross(from *level, gamma complex128, thicknessM float64) {
	growth := gamma * complex(thicknessM, 0)
	decay := cmplx.Exp(-2 * growth)
	l.value, l.slope, l.scale = (from.value*(1+decay)+from.slope*(1-decay)/gamma)/2, (from.value*gamma*(1-decay)+from.slope*(1+decay))/2, from.scale+growth
}

// green sets dst to the Green's function of horizontal wavenumber k at each node, less that of
// uniform water without a seabed. The whole of it, transformed, is exp(iκr)/r near the source.
func (g *waveguide) green(dst []complex128, omega float64, k complex128) {
	var speed float64
	var gamma complex128
	vertical := func(speedMPS float64) complex128 {
		if speedMPS != speed {
			speed, gamma = speedMPS, cmplx.Sqrt(k*k-complex(omega*omega/(speedMPS*speedMPS), 0))
		}
		return gamma
	}
	// One solution comes down from the surface, and one up from the seabed, with its slope taken upward.
	levels := g.levels
	levels[0].value, levels[0].slope, levels[0].scale = 0, 1, 0
	for i := 1; i <= g.receiver; i++ {
		levels[i].cross(&levels[i-1], vertical(levels[i].speedMPS), levels[i].depthM-levels[i-1].depthM)
	}
	above, last := levels[g.receiver], len(levels)-1
	levels[last].value, levels[last].slope, levels[last].scale = 1, g.seabed(omega, k), 0
	for i := last; i > g.receiver; i-- {
		levels[i-1].cross(&levels[i], vertical(levels[i].speedMPS), levels[i].depthM-levels[i-1].depthM)
	}
	below := levels[g.receiver]
	atSource, free := 2/(above.slope/above.value+below.slope/below.value), vertical(g.reference)
	for n, i := range g.nodes {
		l, end := &levels[i], &below
		if i < g.receiver {
			end = &above
		}
		direct, mirrored := math.Abs(l.depthM-end.depthM), l.depthM+end.depthM
		dst[n] = atSource*l.value/end.value*cmplx.Exp(l.scale-end.scale) - (cmplx.Exp(-free*complex(direct, 0))-cmplx.Exp(-free*complex(mirrored, 0)))/free
	}
}

// seabed returns the upward slope over the value that the seabed forces on the water above it.
func (g *waveguide) seabed(omega float64, k complex128) complex128 {
	w := &g.water
	inWater := complex(omega/w.speedAt(w.DepthM), 0)
	var ratio complex128 // over the density, and so continuous
	for i := len(w.Strata); i >= 0; i-- {
		s := Stratum{Seabed: w.Seabed}
		if i > 0 {
			s = w.Strata[i-1]
		}
		wavenumber, density := inWater*s.index(), complex(s.DensityRatio, 0)
		gamma := cmplx.Sqrt(k*k - wavenumber*wavenumber)
		top := level{value: 1, slope: gamma}
		if i < len(w.Strata) {
			top.cross(&level{value: 1, slope: ratio * density}, gamma, w.Strata[i].DepthM-s.DepthM)
		}
		ratio = top.slope / top.value / density
	}
	return ratio
}

// speedAt interpolates the profile, and holds its ends.
func (w *Water) speedAt(depthM float64) float64 {
	i, _ := slices.BinarySearchFunc(w.Profile, depthM, func(s Sounding, d float64) int { return cmp.Compare(s.DepthM, d) })
	switch {
	case len(w.Profile) == 0:
		return w.SoundSpeedMPS
	case i == 0:
		return w.Profile[0].SpeedMPS
	case i == len(w.Profile):
		return w.Profile[i-1].SpeedMPS
	}
	a, b := w.Profile[i-1], w.Profile[i]
	return a.SpeedMPS + (b.SpeedMPS-a.SpeedMPS)*(depthM-a.DepthM)/(b.DepthM-a.DepthM)
}
