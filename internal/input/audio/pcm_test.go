package audio

import (
	"slices"
	"testing"
)

func equalSamples(got []float32, want []float64) bool {
	return slices.EqualFunc(got, want, func(a float32, b float64) bool { return float64(a) == b })
}

// Both the vector kernels and the scalar loops must give back what was encoded.
func TestConvertEveryLayout(t *testing.T) {
	for _, e := range []Encoding{
		{Bits: 8, Bytes: 1},
		{Bits: 16, Bytes: 2},
		{Bits: 24, Bytes: 3},
		{Bits: 32, Bytes: 4},
		{Bits: 32, Bytes: 4, Float: true},
	} {
		for _, isBigEndian := range []bool{false, true} {
			e.BigEndian = isBigEndian
			for channels := 1; channels <= 17; channels++ {
				checkConvert(t, e, channels)
			}
		}
	}
}

func checkConvert(t *testing.T, e Encoding, channels int) {
	t.Helper()
	sound := noise(channels, 43, min(e.Bits, 24))
	raw := append(interleave(e, sound), make([]byte, overshoot)...)
	for name, convert := range map[string]func([]float32, []byte, int){
		"convert":        e.convert,
		"convertScalars": e.convertScalars,
	} {
		for c, want := range sound {
			got := make([]float32, len(want))
			convert(got, raw[c*e.Bytes:], channels*e.Bytes)
			if !equalSamples(got, want) {
				t.Fatalf("%s, %#v, channel %d of %d: got %v, want %v", name, e, c, channels, got, want)
			}
		}
	}
}
