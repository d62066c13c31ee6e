package simulator

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/passby/passby/acoustics"
)

// Noise is a periodic sum of sinusoids with random phases. Its band levels are then
// exact over a period, and any sample can be computed without those before it.
const (
	// These are the shortest periods. A source's period is longer than the spread of its echoes.
	sourcePeriodS  = 16
	ambientPeriodS = 60
	// lowestHz is how far down the density of the first band continues, so that an
	// analysis leaks as much power into that band as out of it.
	lowestHz = 5
	// oversampling keeps the aliases of linear interpolation 47 dB down at the
	// Nyquist frequency, and 72 dB down at a quarter of it.
	oversampling = 8
)

// noiseSpectrum returns the complex amplitudes, relative to full scale, of noise with
// the given band levels. Its length n is a power of two, and bin k has the frequency
// k × RateHz/n. A band that reaches past the Nyquist frequency is cut off there.
// The scene's seed and stream together choose the phases.
func (s *Scene) noiseSpectrum(levels *acoustics.Spectrum, minPeriodS int, stream uint64) []complex128 {
	n := 1 << bits.Len(uint(minPeriodS*s.RateHz-1))
	binHz := float64(s.RateHz) / float64(n)
	power := make([]float64, n/2)
	for b, level := range levels {
		if !level.Known() {
			continue
		}
		lowerHz, upperHz := acoustics.Band(b).EdgesHz()
		bandPower := float64((level - acoustics.Level(s.FullScaleDB)).Power())
		powerPerBin := bandPower * binHz / (upperHz - lowerHz)
		if b == 0 {
			lowerHz = lowestHz
		}
		// On this scale, bin k covers the interval from k to k+1.
		lower := lowerHz/binHz + 0.5
		upper := upperHz/binHz + 0.5
		for k := int(lower); k < len(power) && float64(k) < upper; k++ {
			overlap := min(float64(k+1), upper) - max(float64(k), lower)
			power[k] += powerPerBin * overlap
		}
	}
	random := rand.New(rand.NewPCG(s.Seed, stream))
	spectrum := make([]complex128, n)
	for k, p := range power {
		spectrum[k] = cmplx.Rect(math.Sqrt(2*p), 2*math.Pi*random.Float64())
	}
	return spectrum
}

// periodOfNoise returns one period of noise at a hydrophone. Its length is a power of two.
func (s *Scene) periodOfNoise(levels *acoustics.Spectrum, stream uint64) []float32 {
	signal := fourier.CoefficientsRadix2(s.noiseSpectrum(levels, ambientPeriodS, stream))
	period := make([]float32, len(signal))
	for i, x := range signal {
		period[i] = float32(real(x))
	}
	return period
}

// source is one period of a ship's pressure at 1 m, oversampled. It is an analytic
// signal, varying as exp(−iωt), so that a complex gain can shift its phase.
type source []struct{ re, im float32 }

// newSource returns the sound of a ship, which does not depend on the other ships.
func (s *Scene) newSource(ship *Ship) source {
	stream := (uint64(ship.MMSI) << 32) ^ uint64(ship.CPA.Unix())
	spectrum := s.noiseSpectrum(&ship.SourceLevel, sourcePeriodS, stream)
	padded := make([]complex128, oversampling*len(spectrum))
	for k := 1; k < len(spectrum)/2; k++ {
		// Linear interpolation has the response sinc², which is compensated here.
		x := math.Pi * float64(k) / float64(len(padded))
		inverseSinc := x / math.Sin(x)
		padded[k] = spectrum[k] * complex(inverseSinc*inverseSinc, 0)
	}
	period := make(source, len(padded))
	for i, x := range fourier.CoefficientsRadix2(padded) {
		period[i].re = float32(real(x))
		period[i].im = float32(imag(x))
	}
	return period
}

// addPath adds to dst the sound along one path. The emission time and the gain change
// linearly, from their values at the first sample to those just after the last.
func (src source) addPath(dst []float32, rateHz int, from, to arrival) {
	// A position in the source is a fixed-point number with 32 fractional bits.
	const fixedOne = 1 << 32
	n := float64(len(dst))
	sourceRateHz := float64(oversampling * rateHz)
	position := uint64(int64(math.Mod(from.emittedS*sourceRateHz, float64(len(src))) * fixedOne))
	positionStep := uint64(int64((to.emittedS - from.emittedS) * sourceRateHz / n * fixedOne))
	wrap := uint64(len(src) - 1) // the length is a power of two

	gainRe := float32(real(from.gain))
	gainIm := float32(imag(from.gain))
	gainReStep := float32(real(to.gain-from.gain) / n)
	gainImStep := float32(imag(to.gain-from.gain) / n)
	for i := range dst {
		index := position / fixedOne
		fraction := float32(uint32(position)) * (1.0 / fixedOne)
		before := src[index&wrap]
		after := src[(index+1)&wrap]
		re := before.re + fraction*(after.re-before.re)
		im := before.im + fraction*(after.im-before.im)
		dst[i] += gainRe*re - gainIm*im

		position += positionStep
		gainRe += gainReStep
		gainIm += gainImStep
	}
}
