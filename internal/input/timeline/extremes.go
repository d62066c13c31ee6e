package timeline

import (
	"math"
	"slices"

	"github.com/passby/passby/internal/input/audio"
)

// extremes are the lowest and the highest of some samples. Both are NaN if any sample is NaN.
type extremes struct{ low, high float32 }

func extremesOf(samples []float32) extremes {
	low, high := audio.Extremes(samples)
	return extremes{low: low, high: high}
}

// hasDamage reports whether any sample is NaN or infinite.
func hasDamage(samples []float32) bool { return !extremesOf(samples).finite() }

// finite reports whether the range of the samples is neither NaN nor infinite.
func (e extremes) finite() bool { return e.high-e.low <= math.MaxFloat32 }

// constant reports whether all the samples are equal.
func (e extremes) constant() bool { return e.low == e.high }

// clipped reports whether the samples that have these extremes reached full scale. Floats can
// exceed full scale without harm, so they count as clipped only if a peak near ±1 occurs twice.
func (e extremes) clipped(samples []float32, encoding audio.Encoding) bool {
	// The margin is wide enough to find 16-bit clipping in a file with more bits.
	const margin = 1e-4
	if !encoding.Float {
		oneCount := float32(math.Ldexp(1, 1-encoding.Bits))
		return e.low <= -1+margin || e.high >= 1-max(margin, oneCount)
	}
	for _, peak := range []float32{e.low, e.high} {
		nearFullScale := math.Abs(math.Abs(float64(peak))-1) <= margin
		if nearFullScale && occursTwice(samples, peak) {
			return true
		}
	}
	return false
}

func occursTwice(samples []float32, value float32) bool {
	first := slices.Index(samples, value)
	return slices.Contains(samples[first+1:], value)
}
