package audio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Both the vector kernels and the plain path must give back what was encoded.
func TestEveryPathDecodesEveryLayout(t *testing.T) {
	for _, e := range []Encoding{{Bits: 8, Bytes: 1}, {Bits: 16, Bytes: 2}, {Bits: 24, Bytes: 3}, {Bits: 32, Bytes: 4}, {Bits: 32, Bytes: 4, Float: true}} {
		for _, e.BigEndian = range []bool{false, true} {
			for channels := 1; channels <= 17; channels++ {
				x := noise(channels, 43, min(e.Bits, 24))
				raw := append(interleave(e, x), make([]byte, overshoot)...)
				for path, decode := range []func([]float32, []byte, int){e.decode, e.decodeEach} {
					for c, want := range x {
						got := make([]float32, len(want))
						decode(got, raw[c*e.Bytes:], channels*e.Bytes)
						if !slices.EqualFunc(got, want, func(a float32, b float64) bool { return float64(a) == b }) {
							t.Fatalf("path %d, %+v, channel %d of %d: got %v, want %v", path, e, c, channels, got, want)
						}
					}
				}
			}
		}
	}
}

func TestExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for n := 1; n < 140; n++ {
		x := make([]float32, n)
		for i := range x {
			x[i] = float32(random.NormFloat64() + 3)
		}
		if low, high := Extremes(x); low != slices.Min(x) || high != slices.Max(x) {
			t.Errorf("%d samples: got %v and %v", n, low, high)
		}
		x[random.IntN(n)] = float32(math.NaN())
		if low, high := Extremes(x); !math.IsNaN(float64(low)) || !math.IsNaN(float64(high)) {
			t.Errorf("%d samples with a NaN: got %v and %v", n, low, high)
		}
	}
}
