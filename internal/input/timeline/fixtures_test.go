package timeline_test

// This file builds the recordings that the tests read, and has the checks that they share.

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/simulator"
)

// toneDB is the level of a sine of amplitude 0.1 on the channel of newRecorder: 170 + 20 lg 0.1 − 3.010 dB.
const toneDB = 146.990

var (
	noon   = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	always = transit.Interval{Start: noon, End: noon}.Widen(365 * 24 * time.Hour)
)

// at returns the time some seconds after noon.
func at(seconds float64) time.Time { return noon.Add(transit.Seconds(seconds)) }

// nameAt returns the name of a file that starts some seconds after noon.
func nameAt(seconds float64) string { return at(seconds).Format("20060102T150405.000Z.wav") }

// writeRecording writes a WAV file of one channel, and reads its header.
func writeRecording(t *testing.T, name string, rateHz, bits int, samples []float32) *timeline.Recording {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sound")
	if err := blob.WriteFile(t.Context(), path, simulator.WAV(rateHz, bits, [][]float32{samples})); err != nil {
		t.Fatal(err)
	}
	return readRecording(t, name, path)
}

func readRecording(t *testing.T, name, path string) *timeline.Recording {
	t.Helper()
	object, err := blob.Stat(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	recording := &timeline.Recording{Name: name, Object: object}
	if err := recording.ReadHeader(t.Context()); err != nil {
		t.Fatal(err)
	}
	return recording
}

// sine returns a tone whose level is 20 lg(amplitude) − 3.01 dB re full scale.
func sine(rateHz int, seconds, hz, amplitude float64) []float32 {
	samples := make([]float32, int(math.Round(seconds*float64(rateHz))))
	for i := range samples {
		samples[i] = float32(amplitude * math.Sin(2*math.Pi*hz*float64(i)/float64(rateHz)))
	}
	return samples
}

// newRecorder returns a recorder with one channel, whose full scale is 170 dB.
func newRecorder(clock timeline.Clock) *timeline.Recorder {
	channel := timeline.Channel{Hydrophone: "h", Deployed: always, Calibration: spectrum.Calibration{FullScale: 170}}
	return &timeline.Recorder{Clock: clock, Channels: []timeline.Channel{channel}}
}

// framesOf returns the frames of all of a recorder's channels, one channel after the other.
func framesOf(t *testing.T, recorder *timeline.Recorder, recordings ...*timeline.Recording) []spectrum.Frame {
	t.Helper()
	stream := timeline.Stream{Pieces: recorder.Timeline(recordings).Pieces, Channels: recorder.Channels}
	result, err := stream.Frames(t.Context(), []transit.Interval{always}, func(time.Duration) {})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(result.Frames...)
}

// describeStretches lists the stretches that have a frame every half second, in seconds after noon.
func describeStretches(frames []spectrum.Frame) string {
	var stretches []string
	first := 0
	for i, frame := range frames {
		continues := i+1 < len(frames) && frames[i+1].Centre.Sub(frame.Centre) == spectrum.FrameStep
		if continues {
			continue
		}
		startS := frames[first].Centre.Sub(noon).Seconds()
		endS := frame.Centre.Sub(noon).Seconds()
		stretches = append(stretches, fmt.Sprintf("%v–%v", startS, endS))
		first = i + 1
	}
	return strings.Join(stretches, " ")
}

// checkLevels checks that there are frames, and that each has the wanted level in the band of a frequency.
func checkLevels(t *testing.T, frames []spectrum.Frame, hz, wantDB float64) {
	t.Helper()
	const toleranceDB = 0.01
	if len(frames) == 0 {
		t.Error("there are no frames")
	}
	band, _ := acoustics.BandAt(hz)
	for _, frame := range frames {
		got := float64(frame.LevelsDB[band])
		if !(math.Abs(got-wantDB) <= toleranceDB) {
			t.Fatalf("%v Hz at %v s: got %.3f dB, want %.3f", hz, frame.Centre.Sub(noon).Seconds(), got, wantDB)
		}
	}
}
