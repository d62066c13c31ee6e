package spectrum

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum/internal/fft"
)

// FilterBank sums the bins of a frame into calibrated bands.
// It is safe for concurrent use.
type FilterBank struct {
	fullScale acoustics.Level
	filters   [acoustics.Bands]filter
}

// filter holds the weights of one band's bins. It has no weights if the band cannot be measured.
type filter struct {
	firstBin int
	weights  []float32
}

// NewFilterBank returns the filter bank for one sample rate and calibration.
func NewFilterBank(rateHz int, c Calibration) *FilterBank {
	bank := &FilterBank{fullScale: c.FullScale}
	nyquistHz := float64(rateHz) / 2
	for b := range acoustics.Bands {
		lowerHz, upperHz := b.EdgesHz()
		if upperHz <= nyquistHz && c.Covers(b) {
			bank.filters[b] = newFilter(lowerHz, upperHz, c)
		}
	}
	return bank
}

// newFilter returns the filter of the band between two frequencies.
// The weight of a bin is its overlap with the band, times the gain of the calibration curve.
func newFilter(lowerHz, upperHz float64, c Calibration) filter {
	const halfBinHz = 0.5
	f := filter{firstBin: int(math.Round(lowerHz))}
	for hz := float64(f.firstBin); hz-halfBinHz < upperHz; hz++ {
		weight := min(hz+halfBinHz, upperHz) - max(hz-halfBinHz, lowerHz)
		if len(c.Curve) > 0 {
			weight *= float64(c.offsetAt(hz).Power())
		}
		f.weights = append(f.weights, float32(weight))
	}
	return f
}

// Levels sets dst to the band levels, in dB re 1 µPa, of a density from [Analyzer.Density].
// A band is NaN if it extends past the Nyquist frequency or the calibration curve, or has no power.
func (bank *FilterBank) Levels(dst *[acoustics.Bands]float32, density []float32) {
	for b, f := range bank.filters {
		power := acoustics.Power(fft.Dot(f.weights, density[f.firstBin:]))
		dst[b] = float32(power.Level() + bank.fullScale)
	}
}
