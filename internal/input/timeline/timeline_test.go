package timeline_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/audio"
	"github.com/passby/passby/internal/input/timeline"
	"github.com/passby/passby/internal/input/timestamp"
	"github.com/passby/passby/internal/simulator"
)

var (
	noon = time.Date(2025, 3, 4, 12, 0, 0, 0, time.UTC)
	year = transit.Interval{Start: noon, End: noon}.Widen(365 * 24 * time.Hour)
)

func at(seconds float64) time.Time { return noon.Add(transit.Seconds(seconds)) }

func name(seconds float64) string { return at(seconds).Format("20060102T150405.000Z.wav") }

// recording writes a file of one channel, and reads its header.
func recording(t *testing.T, name string, rateHz, bits int, samples []float32) *timeline.Recording {
	t.Helper()
	r, path := &timeline.Recording{Name: name}, filepath.Join(t.TempDir(), "sound")
	err := blob.WriteFile(t.Context(), path, simulator.WAV(rateHz, bits, [][]float32{samples}))
	if err == nil {
		r.Object, err = blob.Stat(t.Context(), path)
	}
	if err == nil {
		err = blob.Read(t.Context(), r.Object, func(file *io.SectionReader) (err error) {
			r.Header, err = audio.ReadHeader(file)
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// sine has a level of 20 lg(amplitude) − 3.01 dB re full scale.
func sine(rateHz int, seconds, hz, amplitude float64) []float32 {
	x := make([]float32, int(math.Round(seconds*float64(rateHz))))
	for i := range x {
		x[i] = float32(amplitude * math.Sin(2*math.Pi*hz*float64(i)/float64(rateHz)))
	}
	return x
}

func recorder(c timeline.Clock) *timeline.Recorder {
	return &timeline.Recorder{Clock: c, Channels: []timeline.Channel{{Hydrophone: "h", Deployed: year, Calibration: spectrum.Calibration{FullScale: 170}}}}
}

// frames returns the frames of each of a recorder's channels, one after the other.
func frames(t *testing.T, r *timeline.Recorder, recordings ...*timeline.Recording) []spectrum.Frame {
	t.Helper()
	placed := r.Timeline(recordings)
	sound := timeline.Stream{Pieces: placed.Pieces, Channels: r.Channels}
	result, err := sound.Frames(t.Context(), []transit.Interval{year}, func(time.Duration) {})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(result.Frames...)
}

// stretches describes the seconds from noon in which there is a frame every half second.
func stretches(frames []spectrum.Frame) string {
	var parts []string
	for i, first := 0, 0; i < len(frames); i++ {
		if i+1 == len(frames) || frames[i+1].Centre.Sub(frames[i].Centre) != spectrum.FrameStep {
			parts, first = append(parts, fmt.Sprintf("%v–%v", frames[first].Centre.Sub(noon).Seconds(), frames[i].Centre.Sub(noon).Seconds())), i+1
		}
	}
	return strings.Join(parts, " ")
}

func levelAt(f spectrum.Frame, hz float64) float64 {
	band, _ := acoustics.BandAt(hz)
	return float64(f.LevelsDB[band])
}

func allNear(t *testing.T, frames []spectrum.Frame, hz, wantDB float64) {
	t.Helper()
	const tolDB = 0.01
	if len(frames) == 0 {
		t.Error("there are no frames")
	}
	for _, f := range frames {
		if got := levelAt(f, hz); !(math.Abs(got-wantDB) <= tolDB) {
			t.Fatalf("%v Hz at %v s: got %.3f dB, want %.3f", hz, f.Centre.Sub(noon).Seconds(), got, wantDB)
		}
	}
}

func TestJoinsAndGaps(t *testing.T) {
	type file struct {
		start, seconds float64
		rateHz         int
	}
	for title, c := range map[string]struct {
		files    []file
		clock    timeline.Clock
		want     string
		problems int
	}{
		"adjoining at 32 kHz": {files: []file{{0, 3, 32000}, {3, 3, 32000}}, want: "0.5–5.5"},
		"600, 37 and 600 s":   {files: []file{{0, 600, 200}, {600, 37, 200}, {637, 600, 200}}, want: "0.5–1236.5"},
		"named 1.4 s late":    {files: []file{{0, 10, 200}, {11.4, 10, 200}}, want: "0.5–19.5"},
		"named 1.4 s early":   {files: []file{{0, 10, 200}, {8.6, 10, 200}}, want: "0.5–19.5"},
		"a gap of 1.6 s":      {files: []file{{0, 10, 200}, {11.6, 10, 200}}, want: "0.5–9.5 12.5–21"},
		"a slow sample clock": {files: []file{{0, 9, 200}, {10, 9, 200}, {20, 9, 200}, {30, 9, 200}}, want: "0.5–37.5"},
		"a change of rate":    {files: []file{{0, 10, 200}, {10, 10, 400}}, want: "0.5–9.5 10.5–19.5"},
		"an overlap":          {files: []file{{0, 10, 200}, {5, 10, 200}}, want: "0.5–14.5", problems: 1},
		"a copy":              {files: []file{{0, 10, 200}, {0, 10, 200}}, want: "0.5–9.5", problems: 1},
		"an odd rate":         {files: []file{{0.25, 10, 201}}, want: "1–9.5"},
		"shorter than frames": {files: []file{{0, 0.4, 200}, {0.4, 0.4, 200}, {0.8, 0.4, 200}, {1.2, 0.4, 200}}, want: "0.5–1"},
		"a skipped second":    {files: []file{{0, 10, 200}, {10, 10, 200}}, clock: timeline.Clock{SkipS: 1}, want: "1.5–9.5 11.5–19.5"},
		"a clock that is ahead": {files: []file{{0, 10, 200}}, want: "-25.5–-16.5",
			clock: timeline.Clock{OffsetS: 20, DriftSPerDay: 2, Set: noon.AddDate(0, 0, -3)}},
	} {
		var recordings []*timeline.Recording
		for i, f := range c.files {
			recordings = append(recordings, recording(t, fmt.Sprintf("%c_%s", 'a'+i, name(f.start)), f.rateHz, 16, sine(f.rateHz, f.seconds, 50, 0.1)))
		}
		r := recorder(c.clock)
		got := frames(t, r, recordings...)
		if problems := r.Timeline(recordings).Problems; stretches(got) != c.want || len(problems) != c.problems {
			t.Errorf("%s: frames at %s and problems %v, want %s and %d", title, stretches(got), problems, c.want, c.problems)
		}
		allNear(t, got, 50, 146.990)
	}
}

func TestFramesDoNotDependOnTheCut(t *testing.T) {
	const rateHz = 441
	random, samples := rand.New(rand.NewPCG(3, 3)), make([]float32, 100*rateHz)
	for i := range samples {
		samples[i] = float32(random.NormFloat64() / 10)
	}
	want := fmt.Sprint(frames(t, recorder(timeline.Clock{}), recording(t, name(0), rateHz, 24, samples)))
	for range 10 {
		var recordings []*timeline.Recording
		for first := 0; first < len(samples); {
			end := min(first+2*rateHz+random.IntN(30*rateHz), len(samples))
			recordings, first = append(recordings, recording(t, name(float64(first/rateHz)), rateHz, 24, samples[first:end])), end
		}
		if got := fmt.Sprint(frames(t, recorder(timeline.Clock{}), recordings...)); got != want {
			t.Errorf("a cut into %d files changed the frames", len(recordings))
		}
	}
}

func TestCalibrationToneIsSkipped(t *testing.T) {
	file := slices.Concat(sine(2000, 3, 500, 0.9), sine(2000, 7, 500, 0.01))
	allNear(t, frames(t, recorder(timeline.Clock{SkipS: 3}), recording(t, name(0), 2000, 24, file), recording(t, name(10), 2000, 24, file)), 500, 126.990)
}

func TestLevelsDoNotDependOnTheRate(t *testing.T) {
	allNear(t, frames(t, recorder(timeline.Clock{}),
		recording(t, name(0), 48000, 24, sine(48000, 2, 1000.3, 0.1)), recording(t, name(2), 96000, 16, sine(96000, 2, 1000.3, 0.1))), 1000, 146.990)
}

func TestSwappedHydrophoneHasItsOwnCalibration(t *testing.T) {
	r := recorder(timeline.Clock{})
	r.Channels = append(r.Channels, r.Channels[0])
	r.Channels[0].Deployed.End, r.Channels[1].Deployed.Start, r.Channels[1].Calibration.FullScale = at(5), at(5), 176
	got := frames(t, r, recording(t, name(0), 200, 24, sine(200, 10, 50, 0.1)))
	allNear(t, got[:9], 50, 146.990)
	allNear(t, got[9:], 50, 152.990)
}

// A sine of 0.1 × 2^23 counts at −30 dB re 1 count/µPa has 20 lg 838860.8 − 3.010 + 30 dB.
func TestCalibrationInCounts(t *testing.T) {
	r := recorder(timeline.Clock{})
	r.Channels[0].Counts, r.Channels[0].Calibration = true, spectrum.Calibration{Curve: []spectrum.Point{{Hz: 1, Offset: 30}, {Hz: 100, Offset: 30}}}
	allNear(t, frames(t, r, recording(t, name(0), 200, 24, sine(200, 2, 50, 0.1))), 50, 145.464)
	r.Channels[0].CountBits = 24
	allNear(t, frames(t, r, recording(t, name(0), 200, 32, sine(200, 2, 50, 0.1))), 50, 145.464)
}

func TestClippingAndSilence(t *testing.T) {
	samples := slices.Concat(sine(200, 3, 50, 0.999), sine(200, 1, 50, 1.5), slices.Repeat([]float32{0.25}, 600))
	var clipped, silent []spectrum.Frame
	for _, f := range frames(t, recorder(timeline.Clock{}), recording(t, name(0), 200, 16, samples)) {
		if f.Clipped {
			clipped = append(clipped, f)
		} else if f.Silent() {
			silent = append(silent, f)
		}
	}
	if stretches(clipped) != "3–4" || stretches(silent) != "4.5–6.5" {
		t.Errorf("clipped at %s and silent at %s, want 3–4 and 4.5–6.5", stretches(clipped), stretches(silent))
	}
}

func TestDutyCycleHasNoFramesInItsPauses(t *testing.T) {
	r := recording(t, name(0), 200, 16, sine(200, 6, 50, 0.1))
	r.Header.Segments = []audio.Segment{{Samples: 400}, {First: 400, Samples: 400, After: 2 * time.Second}, {First: 800, Samples: 400, After: 5 * time.Second}}
	if got := stretches(frames(t, recorder(timeline.Clock{}), r)); got != "0.5–3.5 5.5–6.5" {
		t.Errorf("frames at %s", got)
	}
}

func TestStart(t *testing.T) {
	stated := func(seconds float64, zoned bool) audio.Header {
		return audio.Header{Start: timestamp.Stamp{Time: at(seconds), Zoned: zoned}, StartSource: "tag"}
	}
	for title, c := range map[string]struct {
		name    string
		header  audio.Header
		clock   timeline.Clock
		want    float64
		doubted bool
	}{
		"local time":                 {name: "20250304_130000.wav", clock: timeline.Clock{Timezone: "Europe/Paris"}},
		"a Z beats the timezone":     {name: "20250304T120000Z.wav", clock: timeline.Clock{Timezone: "Europe/Paris"}},
		"metadata alone":             {name: "a.wav", header: stated(0.5, true), want: 0.5},
		"metadata is finer":          {name: "20250304_120001.wav", header: stated(0.5, false), want: 0.5},
		"an excerpt":                 {name: "20250304_120100.wav", header: stated(0, true), want: 60, doubted: true},
		"a name in some local time":  {name: "20250304_070000.wav", header: stated(0, true), doubted: true},
		"a name in the stated zone":  {name: "20250304_070000.wav", header: stated(0, true), clock: timeline.Clock{Timezone: "UTC-5"}},
		"the user's format wins":     {name: "04-03-2025 12h00.wav", header: stated(1, true), clock: timeline.Clock{TimeFormat: "%d-%m-%Y %Hh%M"}},
		"two tags that are far away": {name: "a.wav", header: audio.Header{Start: stated(0, true).Start, StartSource: "tag", Overruled: []audio.Claim{{Start: stated(3, true).Start}}}, doubted: true},
	} {
		start, err := c.clock.Start(c.name, &c.header)
		if err != nil || !start.Times[0].Equal(at(c.want)) || (start.Warning != "") != c.doubted {
			t.Errorf("%s: got %+v, %v", title, start, err)
		}
	}
}

// Paris set its clocks back from 03:00 to 02:00 on 26 October 2025, at 01:00 UTC.
func TestRepeatedHourFollowsTheFileBefore(t *testing.T) {
	minutes := func(name string, n int64) *timeline.Recording {
		return &timeline.Recording{Name: "20251026_" + name + ".wav", Header: audio.Header{RateHz: 100, Channels: 1, Samples: n * 6000}}
	}
	r := recorder(timeline.Clock{Timezone: "Europe/Paris"})
	placed := r.Timeline([]*timeline.Recording{minutes("013000", 40), minutes("021000", 40), minutes("023000", 40), minutes("025000", 40)})
	var got []string
	for _, p := range placed.Pieces {
		got = append(got, p.Start.UTC().Format("15:04"))
	}
	if want := []string{"23:30", "00:10", "00:50", "01:30"}; !slices.Equal(got, want) || len(placed.Problems) > 0 {
		t.Errorf("starts %v and problems %v, want %v", got, placed.Problems, want)
	}
	if alone := r.Timeline([]*timeline.Recording{minutes("021000", 5)}); len(alone.Pieces) > 0 || len(alone.Problems) != 1 {
		t.Errorf("a file that could be in either hour gave %+v", alone)
	}
}

func TestStartsThatAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		clock  timeline.Clock
		header audio.Header
		want   string
	}{
		"whale.wav":            {want: "set time_format"},
		"20250304_120000.wav":  {clock: timeline.Clock{TimeFormat: "%d.%m.%Y %H.%M"}, want: "does not fit the time_format"},
		"20250330_023000.wav":  {clock: timeline.Clock{Timezone: "Europe/Paris"}, want: "skipped"},
		"20250304_120000T.WAV": {header: audio.Header{StartSource: "AudioMoth comment"}, want: "triggered"},
	} {
		if _, err := c.clock.Start(name, &c.header); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}
