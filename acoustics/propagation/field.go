package propagation

import (
	"fmt"
	"math"

	"github.com/passby/passby/acoustics"
)

// field is the mean power of one band at one hydrophone, on a grid of ranges and source depths.
type field struct {
	receiverM, maxSourceM float64
	depths                chebyshev
	// scaledPower holds, for each range and depth, the power times (slant range /
	// source depth)². That varies more slowly than the power, and so interpolates better.
	scaledPower [][]float64
}

// Range i of the grid is rangeScaleM × sinh(i × rangeStep). The spacing is even
// near the source, and proportional to the range far from it.
const (
	rangeScaleM = 20
	rangeStep   = 0.016
)

// gridRanges returns the ranges of the grid. They run past maxRangeM, as cubic interpolation needs.
func gridRanges() []float64 {
	rangesM := make([]float64, int(math.Asinh(maxRangeM/rangeScaleM)/rangeStep)+3)
	for i := range rangesM {
		rangesM[i] = rangeScaleM * math.Sinh(float64(i)*rangeStep)
	}
	return rangesM
}

// sampleFrequencies returns evenly spaced frequencies in a band, enough to
// resolve echoes that have crossed the water four times.
func sampleFrequencies(w Water, b acoustics.Band) []float64 {
	const (
		minCount   = 12
		maxCount   = 48
		extraPathM = 600
	)
	lowerHz, upperHz := b.EdgesHz()
	needed := int((upperHz - lowerHz) * (4*w.DepthM + extraPathM) / w.SoundSpeedMPS)
	count := min(max(needed, minCount), maxCount)
	frequencies := make([]float64, count)
	for i := range frequencies {
		frequencies[i] = lowerHz + (upperHz-lowerHz)*(float64(i)+0.5)/float64(count)
	}
	return frequencies
}

// newField computes the pressure for sources at a few depths, interpolates it to
// the depths of the grid, and averages its power over the band.
func newField(w Water, receiverM float64, b acoustics.Band) *field {
	const extraSources = 7
	_, upperHz := b.EdgesHz()
	maxSourceM := min(maxSourceDepthM, w.DepthM)
	// Over depth, the pressure oscillates no faster than the wavenumber, and the power twice as fast.
	sources := newChebyshev(int(math.Pi*upperHz/w.SoundSpeedMPS*maxSourceM)+extraSources, maxSourceM)
	depths := newChebyshev(2*len(sources.nodes), maxSourceM)
	var weightsByDepth [][]float64
	for _, depthM := range depths.nodes {
		weights := sources.weightsAt(depthM)
		for i, sourceM := range sources.nodes {
			weights[i] /= sourceM // the interpolated quantity is the pressure over the source depth
		}
		weightsByDepth = append(weightsByDepth, weights)
	}

	rangesM := gridRanges()
	scaledPower := make([][]float64, len(rangesM))
	for i := range scaledPower {
		scaledPower[i] = make([]float64, len(depths.nodes))
	}
	transform := newHankel(newWaveguide(w, receiverM, sources.nodes), rangesM, upperHz)
	frequencies := sampleFrequencies(w, b)
	for _, hz := range frequencies {
		transform.forEachRange(hz, func(i int, pressures []complex128) {
			scale := (rangesM[i]*rangesM[i] + receiverM*receiverM) / float64(len(frequencies))
			for j, weights := range weightsByDepth {
				scaledPower[i][j] += powerOfWeightedSum(weights, pressures) * scale
			}
		})
	}
	return &field{receiverM: receiverM, maxSourceM: maxSourceM, depths: depths, scaledPower: scaledPower}
}

// powerOfWeightedSum returns |Σ weights[i] × pressures[i]|².
func powerOfWeightedSum(weights []float64, pressures []complex128) float64 {
	var re, im float64
	for i, pressure := range pressures {
		re += weights[i] * real(pressure)
		im += weights[i] * imag(pressure)
	}
	return re*re + im*im
}

// powerAt interpolates the power, with a cubic over range and Chebyshev's polynomial over depth.
func (f *field) powerAt(rangeM, sourceM float64) (float64, error) {
	if rangeM > maxRangeM || sourceM > f.maxSourceM {
		return 0, fmt.Errorf("%w beyond %v m, or for a source deeper than %v m", ErrNoLoss, maxRangeM, f.maxSourceM)
	}
	position := math.Asinh(rangeM/rangeScaleM) / rangeStep
	index := int(position)
	depthWeights := f.depths.weightsAt(sourceM)
	var sum float64
	for n, rangeWeight := range cubicWeights(position - float64(index)) {
		row := index - 1 + n
		if row < 0 {
			row = -row // the field is an even function of range
		}
		for j, power := range f.scaledPower[row] {
			sum += rangeWeight * depthWeights[j] * power
		}
	}
	return sum * sourceM * sourceM / (rangeM*rangeM + f.receiverM*f.receiverM), nil
}

// cubicWeights returns the Lagrange weights of the points −1, 0, 1 and 2 for the value at t.
func cubicWeights(t float64) [4]float64 {
	return [4]float64{
		-t * (t - 1) * (t - 2) / 6,
		(t + 1) * (t - 1) * (t - 2) / 2,
		-(t + 1) * t * (t - 2) / 2,
		(t + 1) * t * (t - 1) / 6,
	}
}
