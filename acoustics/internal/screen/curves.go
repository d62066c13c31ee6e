package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/passby/passby/acoustics"
)

// withAspects returns a curve for a ship that is 3 dB louder astern than abeam, and one for a ship that is
// 3 dB louder ahead. Their sums cover everything in between.
func (h *History) withAspects(curve []float64) [][]float64 {
	return [][]float64{
		floats.MulTo(make([]float64, len(curve)), curve, h.astern),
		floats.DivTo(make([]float64, len(curve)), curve, h.astern),
	}
}

// interferingCurves returns the ship's curves with interference, in both aspects.
func (h *History) interferingCurves(traffic *Traffic, b acoustics.Band) [][]float64 {
	if h.interfering[b] == nil {
		for _, curve := range traffic.Interfering(b) {
			h.interfering[b] = append(h.interfering[b], h.withAspects(curve)...)
		}
	}
	return slices.Clone(h.interfering[b])
}

// steadyCurves returns a constant, and a broad hump for noise that swells and fades with the current.
func (h *History) steadyCurves() [][]float64 {
	const humpScales = 4
	return [][]float64{
		h.curve(func(float64) float64 { return 1 }),
		h.curve(func(scales float64) float64 { return 1 / (1 + math.Pow(scales/humpScales, 4)) }),
	}
}

// otherCurves returns the steady curves, followed by each neighbour's.
func (h *History) otherCurves(traffic *Traffic, b acoustics.Band) [][]float64 {
	curves := slices.Clone(h.steady)
	for i := range traffic.Neighbours {
		curves = append(curves, traffic.Neighbours[i][b])
	}
	return curves
}
