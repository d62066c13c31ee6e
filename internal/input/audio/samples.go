package audio

import (
	"encoding/binary"
	"math"
)

//go:generate go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg audio

// overshoot is how many bytes past the last sample decode may load.
const overshoot = 16

// decode converts one sample from every stride bytes of raw.
func (e Encoding) decode(dst []float32, raw []byte, stride int) {
	if done := e.decodeVectors(dst, raw, stride); done < len(dst) {
		e.decodeEach(dst[done:], raw[done*stride:], stride)
	}
}

// decodeEach is decode in plain Go.
func (e Encoding) decodeEach(dst []float32, raw []byte, stride int) {
	if size := e.Bytes; size <= 4 && !e.Float && !e.BigEndian && !e.Unsigned { // as nearly all recorders write
		for i := range dst {
			dst[i] = float32(int32(binary.LittleEndian.Uint32(raw[i*stride:])<<(32-8*size))) / (1 << 31)
		}
		return
	}
	for i := range dst {
		var padded [8]byte
		var word uint64 // the sample, at the top
		if sample := raw[i*stride:][:e.Bytes]; e.BigEndian {
			copy(padded[:], sample)
			word = binary.BigEndian.Uint64(padded[:])
		} else {
			copy(padded[8-e.Bytes:], sample)
			word = binary.LittleEndian.Uint64(padded[:])
		}
		switch {
		case e.Float && e.Bytes == 8:
			dst[i] = float32(math.Float64frombits(word))
		case e.Float:
			dst[i] = math.Float32frombits(uint32(word >> 32))
		case e.Unsigned:
			dst[i] = float32(int64(word^1<<63)) / (1 << 63)
		default:
			dst[i] = float32(int64(word)) / (1 << 63)
		}
	}
}

// Extremes returns the lowest and the highest of some samples, or NaN if one of them is.
func Extremes(samples []float32) (low, high float32) {
	low, high, done := extremesOfVectors(samples)
	for _, x := range samples[done:] {
		low, high = min(low, x), max(high, x)
	}
	return low, high
}
