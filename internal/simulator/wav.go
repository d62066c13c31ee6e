package simulator

import (
	"encoding/binary"
	"math"
)

const wavHeaderBytes = 44

// WAV returns a plain PCM WAV file of 16, 24 or 32 bits. There must be at least
// one channel, and all of the same length. Full scale is 1, and samples beyond it are clipped.
func WAV(rateHz, bits int, channels [][]float32) []byte {
	file, data := blankWAV(rateHz, bits, len(channels), len(channels[0]))
	for i, samples := range channels {
		encodeChannel(data, samples, bits, i, len(channels))
	}
	return file
}

// blankWAV returns a silent file, and the part of it that holds the samples.
func blankWAV(rateHz, bits, channels, samples int) (file, data []byte) {
	frameBytes := channels * bits / 8
	dataBytes := samples * frameBytes
	file = make([]byte, wavHeaderBytes+dataBytes+dataBytes%2) // a chunk of odd length is padded
	const (
		formatChunkBytes = 16
		pcm              = 1
	)
	le := binary.LittleEndian
	copy(file, "RIFF")
	le.PutUint32(file[4:], uint32(len(file)-8))
	copy(file[8:], "WAVEfmt ")
	le.PutUint32(file[16:], formatChunkBytes)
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

// encodeChannel writes one of several interleaved channels, and reports whether any sample was clipped.
func encodeChannel(data []byte, samples []float32, bits, channel, channels int) (clipped bool) {
	sampleBytes := bits / 8
	fullScale := math.Ldexp(1, bits-1)
	for i, sample := range samples {
		x := math.RoundToEven(float64(sample) * fullScale)
		if !(x >= -fullScale && x < fullScale) {
			x = min(max(x, -fullScale), fullScale-1)
			clipped = true
		}
		code := int32(x)
		offset := (i*channels + channel) * sampleBytes
		for j := range sampleBytes {
			data[offset+j] = byte(code)
			code >>= 8
		}
	}
	return clipped
}
