package airborne_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/airborne"
)

// Half of the last digit of a value given to one decimal, and to two.
const tenthsDB, hundredthsDB = 0.05, 0.005

var worked = [airborne.Positions]acoustics.Level{88, 90, 91, 92, 91, 89, 87}

func near[T ~float64](t *testing.T, what string, got T, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s: got %.4f, want %g ± %g", what, got, want, tolerance)
	}
}

// The values were computed independently from equations 2, A.1 and B.1 to B.3.
func ExampleAssess() {
	levels := [airborne.Positions]acoustics.Level{88, 90, 91, 92, 91, 89, 87}
	for _, above := range []bool{false, true} {
		a, err := airborne.Assess(airborne.Craft{SpeedKn: 30, HullLengthM: 12, ExhaustAboveWater: above}, levels)
		if err != nil {
			panic(err)
		}
		fmt.Printf("on board %.2f, hull %.2f, result %.2f\n", a.OnBoard, a.HullForm, a.Maximum)
	}
	// Output:
	// on board 90.02, hull 69.75, result 75.40
	// on board 90.02, hull 69.75, result 71.98
}

func TestAssessByHand(t *testing.T) {
	// 10 m/s and 10 m give 30 + 5 + 28.7 dB, and an exhaust as loud adds 3.01 dB.
	craft := airborne.Craft{SpeedKn: 36000.0 / 1852, HullLengthM: 10, WaterlineLengthM: 5}
	a, err := airborne.Assess(craft, [...]acoustics.Level{79.7, 79.7, 79.7, 79.7, 79.7, 79.7, 79.7})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "hull form", a.HullForm, 63.7, hundredthsDB)
	near(t, "result", a.Maximum, 66.71, hundredthsDB)
	near(t, "Froude number", craft.Froude(), 10.0/7, 1e-9)
}

func TestScope(t *testing.T) {
	for _, c := range []struct {
		speedKn, hullM, waterlineM float64
		want                       string
	}{
		{38.88, 24, 0, ""},
		{38.9, 12, 0, "above the cap"},
		{38, 24.1, 0, "up to 24 m"},
		// On a waterline of 20 m, the limit is 1.1 × 14 m/s = 29.935 kn.
		{29.94, 22, 20, ""},
		{29.93, 22, 20, "Froude"},
		{29.94, 22, 0, "give the length of the waterline"},
		{30, 12, 13, "does not fit"},
		{30, 12, math.NaN(), "does not fit"},
		{math.NaN(), 12, 0, "positive"},
		{30, 0, 0, "positive"},
	} {
		_, err := airborne.Assess(airborne.Craft{SpeedKn: c.speedKn, HullLengthM: c.hullM, WaterlineLengthM: c.waterlineM}, worked)
		if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%v: got %v", c, err)
		}
	}
	for _, slip := range []acoustics.Level{9.1, 910, acoustics.Unknown()} {
		levels := worked
		levels[2] = slip
		if _, err := airborne.Assess(airborne.Craft{SpeedKn: 30, HullLengthM: 12}, levels); !strings.Contains(fmt.Sprint(err), "position 3") {
			t.Errorf("%g dB: got %v", slip, err)
		}
	}
}

// tone returns a sine that has a level when full scale is 140 dB.
func tone(hz, levelDB, seconds float64) float64 {
	return math.Sqrt2 * math.Pow(10, (levelDB-140)/20) * math.Sin(2*math.Pi*hz*seconds+1)
}

func measure(t *testing.T, rateHz int, sound func(seconds float64) float64) airborne.Measurement {
	t.Helper()
	samples := make([]float32, 11*rateHz)
	for i := range samples {
		samples[i] = float32(sound(float64(i) / float64(rateHz)))
	}
	m, err := airborne.Measure(samples, rateHz, 140)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// IEC 61672-1 tabulates the weights at the exact centres of the bands.
func TestWeighting(t *testing.T) {
	for _, rateHz := range []int{1500, 11025, 48000} {
		for hz, weightDB := range map[float64]float64{31.623: -39.4, 63.096: -26.2, 125.89: -16.1, 251.19: -8.6, 501.19: -3.2} {
			m := measure(t, rateHz, func(s float64) float64 { return tone(hz, 100, s) })
			near(t, fmt.Sprint(hz, " Hz at ", rateHz), m.Level, 100+weightDB, tenthsDB)
		}
	}
}

func TestOnlyTheBandsCount(t *testing.T) {
	m := measure(t, 8000, func(s float64) float64 {
		return tone(251.19, 100, s) + tone(575, 110, s) + tone(1000, 120, s) + tone(2.3, 130, s) + 0.01
	})
	near(t, "level", m.Level, 91.4, tenthsDB)
}

func TestEverySecondCountsAlike(t *testing.T) {
	const fadeDB = 0.15 // the fade takes 31 ms of a second at either end
	for _, from := range []float64{0, 2.3, 5, 9} {
		m := measure(t, 4000, func(s float64) float64 {
			if s >= from && s < from+1 || s >= 10 {
				return tone(251.19, 100, s)
			}
			return 0
		})
		near(t, fmt.Sprint("a second from ", from), m.Level, 100-8.6-10, fadeDB)
	}
}

func TestDensity(t *testing.T) {
	// A Hann window's noise bandwidth of 1.5 Hz is 1.76 dB; the two ends smear a little more.
	m := measure(t, 4000, func(s float64) float64 { return tone(100, 100, s) })
	near(t, "peak", m.Density[100], 100-1.76, 0.2)
}
