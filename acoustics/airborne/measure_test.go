package airborne_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/passby/passby/acoustics/airborne"
)

// tone returns the sample at a time of a sine with the given level, when full scale is 140 dB.
func tone(hz, levelDB, seconds float64) float64 {
	return math.Sqrt2 * math.Pow(10, (levelDB-140)/20) * math.Sin(2*math.Pi*hz*seconds+1)
}

// measure measures 11 s of a signal, which is a second more than is analysed.
func measure(t *testing.T, rateHz int, signal func(seconds float64) float64) airborne.Measurement {
	t.Helper()
	samples := make([]float32, 11*rateHz)
	for i := range samples {
		samples[i] = float32(signal(float64(i) / float64(rateHz)))
	}
	m, err := airborne.Measure(samples, rateHz, 140)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// IEC 61672-1 tabulates the weights at the exact centres of the bands.
func TestWeighting(t *testing.T) {
	weightsDB := map[float64]float64{31.623: -39.4, 63.096: -26.2, 125.89: -16.1, 251.19: -8.6, 501.19: -3.2}
	for _, rateHz := range []int{1500, 11025, 48000} {
		for hz, weightDB := range weightsDB {
			m := measure(t, rateHz, func(s float64) float64 { return tone(hz, 100, s) })
			checkNear(t, fmt.Sprint(hz, " Hz at ", rateHz), m.Level, 100+weightDB, tenthsDB)
		}
	}
}

func TestSoundOutsideTheBandsIsIgnored(t *testing.T) {
	const dcOffset = 0.01
	m := measure(t, 8000, func(s float64) float64 {
		outside := tone(575, 110, s) + tone(1000, 120, s) + tone(2.3, 130, s) + dcOffset
		return tone(251.19, 100, s) + outside
	})
	checkNear(t, "level", m.Level, 91.4, tenthsDB)
}

// A tone that lasts one second of the ten is 10 dB down, and its A-weight is −8.6 dB.
func TestEverySecondHasEqualWeight(t *testing.T) {
	const fadeDB = 0.15 // the fade takes 31 ms of a second at either end
	for _, start := range []float64{0, 2.3, 5, 9} {
		m := measure(t, 4000, func(s float64) float64 {
			inBurst := s >= start && s < start+1
			afterTheEnd := s >= 10
			if inBurst || afterTheEnd {
				return tone(251.19, 100, s)
			}
			return 0
		})
		checkNear(t, fmt.Sprint("a second from ", start), m.Level, 100-8.6-10, fadeDB)
	}
}

// A Hann window's noise bandwidth of 1.5 Hz is 1.76 dB. The two ends spread the tone a little more.
func TestDensity(t *testing.T) {
	m := measure(t, 4000, func(s float64) float64 { return tone(100, 100, s) })
	checkNear(t, "peak", m.Density[100], 100-1.76, 0.2)
}
