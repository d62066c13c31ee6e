package airborne

import (
	"fmt"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
)

// Seconds is how long each position is measured (B.2).
const Seconds = 10

// topBand is the 500 Hz band, the highest that is included (B.2).
const topBand acoustics.Band = 17

// minRateHz keeps the top band clear of a recorder's anti-aliasing filter,
// which may begin at 0.4 of the rate.
const minRateHz = 1500

// Measurement is the sound at one position.
type Measurement struct {
	// Level is the A-weighted equivalent continuous level up to the top of the 500 Hz band (B.2).
	Level acoustics.Level
	// Density is the unweighted spectrum in dB re 400 µPa²/Hz at 0, 1, 2 … 562 Hz.
	Density []acoustics.Level
}

// Measure analyses the first [Seconds] of samples, in which a sample of 1 has
// the level fullScale. It refuses a shorter recording, and a rate below 1500 Hz.
func Measure(samples []float32, rateHz int, fullScale acoustics.Level) (Measurement, error) {
	_, topHz := topBand.EdgesHz()
	if rateHz < minRateHz {
		return Measurement{}, fmt.Errorf("its sample rate of %d Hz is too low for sound up to %.0f Hz; "+
			"record at %d Hz or more", rateHz, topHz, minRateHz)
	}
	if len(samples) < Seconds*rateHz {
		hundredths := 100 * len(samples) / rateHz // rounded down, so that it never reads as long enough
		return Measurement{}, fmt.Errorf("it is too short: it gives %g s of the %d s needed",
			float64(hundredths)/100, Seconds)
	}

	bins := int(math.Round(topHz)) + 1 // the bins are 1 Hz wide
	var m Measurement
	var sum acoustics.Power
	for bin, power := range meanDensity(samples[:Seconds*rateHz], rateHz, bins) {
		m.Density = append(m.Density, power.Level()+fullScale)
		hz := float64(bin)
		fractionBelowTop := acoustics.Power(min(1, topHz-(hz-0.5)))
		sum += power * aWeight(hz) * fractionBelowTop
	}
	m.Level = sum.Level() + fullScale
	return m, nil
}

// meanDensity returns the first bins of the mean spectral density, with every
// instant weighted equally. For that, the one-second frames run past both ends of
// the samples, and start a quarter of a second apart, so that their squared Hann
// windows sum to a constant.
func meanDensity(samples []float32, rateHz, bins int) []acoustics.Power {
	const framesPerSecond = 4
	padded, effectiveLength := fadeAndPad(samples, rateHz)
	scale := acoustics.Power(float64(rateHz) / (framesPerSecond * effectiveLength))
	analyzer := spectrum.NewAnalyzer(rateHz)
	mean := make([]acoustics.Power, bins)
	for frame := 1; frame < (Seconds+1)*framesPerSecond; frame++ {
		start := frame * rateHz / framesPerSecond
		density := analyzer.Density(padded[start : start+rateHz])
		for bin, power := range density[:bins] {
			mean[bin] += scale * acoustics.Power(power)
		}
	}
	return mean
}

// fadeAndPad returns the samples with a second of silence at each end. It fades
// them in and out, so that infrasound from wind and waves does not leak into higher
// bins. effectiveLength is the sum of the squared gains, in samples.
func fadeAndPad(samples []float32, rateHz int) (padded []float32, effectiveLength float64) {
	const fadeSeconds = 0.05
	padded = make([]float32, len(samples)+2*rateHz)
	for i, sample := range samples {
		fromEnd := min(i, len(samples)-1-i)
		progress := float64(fromEnd) / (fadeSeconds * float64(rateHz))
		gain := 1.0
		if progress < 1 {
			gain = (1 - math.Cos(math.Pi*progress)) / 2
		}
		padded[rateHz+i] = sample * float32(gain)
		effectiveLength += gain * gain
	}
	return padded, effectiveLength
}

// aWeight returns frequency weighting A as a ratio of powers (IEC 61672-1, Annex E).
func aWeight(hz float64) acoustics.Power {
	// The frequencies of the poles, in Hz.
	const (
		f1 = 20.6
		f2 = 107.7
		f3 = 737.9
		f4 = 12194
	)
	const gainAt1kHz acoustics.Level = -2
	highPass := func(cornerHz float64) float64 { return hz * hz / (hz*hz + cornerHz*cornerHz) }
	lowPass := 1 - highPass(f4)
	gain := highPass(f1) * highPass(f1) * highPass(f2) * highPass(f3) * lowPass * lowPass
	return acoustics.Power(gain) / gainAt1kHz.Power()
}
