package simulator

import (
	"encoding/binary"
	"math"
)

const wavHeaderBytes = 44

// WAV returns a plain PCM WAV file of 16, 24 or 32 bits. There must be at least
// one channel, and all equally long. Full scale is 1, and samples beyond it are clipped.
func WAV(rateHz, bits int, channels [][]float32) []byte {
	file, data := blankWAV(rateHz, bits, len(channels), len(channels[0]))
	for i, samples := range channels {
		encode(data, samples, bits, i, len(channels))
	}
	return file
}

// blankWAV returns a silent file, and the part of it that holds the samples.
func blankWAV(rateHz, bits, channels, samples int) (file, data []byte) {
	frameBytes := channels * bits / 8
	dataBytes := samples * frameBytes
	file = make([]byte, wavHeaderBytes+dataBytes+dataBytes%2)
	const formatBytes, pcm = 16, 1
	le := binary.LittleEndian
	copy(file, "RIFF")
	le.PutUint32(file[4:], uint32(len(file)-8))
	copy(file[8:], "WAVEfmt ")
	le.PutUint32(file[16:], formatBytes)
	le.PutUint16(file[20:], pcm)
	le.PutUint16(file[22:], uint16(channels))
	le.PutUint32(file[24:], uint32(rateHz))
	le.PutUint32(file[28:], uint32(rateHz*frameBytes))
	le.PutUint16(file[32:], uint16(frameBytes))
	le.PutUint16(file[34:], uint16(bits))
	copy(file[36:], "data")
	le.PutUint32(file[40:], uint32(dataBytes))
	return file, file[wavHeaderBytes:][:dataBytes]
}

// encode writes one of several interleaved channels, and reports whether every sample fitted.
func encode(data []byte, samples []float32, bits, channel, channels int) (fitted bool) {
	fitted = true
	size, fullScale := bits/8, math.Ldexp(1, bits-1)
	for i, sample := range samples {
		x := math.RoundToEven(float64(sample) * fullScale)
		if !(x >= -fullScale && x < fullScale) {
			x, fitted = min(max(x, -fullScale), fullScale-1), false
		}
		code, at := int32(x), (i*channels+channel)*size
		for j := range size {
			data[at+j] = byte(code)
			code >>= 8
		}
	}
	return fitted
}
