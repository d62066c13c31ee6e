package clip_test

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"testing"

	"github.com/passby/passby/internal/render/clip"
)

const headerBytes = 44

// amplitudeAt returns the amplitude of a tone in a WAV file that is one second long, as a fraction of full scale.
func amplitudeAt(file []byte, hz float64) float64 {
	var sum complex128
	for i := range clip.RateHz {
		sample := float64(int16(binary.LittleEndian.Uint16(file[headerBytes+2*i:]))) / math.MaxInt16
		sum += cmplx.Rect(sample, 2*math.Pi*hz*float64(i)/clip.RateHz)
	}
	return 2 * cmplx.Abs(sum) / clip.RateHz
}

// A faint tone on a large offset must come out with an RMS of 0.1, and so with an amplitude of 0.1 √2.
// A tone at 15 kHz must not fold down to 1 kHz.
func TestAToneKeepsItsPitchAtAnyRate(t *testing.T) {
	const tolerance = 0.002
	for _, rateHz := range []int{512, 16000, 44100, 128000} {
		samples := make([]float32, rateHz)
		for i := range samples {
			angle := 2 * math.Pi * float64(i) / float64(rateHz)
			samples[i] = float32(0.1 + 1e-3*math.Sin(100*angle))
			if rateHz > 30000 {
				samples[i] += float32(1e-3 * math.Sin(15000*angle))
			}
		}
		file := clip.WAV(samples, rateHz)
		if len(file) != headerBytes+2*clip.RateHz {
			t.Fatalf("from %d Hz: got %d bytes", rateHz, len(file))
		}
		tone := amplitudeAt(file, 100)
		alias := amplitudeAt(file, 1000)
		if math.Abs(tone-0.1*math.Sqrt2) > tolerance || alias > tolerance {
			t.Errorf("from %d Hz: got %.4f at 100 Hz, and %.4f at 1 kHz", rateHz, tone, alias)
		}
	}
}

func TestSilenceGivesNoClip(t *testing.T) {
	if file := clip.WAV(make([]float32, 8000), 8000); file != nil {
		t.Errorf("got %d bytes", len(file))
	}
}
