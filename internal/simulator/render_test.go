package simulator

import (
	"math"
	"math/cmplx"
	"testing"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/transit"
)

// stationaryScene returns a scene without ambient noise, in which a source of 160 dB in every
// band stands still at a depth of 6 m. Its rate is a power of two, so that periods are whole seconds.
func stationaryScene(rangeM, waterM, hydrophoneM float64) Scene {
	s := Small()
	s.RateHz = 1024
	s.Ambient = acoustics.UnknownSpectrum()
	s.Water.DepthM = waterM
	s.Hydrophones[0].DepthM = hydrophoneM
	s.Ships[0] = Ship{DraughtM: 6 / 0.7, CPA: s.Start, AbeamM: rangeM, Leg: time.Hour, SourceLevel: Sloped(160, 0)}
	return s
}

func mustRenderer(t *testing.T, s *Scene) *renderer {
	t.Helper()
	r, err := newRenderer(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// renderSeconds returns count seconds of a channel, beginning with the second first.
func (r *renderer) renderSeconds(channel, first, count int) []float32 {
	samples := make([]float32, count*r.RateHz)
	for i := range count {
		r.renderSecond(samples[i*r.RateHz:(i+1)*r.RateHz], channel, first+i)
	}
	return samples
}

// bandLevels returns the levels of the bands that lie below the Nyquist frequency, by Parseval's theorem.
func (s *Scene) bandLevels(samples []float32) []acoustics.Level {
	x := make([]float64, len(samples))
	for i, sample := range samples {
		x[i] = float64(sample)
	}
	n := float64(len(samples))
	var power [acoustics.Bands]acoustics.Power
	for k, c := range fourier.NewFFT(len(x)).Coefficients(nil, x) {
		if b, ok := acoustics.BandAt(float64(k*s.RateHz) / n); ok {
			power[b] += acoustics.Power(2 * math.Pow(cmplx.Abs(c)/n, 2))
		}
	}
	var levels []acoustics.Level
	for b := range acoustics.Bands {
		if _, upperHz := b.EdgesHz(); upperHz < float64(s.RateHz)/2 {
			levels = append(levels, power[b].Level()+acoustics.Level(s.FullScaleDB))
		}
	}
	return levels
}

func checkLevels(t *testing.T, got []acoustics.Level, want acoustics.Spectrum, toleranceDB float64) {
	t.Helper()
	for b, level := range got {
		if !(math.Abs(float64(level-want[b])) <= toleranceDB) {
			t.Errorf("%v: got %.2f dB, want %.2f", acoustics.Band(b), level, want[b])
		}
	}
}

// The top band ends at 447 Hz, just below the Nyquist frequency of 450 Hz.
func TestSourceHasItsLevelsAtAnyDelay(t *testing.T) {
	const (
		toleranceDB = 0.12
		rateHz      = 900
	)
	s := Small()
	s.RateHz = rateHz
	src := s.newSource(&s.Ships[0])
	for _, delaySamples := range []float64{0, 0.03, 0.0625, 0.5, -7.3} {
		samples := make([]float32, len(src)/oversampling)
		from := arrival{emittedS: -delaySamples / rateHz, gain: 1}
		to := arrival{emittedS: from.emittedS + float64(len(samples))/rateHz, gain: 1}
		src.addPath(samples, rateHz, from, to)
		checkLevels(t, s.bandLevels(samples), s.Ships[0].SourceLevel, toleranceDB)
	}
}

func TestAmbientHasItsLevelsAndIsIndependent(t *testing.T) {
	const (
		toleranceDB    = 0.05
		maxCorrelation = 0.03
	)
	s := stationaryScene(200, 190, 150)
	s.Ships = nil
	s.Ambient = Sloped(90, 5)
	s.Hydrophones = Demo().Hydrophones
	r := mustRenderer(t, &s)
	first := r.renderSeconds(0, 7, 64)
	second := r.renderSeconds(1, 7, 64)
	checkLevels(t, s.bandLevels(first), s.Ambient, toleranceDB)
	checkLevels(t, s.bandLevels(second), s.Ambient, toleranceDB)

	var squares, products float64
	for i := range first {
		squares += float64(first[i] * first[i])
		products += float64(first[i] * second[i])
	}
	if correlation := products / squares; math.Abs(correlation) > maxCorrelation {
		t.Errorf("the channels correlate by %.3f", correlation)
	}
}

// Far from a source over no seabed, the mean-square pressure is 4 sin²(kd sin θ)/r² of that at 1 m.
func TestLloydsMirror(t *testing.T) {
	const (
		toleranceDB = 0.15
		frequencies = 100
	)
	s := stationaryScene(400, 1000, 300) // r = 500 m and sin θ = 0.6
	s.Water.Seabed = Seabed{SpeedRatio: 1, DensityRatio: 1}
	var want acoustics.Spectrum
	for b := range acoustics.Bands {
		lowerHz, upperHz := b.EdgesHz()
		var mean float64
		for i := range frequencies {
			hz := lowerHz + (upperHz-lowerHz)*(float64(i)+0.5)/frequencies
			k := 2 * math.Pi * hz / 1500
			mean += 4 * math.Pow(math.Sin(k*6*0.6)/500, 2) / frequencies
		}
		want[b] = 160 + acoustics.Power(mean).Level()
	}
	samples := mustRenderer(t, &s).renderSeconds(0, 0, sourcePeriodS)
	checkLevels(t, s.bandLevels(samples), want, toleranceDB)
}

// The expected losses are band means by wavenumber integration, over medium sand.
func TestLossAgreesWithFullWaveSolution(t *testing.T) {
	const toleranceDB = 1 // plane-wave reflection is inexact near the critical angle
	tests := []struct{ rangeM, waterM, hydrophoneM, hz, lossDB float64 }{
		{200, 50, 45, 100, 39.51},
		{200, 50, 45, 315, 37.96},
		{500, 50, 45, 100, 42.18},
		{300, 190, 185, 315, 41.78},
	}
	for _, test := range tests {
		s := stationaryScene(test.rangeM, test.waterM, test.hydrophoneM)
		samples := mustRenderer(t, &s).renderSeconds(0, 0, sourcePeriodS)
		b, _ := acoustics.BandAt(test.hz)
		got := 160 - float64(s.bandLevels(samples)[b])
		if !(math.Abs(got-test.lossDB) <= toleranceDB) {
			t.Errorf("%+v: got %.2f dB", test, got)
		}
	}
}

func TestReflection(t *testing.T) {
	const (
		tolerance = 1e-12
		v         = 1.2 // the speed ratio
		w         = 2.0 // the density ratio
	)
	lossless := Seabed{SpeedRatio: v, DensityRatio: w}
	// At normal incidence the coefficient is the contrast of the impedances.
	if got := lossless.reflection(1); cmplx.Abs(got-(v*w-1)/(v*w+1)) > tolerance {
		t.Errorf("normal incidence: got %v", got)
	}
	// Below the critical angle the reflection is total, and its phase is
	// −2 atan(√(cos²θ − 1/v²)/(w sin θ)). Here sin θ = 0.28 and cos θ = 0.96.
	want := cmplx.Rect(1, -2*math.Atan(math.Sqrt(0.96*0.96-1/(v*v))/(w*0.28)))
	if got := lossless.reflection(0.28); cmplx.Abs(got-want) > tolerance {
		t.Errorf("total reflection: got %v, want %v", got, want)
	}
	for sin := 0.01; sin < 1; sin += 0.01 {
		if got := cmplx.Abs(MediumSand().reflection(sin)); !(got < 1) {
			t.Errorf("sand reflects %g at a sine of %.2f", got, sin)
		}
	}
}

// Sound that leaves the source at t arrives at t + r/c, where r is the distance at t.
func TestRetardedTime(t *testing.T) {
	const tolerance = 1e-9
	s := Small()
	// The ship sails east at 10 m/s, 200 m north of the origin, with its source 7 m deep.
	ship := Ship{DraughtM: 10, AbeamM: 200, CourseDeg: 90, SpeedKn: 10 / transit.Knot, Leg: time.Hour}
	g := newGeometry(&s.Water, &ship, Hydrophone{EastM: 30, NorthM: 50, DepthM: 107})
	for _, emittedS := range []float64{-100, 0, 3, 60} {
		distanceM := math.Hypot(math.Hypot(10*emittedS-30, 150), 100)
		got := g.arrival(emittedS+distanceM/1500, directPath)
		if math.Abs(got.emittedS-emittedS) > tolerance || cmplx.Abs(got.gain-complex(1/distanceM, 0)) > tolerance {
			t.Errorf("got %+v, want %g s and 1/%.1f", got, emittedS, distanceM)
		}
	}
}

// A click where steps or seconds join would spread a moving source's only band over the other bands.
func TestMotionMakesNoClicks(t *testing.T) {
	const (
		sourceBand = 15 // 315 Hz
		minDropDB  = 55
	)
	s := Small()
	s.Ambient = acoustics.UnknownSpectrum()
	ship := &s.Ships[0]
	ship.SourceLevel = acoustics.UnknownSpectrum()
	ship.SourceLevel[sourceBand] = 170
	ship.Leg = 50 * time.Second
	levels := s.bandLevels(mustRenderer(t, &s).renderSeconds(0, 236, 128)) // from silence to silence
	for b, level := range levels[:sourceBand-1] {
		if level > levels[sourceBand]-minDropDB {
			t.Errorf("%v is only %.1f dB down", acoustics.Band(b), levels[sourceBand]-level)
		}
	}
}
