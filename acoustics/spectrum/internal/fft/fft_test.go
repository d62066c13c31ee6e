package fft

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/passby/passby/acoustics"
)

// recorderRates are the sampling rates of common recorders, each of which must have a vector transform.
var recorderRates = []int{44100, 48000, 64000, 96000, 128000, 144000, 192000, 256000, 384000, 512000}

// implementations returns every Periodogram that this processor has for a length, by name.
func implementations(n int, scale float64) map[string]Periodogram {
	all := map[string]Periodogram{"portable": newPortable(n, scale)}
	for _, k := range available() {
		if v := newVector(n, scale, k); v != nil {
			all[k.name] = v
		}
	}
	return all
}

func noise(n int, amplitude float64) []float32 {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(amplitude * random.NormFloat64())
	}
	return x
}

func hannWindowed(x []float32, scale float64) []float64 {
	seq := make([]float64, len(x))
	for i := range x {
		seq[i] = scale * float64(x[i]) * (1 - math.Cos(2*math.Pi*float64(i)/float64(len(x)))) / 2
	}
	return seq
}

// directDFT returns the first half of the Fourier coefficients, summed from their definition.
func directDFT(seq []float64) []complex128 {
	n := len(seq)
	coefficients := make([]complex128, n/2+1)
	for i, x := range seq {
		for k := range coefficients {
			coefficients[k] += cmplx.Rect(x, -2*math.Pi*float64(i*k%n)/float64(n))
		}
	}
	return coefficients
}

func TestEveryBinAgainstTheDefinition(t *testing.T) {
	const (
		scale             = 3
		relativeTolerance = 1e-5 // of the mean magnitude, which is about √n
	)
	for _, n := range []int{2, 67, 250, 256, 315, 1000, 1009, 1024, 1225, 1440, 2205, 2401} {
		x := noise(n, 1)
		coefficients := directDFT(hannWindowed(x, scale))
		tolerance := relativeTolerance * math.Sqrt(float64(n))
		for name, p := range implementations(n, scale) {
			power := slices.Repeat([]float32{-1}, len(coefficients))
			p.Power(power, x)
			for k, coefficient := range coefficients {
				got := math.Sqrt(float64(power[k]))
				want := cmplx.Abs(coefficient)
				if !(math.Abs(got-want) <= tolerance) {
					t.Fatalf("%s, length %d, bin %d: got magnitude %v, want %v", name, n, k, got, want)
				}
			}
		}
	}
}

// toneOverNoise returns one second of a tone near full scale, plus white noise
// that is about 87 dB weaker than the tone in the band at noiseAtHz.
func toneOverNoise(n int, toneHz, noiseAtHz float64) []float32 {
	const (
		tonePower  = 0.4
		powerRatio = 2e-9
	)
	bandFraction := 0.46 * noiseAtHz / float64(n) // of the noise's power
	x := noise(n, math.Sqrt(tonePower*powerRatio/bandFraction))
	for i := range x {
		x[i] += float32(0.9 * math.Sin(2*math.Pi*toneHz*float64(i)/float64(n)))
	}
	return x
}

// sumBands sums the power in bins of 1 Hz into frequency bands.
func sumBands[T float32 | float64](power []T) []float64 {
	sums := make([]float64, acoustics.Bands)
	for hz, p := range power {
		if b, ok := acoustics.BandAt(float64(hz)); ok {
			sums[b] += float64(p)
		}
	}
	return sums
}

func gonumPower(seq []float64) []float64 {
	var power []float64
	for _, c := range fourier.NewFFT(len(seq)).Coefficients(nil, seq) {
		power = append(power, real(c)*real(c)+imag(c)*imag(c))
	}
	return power
}

// Rounding to float32 must not disturb any band that is within 90 dB of a strong tone.
func TestWeakBandsAgainstGonum(t *testing.T) {
	const (
		toleranceDB    = 0.01
		dynamicRangeDB = 90
	)
	for _, n := range append([]int{4000, 11025, 52734}, recorderRates...) {
		scale := 1 / float64(n)
		all := implementations(n, scale)
		if n > 60000 {
			delete(all, "portable") // it is gonum itself, and slow
		}
		if slices.Contains(recorderRates, n) && len(available()) > 0 && all[available()[0].name] == nil {
			t.Errorf("length %d has no vector transform", n)
		}
		signals := []struct{ toneHz, noiseAtHz float64 }{{31.3, float64(n) / 3}, {float64(n) / 5.1, 20}, {1000, 100}}
		for _, signal := range signals {
			x := toneOverNoise(n, signal.toneHz, signal.noiseAtHz)
			want := sumBands(gonumPower(hannWindowed(x, scale)))
			for name, p := range all {
				power := make([]float32, n/2+1)
				p.Power(power, x)
				got := sumBands(power)
				for b := range acoustics.Bands {
					belowPeakDB := 10 * math.Log10(slices.Max(want)/want[b])
					errorDB := 10 * math.Log10(got[b]/want[b])
					if belowPeakDB <= dynamicRangeDB && !(math.Abs(errorDB) <= toleranceDB) {
						t.Errorf("%s, length %d, %v, %.0f dB down: off by %.4f dB", name, n, b, belowPeakDB, errorDB)
					}
				}
			}
		}
	}
}

// The sum of i from 1 to n is exact in a float32.
func TestDot(t *testing.T) {
	ones := slices.Repeat([]float32{1}, 200)
	ramp := make([]float32, len(ones))
	for i := range ramp {
		ramp[i] = float32(i + 1)
	}
	for n := range ramp {
		if got := Dot(ramp[:n], ones); got != float64(n*(n+1)/2) {
			t.Errorf("%d terms: got %v", n, got)
		}
	}
	for _, k := range available() {
		if got := k.dot(&ramp[0], &ones[0], 96); got != 96*97/2 {
			t.Errorf("%s: got %v", k.name, got)
		}
	}
}

func TestPowerDoesNotAllocate(t *testing.T) {
	x := noise(4800, 1)
	dst := make([]float32, len(x)/2+1)
	for name, p := range implementations(len(x), 1) {
		if n := testing.AllocsPerRun(3, func() { p.Power(dst, x) }); n > 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkPower(b *testing.B) {
	for _, n := range append([]int{52734, 100003}, recorderRates...) {
		x := noise(n, 1)
		dst := make([]float32, n/2+1)
		for name, p := range implementations(n, 1) {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				for b.Loop() {
					p.Power(dst, x)
				}
			})
		}
	}
}
