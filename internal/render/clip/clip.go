// Package clip turns a hydrophone's samples into a small WAV file that is fit to listen to in a browser.
package clip

import (
	"encoding/binary"
	"math"
)

// RateHz is the sample rate of every clip. Browsers play neither the lowest nor the highest rates of recorders.
const RateHz = 16000

// WAV returns samples as a mono file of 16 bits at [RateHz], without what lies below hearing, and at a
// comfortable loudness. The file is therefore not calibrated. It returns nil if the samples are silent.
func WAV(samples []float32, rateHz int) []byte {
	const (
		targetRMS = 0.1 // 20 dB below full scale
		maxPeak   = 0.9
	)
	sound := resample(highPass(samples, rateHz), rateHz)
	var energy, peak float64
	for _, x := range sound {
		energy += x * x
		peak = max(peak, math.Abs(x))
	}
	if peak == 0 {
		return nil
	}
	rms := math.Sqrt(energy / float64(len(sound)))
	gain := min(targetRMS/rms, maxPeak/peak)
	file := header(len(sound))
	for _, x := range sound {
		file = binary.LittleEndian.AppendUint16(file, uint16(int16(math.Round(x*gain*math.MaxInt16))))
	}
	return file
}

// highPass removes the offset and the rumble that would otherwise set the loudness. It is a first-order filter.
func highPass(samples []float32, rateHz int) []float64 {
	const cornerHz = 30
	decay := math.Exp(-2 * math.Pi * cornerHz / float64(rateHz))
	filtered := make([]float64, len(samples))
	for i := 1; i < len(samples); i++ {
		filtered[i] = decay * (filtered[i-1] + float64(samples[i]) - float64(samples[i-1]))
	}
	return filtered
}

// The kernel of the resampler is a sinc under a Hann window.
const (
	// kernelZeros is the number of its zero crossings on each side.
	kernelZeros = 12
	// kernelSteps is the number of tabulated values from one zero crossing to the next.
	kernelSteps = 512
)

// kernel returns the table of one half of the kernel.
func kernel() []float64 {
	table := make([]float64, kernelZeros*kernelSteps+1)
	table[0] = 1
	for i := 1; i < len(table); i++ {
		angle := math.Pi * float64(i) / kernelSteps
		table[i] = math.Sin(angle) / angle * (1 + math.Cos(angle/kernelZeros)) / 2
	}
	return table
}

// resample converts samples to [RateHz]. It filters out what lies near or above either Nyquist frequency.
func resample(samples []float64, rateHz int) []float64 {
	const cutoff = 0.88 // of the lower Nyquist frequency
	table := kernel()
	step := float64(rateHz) / RateHz
	zeroSpacing := max(1, step) / cutoff // in samples
	reach := kernelZeros * zeroSpacing
	stepsPerSample := kernelSteps / zeroSpacing

	resampled := make([]float64, int64(len(samples))*RateHz/int64(rateHz))
	for i := range resampled {
		centre := float64(i) * step
		first := max(0, int(math.Ceil(centre-reach)))
		last := min(len(samples)-1, int(centre+reach))
		var sum float64
		for j := first; j <= last; j++ {
			sum += samples[j] * table[int(math.Abs(float64(j)-centre)*stepsPerSample+0.5)]
		}
		resampled[i] = sum / zeroSpacing
	}
	return resampled
}

// header returns the start of a WAV file, up to its first sample.
func header(samples int) []byte {
	const (
		restOfHeader = 36
		formatSize   = 16
		pcm          = 1
		channels     = 1
		sampleBytes  = 2
	)
	le := binary.LittleEndian
	dataBytes := uint32(samples * sampleBytes)
	file := le.AppendUint32([]byte("RIFF"), restOfHeader+dataBytes)
	file = le.AppendUint32(append(file, "WAVEfmt "...), formatSize)
	file = le.AppendUint16(file, pcm)
	file = le.AppendUint16(file, channels)
	file = le.AppendUint32(file, RateHz)
	file = le.AppendUint32(file, RateHz*sampleBytes)
	file = le.AppendUint16(file, sampleBytes)
	file = le.AppendUint16(file, 8*sampleBytes)
	return le.AppendUint32(append(file, "data"...), dataBytes)
}
