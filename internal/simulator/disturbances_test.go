package simulator

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/passby/passby/acoustics"
)

// disturbedScene returns a scene without ships, in which an effect acts on the
// first of two hydrophones from second 10 to second 210.
func disturbedScene(ambient acoustics.Spectrum, effect Effect) Scene {
	s := Small()
	s.Ships = nil
	s.Ambient = ambient
	s.Hydrophones = append(s.Hydrophones, Hydrophone{ID: "h2", DepthM: 100})
	s.Disturbances = []Disturbance{{Start: s.timeAt(10), End: s.timeAt(210), Hydrophone: "h1", Effect: effect}}
	return s
}

func TestEffectsHaveTheirPowerAndStayInPlace(t *testing.T) {
	const toleranceDB = 0.5
	silence := acoustics.UnknownSpectrum()
	oneBand := silence
	oneBand[10] = 120
	tests := map[string]struct {
		ambient acoustics.Spectrum
		effect  Effect
		wantDB  float64
	}{
		"gain":     {oneBand, Gain(9), 129},
		"dropouts": {oneBand, Dropouts(0.75), 120 + 10*math.Log10(0.25)},
		// So low a rail makes a square wave.
		"rail": {oneBand, Rail(80), 80},
		// The swing has the mean square 1 + 0.25²/2.
		"flow noise": {silence, FlowNoise(oneBand), 120 + 10*math.Log10(1.03125)},
		// The sweep and its envelope each halve the power, and a call fills 2 s of 10.
		"calls": {silence, Calls(140, 100, 200, 10), 140 + 10*math.Log10(0.25*0.2)},
		// A knock has the energy A² × 0.03 s / 4, and A² is on average 0.9 / ln 10 of the greatest.
		"knocks": {silence, Knocks(150, 1), 150 + 10*math.Log10(0.03/4*0.9/math.Ln10)},
	}
	for name, test := range tests {
		scene := disturbedScene(test.ambient, test.effect)
		disturbed := mustRenderer(t, &scene)
		samples := disturbed.renderSeconds(0, 10, 200)
		var power float64
		for _, sample := range samples {
			power += float64(sample*sample) / float64(len(samples))
		}
		if got := scene.FullScaleDB + 10*math.Log10(power); !(math.Abs(got-test.wantDB) <= toleranceDB) {
			t.Errorf("%s: got %.2f dB, want %.2f", name, got, test.wantDB)
		}

		calmScene := scene
		calmScene.Disturbances = nil
		calm := mustRenderer(t, &calmScene)
		for _, at := range []struct{ channel, second int }{{0, 9}, {0, 210}, {1, 100}} {
			got := disturbed.renderSeconds(at.channel, at.second, 1)
			if !slices.Equal(got, calm.renderSeconds(at.channel, at.second, 1)) {
				t.Errorf("%s changed second %d of channel %d", name, at.second, at.channel)
			}
		}
	}
}

func TestLateAndAbsentAIS(t *testing.T) {
	scene := Small()
	scene.Ships[0].Leg = time.Second // one report, at the CPA
	onTime := string(scene.aisLog())
	scene.Ships[0].AISDelay = 70 * time.Second
	if got := string(scene.aisLog()); got == onTime || got != strings.Replace(onTime, "10:05:00", "10:06:10", 1) {
		t.Errorf("got %s, want the same position at 10:06:10", got)
	}
	scene.Ships[0].NoAIS = true
	if got := string(scene.aisLog()); got != aisHeader {
		t.Errorf("got %s, want no report", got)
	}
}
