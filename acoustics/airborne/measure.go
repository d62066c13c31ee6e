package airborne

import (
	"fmt"
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
)

// Seconds is how long each position is measured (B.2).
const Seconds = 10

// topBand is the 500 Hz band, the last that counts (B.2).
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
// the level fullScale. It refuses fewer, and a rate below 1500 Hz.
func Measure(samples []float32, rateHz int, fullScale acoustics.Level) (Measurement, error) {
	_, topHz := topBand.EdgesHz()
	if rateHz < minRateHz {
		return Measurement{}, fmt.Errorf("its sample rate of %d Hz is too low for sound up to %.0f Hz; record at %d Hz or more", rateHz, topHz, minRateHz)
	}
	if len(samples) < Seconds*rateHz {
		return Measurement{}, fmt.Errorf("it is too short: it gives %g s of the %d s needed", float64(100*len(samples)/rateHz)/100, Seconds)
	}
	var m Measurement
	var sum acoustics.Power
	for bin, power := range meanDensity(samples[:Seconds*rateHz], rateHz, int(math.Round(topHz))+1) {
		hz := float64(bin)
		m.Density = append(m.Density, power.Level()+fullScale)
		sum += power * aWeight(hz) * acoustics.Power(min(1, topHz-(hz-0.5)))
	}
	m.Level = sum.Level() + fullScale
	return m, nil
}

// meanDensity returns the first bins of the density, with every instant
// weighted alike: squared Hann windows a quarter apart sum to a constant, and
// the frames run off both ends. The ends fade over 50 ms, lest infrasound from
// wind and waves leak upwards.
func meanDensity(samples []float32, rateHz, bins int) []acoustics.Power {
	const framesPerSecond = 4
	padded := make([]float32, len(samples)+2*rateHz)
	var weight float64
	for i, x := range samples {
		fade := 1.0
		if edge := float64(min(i, len(samples)-1-i)) / (0.05 * float64(rateHz)); edge < 1 {
			fade = (1 - math.Cos(math.Pi*edge)) / 2
		}
		padded[rateHz+i] = x * float32(fade)
		weight += fade * fade
	}
	scale := acoustics.Power(float64(rateHz) / (framesPerSecond * weight))
	analyzer, mean := spectrum.NewAnalyzer(rateHz), make([]acoustics.Power, bins)
	for frame := 1; frame < (Seconds+1)*framesPerSecond; frame++ {
		for bin, power := range analyzer.Density(padded[frame*rateHz/framesPerSecond:][:rateHz])[:bins] {
			mean[bin] += scale * acoustics.Power(power)
		}
	}
	return mean
}

// aWeight returns frequency weighting A as a ratio of powers (IEC 61672-1, Annex E).
func aWeight(hz float64) acoustics.Power {
	const (
		f1, f2, f3, f4                 = 20.6, 107.7, 737.9, 12194
		at1kHz         acoustics.Level = -2
	)
	highPass := func(cornerHz float64) float64 { return hz * hz / (hz*hz + cornerHz*cornerHz) }
	lowPass := 1 - highPass(f4)
	return acoustics.Power(highPass(f1)*highPass(f1)*highPass(f2)*highPass(f3)*lowPass*lowPass) / at1kHz.Power()
}
