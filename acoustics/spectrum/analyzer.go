// Package spectrum computes decidecade sound pressure levels from samples.
//
// A frame is one second of sound under a periodic Hann window, so its Fourier
// bins are 1 Hz apart at every sample rate. Bin k stands for k ± ½ Hz, and a
// bin that straddles a band's edge is shared by its overlap.
package spectrum

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum/internal/fft"
)

// Analyzer is a workspace for frames at one sample rate.
// It is not safe for concurrent use.
type Analyzer struct {
	periodogram fft.Periodogram
	power       []float32
}

// NewAnalyzer returns an Analyzer for frames of rateHz samples.
// It panics if rateHz is less than 2.
func NewAnalyzer(rateHz int) *Analyzer {
	if rateHz < 2 {
		panic("spectrum: sample rate below 2 Hz")
	}
	// The window carries the scale under which the one-sided bins sum to the
	// mean square: √(2/(n Σw²)), where Σw² = 3n/8.
	return &Analyzer{fft.NewPeriodogram(rateHz, math.Sqrt(16.0/3)/float64(rateHz)), make([]float32, rateHz/2+1)}
}

// Density returns the mean square of one frame of samples in each 1 Hz bin,
// from 0 Hz to the Nyquist frequency. The two end bins are half as wide, and
// hold a density like the others. The result is valid until the next call.
func (a *Analyzer) Density(samples []float32) []float32 {
	a.periodogram.Power(a.power, samples)
	return a.power
}

// FilterBank sums the bins of a frame into calibrated bands.
// It is safe for concurrent use.
type FilterBank struct {
	fullScale acoustics.Level
	filters   [acoustics.Bands]filter
}

// filter weighs the bins from first on. It has no weights if its band cannot be measured.
type filter struct {
	first   int
	weights []float32
}

// NewFilterBank returns the filter bank for one sample rate and calibration.
func NewFilterBank(rateHz int, c Calibration) *FilterBank {
	bank := &FilterBank{fullScale: c.FullScale}
	for b := range acoustics.Bands {
		lower, upper := b.EdgesHz()
		if upper > float64(rateHz)/2 || !c.Covers(b) {
			continue
		}
		f := &bank.filters[b]
		f.first = int(math.Round(lower))
		for hz := float64(f.first); hz-0.5 < upper; hz++ {
			weight := min(hz+0.5, upper) - max(hz-0.5, lower)
			if len(c.Curve) > 0 {
				weight *= float64(c.offsetAt(hz).Power())
			}
			f.weights = append(f.weights, float32(weight))
		}
	}
	return bank
}

// Levels sets dst to the band levels, in dB re 1 µPa, of a density from
// [Analyzer.Density]. A band is NaN if it reaches past the Nyquist frequency
// or the calibration curve, or holds no power at all.
func (bank *FilterBank) Levels(dst *[acoustics.Bands]float32, density []float32) {
	for b, f := range bank.filters {
		dst[b] = float32(acoustics.Power(fft.Dot(f.weights, density[f.first:])).Level() + bank.fullScale)
	}
}
