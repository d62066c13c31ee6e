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

var recorders = []int{44100, 48000, 64000, 96000, 128000, 144000, 192000, 256000, 384000, 512000}

// paths returns every way in which this processor can transform a length.
func paths(n int, scale float64) map[string]Periodogram {
	all := map[string]Periodogram{"portable": newPortable(n, scale)}
	for _, k := range available() {
		if v := newVector(n, scale, k); v != nil {
			all[k.name] = v
		}
	}
	return all
}

func noise(n int, amplitude float64) []float32 {
	random, x := rand.New(rand.NewPCG(1, uint64(n))), make([]float32, n)
	for i := range x {
		x[i] = float32(amplitude * random.NormFloat64())
	}
	return x
}

func windowed(x []float32, scale float64) []float64 {
	seq := make([]float64, len(x))
	for i := range x {
		seq[i] = scale * float64(x[i]) * (1 - math.Cos(2*math.Pi*float64(i)/float64(len(x)))) / 2
	}
	return seq
}

func TestEveryBinAgainstTheDefinition(t *testing.T) {
	const tol = 1e-5 // of the mean magnitude
	for _, n := range []int{2, 67, 250, 256, 315, 1000, 1009, 1024, 1225, 1440, 2205, 2401} {
		x, want := noise(n, 1), make([]complex128, n/2+1)
		for i, y := range windowed(x, 3) {
			for k := range want {
				want[k] += cmplx.Rect(y, -2*math.Pi*float64(i*k%n)/float64(n))
			}
		}
		for name, p := range paths(n, 3) {
			got := slices.Repeat([]float32{-1}, len(want))
			p.Power(got, x)
			for k := range want {
				if !(math.Abs(math.Sqrt(float64(got[k]))-cmplx.Abs(want[k])) <= tol*math.Sqrt(float64(n))) {
					t.Fatalf("%s, length %d, bin %d: got %v, want %v", name, n, k, got[k], math.Pow(cmplx.Abs(want[k]), 2))
				}
			}
		}
	}
}

// A tone near full scale stands over noise whose bands reach down to 90 dB under it, and further.
func TestWeakBandsAgainstGonum(t *testing.T) {
	const tolDB, depthDB = 0.01, 90
	for _, n := range append([]int{4000, 11025, 52734}, recorders...) {
		for _, c := range []struct{ toneHz, noiseAtHz float64 }{{31.3, float64(n) / 3}, {float64(n) / 5.1, 20}, {1000, 100}} {
			// The band at noiseAtHz has a share of 0.46 f/n of the noise.
			x := noise(n, math.Sqrt(0.4*2e-9/(0.46*c.noiseAtHz/float64(n))))
			for i := range x {
				x[i] += float32(0.9 * math.Sin(2*math.Pi*c.toneHz*float64(i)/float64(n)))
			}
			var want, got [acoustics.Bands]float64
			for k, y := range fourier.NewFFT(n).Coefficients(nil, windowed(x, 1/float64(n))) {
				if b, ok := acoustics.BandAt(float64(k)); ok {
					want[b] += real(y)*real(y) + imag(y)*imag(y)
				}
			}
			all := paths(n, 1/float64(n))
			if n > 60000 {
				delete(all, "portable") // it is gonum itself, and slow
			}
			if slices.Contains(recorders, n) && len(available()) > 0 && all[available()[0].name] == nil {
				t.Errorf("length %d has no vector path", n)
			}
			for name, p := range all {
				power := make([]float32, n/2+1)
				p.Power(power, x)
				clear(got[:])
				for k, y := range power {
					if b, ok := acoustics.BandAt(float64(k)); ok {
						got[b] += float64(y)
					}
				}
				for b := range want {
					if under := 10 * math.Log10(slices.Max(want[:])/want[b]); under <= depthDB && !(math.Abs(10*math.Log10(got[b]/want[b])) <= tolDB) {
						t.Errorf("%s, length %d, %v, %.0f dB down: off by %.4f dB", name, n, acoustics.Band(b), under, 10*math.Log10(got[b]/want[b]))
					}
				}
			}
		}
	}
}

// The sum of i from 1 to n is exact in a float32.
func TestDot(t *testing.T) {
	ramp, ones := make([]float32, 200), slices.Repeat([]float32{1}, 200)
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
	x, dst := noise(4800, 1), make([]float32, 2401)
	for name, p := range paths(len(x), 1) {
		if n := testing.AllocsPerRun(3, func() { p.Power(dst, x) }); n > 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkPower(b *testing.B) {
	for _, n := range append([]int{52734, 100003}, recorders...) {
		x, dst := noise(n, 1), make([]float32, n/2+1)
		for name, p := range paths(n, 1) {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				for b.Loop() {
					p.Power(dst, x)
				}
			})
		}
	}
}
