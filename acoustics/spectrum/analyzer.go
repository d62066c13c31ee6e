package spectrum

import (
	"math"

	"github.com/passby/passby/acoustics/spectrum/internal/fft"
)

// Analyzer is a workspace that computes the spectral density of frames at one sample rate.
// It is not safe for concurrent use.
type Analyzer struct {
	periodogram fft.Periodogram
	density     []float32
}

// NewAnalyzer returns an Analyzer for frames of rateHz samples.
// It panics if rateHz is less than 2.
func NewAnalyzer(rateHz int) *Analyzer {
	if rateHz < 2 {
		panic("spectrum: sample rate below 2 Hz")
	}
	// The window w of n samples is scaled so that the one-sided bins sum to the mean square.
	// The scale is √(2/(n Σw²)), and Σw² = 3n/8 for a Hann window.
	scale := math.Sqrt(16.0/3) / float64(rateHz)
	return &Analyzer{
		periodogram: fft.NewPeriodogram(rateHz, scale),
		density:     make([]float32, rateHz/2+1),
	}
}

// Density returns the mean square of one frame of samples in each 1 Hz bin, from 0 Hz to the
// Nyquist frequency. The two end bins are only half as wide, but like the others they hold
// a value per hertz. The result is valid until the next call.
func (a *Analyzer) Density(samples []float32) []float32 {
	a.periodogram.Power(a.density, samples)
	return a.density
}
