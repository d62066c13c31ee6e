package timeline_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/input/timeline"
)

func TestFramesDoNotDependOnTheCut(t *testing.T) {
	const rateHz = 441
	random := rand.New(rand.NewPCG(3, 3))
	samples := make([]float32, 100*rateHz)
	for i := range samples {
		samples[i] = float32(random.NormFloat64() / 10)
	}
	recorder := newRecorder(timeline.Clock{})
	// The frames are compared as text, in which one NaN equals another.
	want := fmt.Sprint(framesOf(t, recorder, writeRecording(t, nameAt(0), rateHz, 24, samples)))
	for range 10 {
		var recordings []*timeline.Recording
		for first := 0; first < len(samples); {
			end := min(first+2*rateHz+random.IntN(30*rateHz), len(samples))
			name := nameAt(float64(first / rateHz)) // in whole seconds, as recorders name files
			recordings = append(recordings, writeRecording(t, name, rateHz, 24, samples[first:end]))
			first = end
		}
		if got := fmt.Sprint(framesOf(t, recorder, recordings...)); got != want {
			t.Errorf("a cut into %d files changed the frames", len(recordings))
		}
	}
}

func TestLevelsDoNotDependOnTheRate(t *testing.T) {
	first := writeRecording(t, nameAt(0), 48000, 24, sine(48000, 2, 1000.3, 0.1))
	second := writeRecording(t, nameAt(2), 96000, 16, sine(96000, 2, 1000.3, 0.1))
	checkLevels(t, framesOf(t, newRecorder(timeline.Clock{}), first, second), 1000, toneDB)
}

func TestSwappedHydrophoneHasItsOwnCalibration(t *testing.T) {
	recorder := newRecorder(timeline.Clock{})
	before := recorder.Channels[0]
	before.Deployed.End = at(5)
	after := recorder.Channels[0]
	after.Deployed.Start = at(5)
	after.Calibration.FullScale += 6
	recorder.Channels = []timeline.Channel{before, after}

	frames := framesOf(t, recorder, writeRecording(t, nameAt(0), 200, 24, sine(200, 10, 50, 0.1)))
	checkLevels(t, frames[:9], 50, toneDB)
	checkLevels(t, frames[9:], 50, toneDB+6)
}

func TestCalibrationInCounts(t *testing.T) {
	// A sine of 0.1 × 2^23 counts at −30 dB re 1 count/µPa has 20 lg 838860.8 − 3.010 + 30 dB.
	const wantDB = 145.464
	tone := sine(200, 2, 50, 0.1)
	recorder := newRecorder(timeline.Clock{})
	channel := &recorder.Channels[0]
	channel.Counts = true
	channel.Calibration = spectrum.Calibration{Curve: []spectrum.Point{{Hz: 1, Offset: 30}, {Hz: 100, Offset: 30}}}
	checkLevels(t, framesOf(t, recorder, writeRecording(t, nameAt(0), 200, 24, tone)), 50, wantDB)

	channel.CountBits = 24
	checkLevels(t, framesOf(t, recorder, writeRecording(t, nameAt(0), 200, 32, tone)), 50, wantDB)
}

func TestClippingAndSilence(t *testing.T) {
	nearlyClipped := sine(200, 3, 50, 0.999)
	tooLoud := sine(200, 1, 50, 1.5)
	constant := slices.Repeat([]float32{0.25}, 600)
	recording := writeRecording(t, nameAt(0), 200, 16, slices.Concat(nearlyClipped, tooLoud, constant))

	var clipped, silent []spectrum.Frame
	for _, frame := range framesOf(t, newRecorder(timeline.Clock{}), recording) {
		if frame.Clipped {
			clipped = append(clipped, frame)
		} else if frame.Silent() {
			silent = append(silent, frame)
		}
	}
	if got := describeStretches(clipped); got != "3–4" {
		t.Errorf("clipped at %s, want 3–4", got)
	}
	if got := describeStretches(silent); got != "4.5–6.5" {
		t.Errorf("silent at %s, want 4.5–6.5", got)
	}
}
