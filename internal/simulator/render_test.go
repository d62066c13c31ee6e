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

// still returns a silent sea in which a source of 160 dB a band lies stopped at a
// depth of 6 m. Its rate is a power of two, so that periods are whole seconds.
func still(rangeM, waterM, hydrophoneM float64) Scene {
	s := Small()
	s.RateHz, s.Ambient = 1024, acoustics.UnknownSpectrum()
	s.Water.DepthM, s.Hydrophones[0].DepthM = waterM, hydrophoneM
	s.Ships[0] = Ship{DraughtM: 6 / 0.7, CPA: s.Start, AbeamM: rangeM, Leg: time.Hour, SourceLevel: Sloped(160, 0)}
	return s
}

func mustSound(t *testing.T, s *Scene) *sound {
	t.Helper()
	snd, err := newSound(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return snd
}

func (s *sound) seconds(channel, first, count int) []float32 {
	samples := make([]float32, count*s.RateHz)
	for i := range count {
		s.second(samples[i*s.RateHz:][:s.RateHz], channel, first+i)
	}
	return samples
}

// levels returns the levels of the bands that lie below the Nyquist frequency, by Parseval's theorem.
func (s *Scene) levels(samples []float32) (levels []acoustics.Level) {
	x, n := make([]float64, len(samples)), float64(len(samples))
	for i, sample := range samples {
		x[i] = float64(sample)
	}
	var power [acoustics.Bands]acoustics.Power
	for k, c := range fourier.NewFFT(len(x)).Coefficients(nil, x) {
		if b, ok := acoustics.BandAt(float64(k*s.RateHz) / n); ok {
			power[b] += acoustics.Power(2 * math.Pow(cmplx.Abs(c)/n, 2))
		}
	}
	for b := range acoustics.Bands {
		if _, upper := b.EdgesHz(); upper < float64(s.RateHz)/2 {
			levels = append(levels, power[b].Level()+acoustics.Level(s.FullScaleDB))
		}
	}
	return levels
}

func checkLevels(t *testing.T, got []acoustics.Level, want acoustics.Spectrum, tolDB float64) {
	t.Helper()
	for b, l := range got {
		if !(math.Abs(float64(l-want[b])) <= tolDB) {
			t.Errorf("%v: got %.2f dB, want %.2f", acoustics.Band(b), l, want[b])
		}
	}
}

// The top band ends at 447 Hz, just below the Nyquist frequency of 450 Hz.
func TestSourceHasItsLevelsAtAnyDelay(t *testing.T) {
	const tolDB = 0.12
	s := Small()
	s.RateHz = 900
	src := s.source(&s.Ships[0])
	for _, delaySamples := range []float64{0, 0.03, 0.0625, 0.5, -7.3} {
		samples, startS := make([]float32, len(src)/oversampling), -delaySamples/900
		src.add(samples, s.RateHz, arrival{startS, 1}, arrival{startS + float64(len(samples))/900, 1})
		checkLevels(t, s.levels(samples), s.Ships[0].SourceLevel, tolDB)
	}
}

func TestAmbientHasItsLevelsAndIsIndependent(t *testing.T) {
	const tolDB, tolCorrelation = 0.05, 0.03
	s := still(200, 190, 150)
	s.Ships, s.Ambient, s.Hydrophones = nil, Sloped(90, 5), Demo().Hydrophones
	snd := mustSound(t, &s)
	a, b := snd.seconds(0, 7, 64), snd.seconds(1, 7, 64)
	checkLevels(t, s.levels(a), s.Ambient, tolDB)
	checkLevels(t, s.levels(b), s.Ambient, tolDB)
	var aa, ab float64
	for i := range a {
		aa, ab = aa+float64(a[i]*a[i]), ab+float64(a[i]*b[i])
	}
	if math.Abs(ab/aa) > tolCorrelation {
		t.Errorf("the channels correlate by %.3f", ab/aa)
	}
}

// Far from a source over no seabed, the mean-square pressure is 4 sin²(kd sin θ)/r² of that at 1 m.
func TestLloydsMirror(t *testing.T) {
	const tolDB, parts = 0.15, 100
	s := still(400, 1000, 300) // r = 500 m and sin θ = 0.6
	s.Water.Seabed = Seabed{SpeedRatio: 1, DensityRatio: 1}
	var want acoustics.Spectrum
	for b := range acoustics.Bands {
		lower, upper := b.EdgesHz()
		var mean float64
		for i := range parts {
			k := 2 * math.Pi * (lower + (upper-lower)*(float64(i)+0.5)/parts) / 1500
			mean += 4 * math.Pow(math.Sin(k*6*0.6)/500, 2) / parts
		}
		want[b] = 160 + acoustics.Power(mean).Level()
	}
	checkLevels(t, s.levels(mustSound(t, &s).seconds(0, 0, 16)), want, tolDB)
}

// The expected losses are band means by wavenumber integration, over medium sand.
func TestLossAgreesWithFullWaveSolution(t *testing.T) {
	const tolDB = 1 // plane-wave reflection is inexact near the critical angle
	for _, c := range []struct{ rangeM, waterM, hydrophoneM, hz, lossDB float64 }{
		{200, 50, 45, 100, 39.51}, {200, 50, 45, 315, 37.96}, {500, 50, 45, 100, 42.18}, {300, 190, 185, 315, 41.78},
	} {
		s := still(c.rangeM, c.waterM, c.hydrophoneM)
		b, _ := acoustics.BandAt(c.hz)
		got := 160 - float64(s.levels(mustSound(t, &s).seconds(0, 0, 16))[b])
		if !(math.Abs(got-c.lossDB) <= tolDB) {
			t.Errorf("%+v: got %.2f dB", c, got)
		}
	}
}

func TestReflection(t *testing.T) {
	const tol, v, w = 1e-12, 1.2, 2.0
	lossless := Seabed{SpeedRatio: v, DensityRatio: w}
	// At normal incidence the coefficient is the contrast of the impedances.
	if got := lossless.reflection(1); cmplx.Abs(got-(v*w-1)/(v*w+1)) > tol {
		t.Errorf("normal incidence: got %v", got)
	}
	// Below the critical angle the reflection is total, and its phase is
	// −2 atan(√(cos²θ − 1/v²)/(w sin θ)). Here sin θ = 0.28 and cos θ = 0.96.
	want := cmplx.Rect(1, -2*math.Atan(math.Sqrt(0.96*0.96-1/(v*v))/(w*0.28)))
	if got := lossless.reflection(0.28); cmplx.Abs(got-want) > tol {
		t.Errorf("total reflection: got %v, want %v", got, want)
	}
	for sin := 0.01; sin < 1; sin += 0.01 {
		if got := cmplx.Abs(MediumSand().reflection(sin)); !(got < 1) {
			t.Errorf("sand reflects %g at a sine of %.2f", got, sin)
		}
	}
}

// Sound that leaves the source at t arrives at t + r/c, with r the distance at t.
func TestRetardedTime(t *testing.T) {
	const tol = 1e-9
	s := Small()
	ship := Ship{DraughtM: 10, AbeamM: 200, CourseDeg: 90, SpeedKn: 10 / transit.Knot, Leg: time.Hour}
	l := newLink(&s.Water, &ship, Hydrophone{EastM: 30, NorthM: 50, DepthM: 107}) // the ship is 200 m north
	for _, emittedS := range []float64{-100, 0, 3, 60} {
		r := math.Hypot(math.Hypot(10*emittedS-30, 150), 100)
		if got := l.arrival(emittedS+r/1500, 0, 1); math.Abs(got.emittedS-emittedS) > tol || cmplx.Abs(got.gain-complex(1/r, 0)) > tol {
			t.Errorf("got %+v, want %g s and 1/%.1f", got, emittedS, r)
		}
	}
}

// A click where steps or seconds join would spread the one band of a moving source over the others.
func TestMotionMakesNoClicks(t *testing.T) {
	const belowDB, tone = 55, 15 // the 315 Hz band
	s := Small()
	s.Ambient, s.Ships[0].SourceLevel = acoustics.UnknownSpectrum(), acoustics.UnknownSpectrum()
	s.Ships[0].SourceLevel[tone], s.Ships[0].Leg = 170, 50*time.Second
	levels := s.levels(mustSound(t, &s).seconds(0, 236, 128)) // from silence to silence
	for b, l := range levels[:tone-1] {
		if l > levels[tone]-belowDB {
			t.Errorf("%v is only %.1f dB down", acoustics.Band(b), levels[tone]-l)
		}
	}
}

func TestDemoKeepsItsPromises(t *testing.T) {
	const clearM, quietS, riseDB = 2000, 90, 10
	s := Demo()
	snd := mustSound(t, &s)
	// busy returns how many ships are within reach of the origin at a second.
	busy := func(second int, reachM float64) (n int) {
		for _, ship := range s.Ships {
			if p := ship.antenna(s.at(second)); math.Hypot(p.X, p.Y) < reachM {
				n++
			}
		}
		return n
	}
	for i, ship := range s.Ships {
		cpa := int(ship.CPA.Sub(s.Start).Seconds())
		paired := i == 2 || i == 3
		if n := busy(cpa, clearM); (n > 1) != paired {
			t.Errorf("%d ships are near when %s passes", n, ship.Name)
		}
		if paired {
			continue
		}
		run, longest := 0, 0
		for second := max(cpa-480, 0); second < min(cpa+480, int(s.Length.Seconds())); second++ {
			if run++; busy(second, clearM) > 0 {
				run = 0
			}
			longest = max(longest, run)
		}
		if longest <= quietS {
			t.Errorf("%s has only %d s of empty sea", ship.Name, longest)
		}
		for channel, h := range s.Hydrophones {
			for b, l := range s.levels(snd.seconds(channel, cpa-2, 4)) {
				if !(l > s.Ambient[b]+riseDB) {
					t.Errorf("%s is only %.1f dB up on %s at %v", ship.Name, l-s.Ambient[b], h.ID, acoustics.Band(b))
				}
			}
		}
	}
}
