package audio

import "golang.org/x/sys/cpu"

// decodeVectors decodes as many samples as it can with vectors, and returns their number.
func (e Encoding) decodeVectors(dst []float32, raw []byte, stride int) int {
	n := len(dst) &^ 7
	if !cpu.X86.HasAVX2 || n == 0 || e.Bytes > 4 || e.Unsigned {
		return 0
	}
	_ = raw[(n-1)*stride+overshoot-1] // the kernels check no bounds
	together := 4                     // how many samples one load holds
	for (together-1)*stride+e.Bytes > 16 {
		together /= 2
	}
	var masks [4][16]byte
	for load := range masks {
		for at := range masks[load] {
			const none = 0x80
			sample, b := at/4, at%4-(4-e.Bytes)
			if masks[load][at] = none; sample/together == load && b >= 0 {
				if e.BigEndian {
					b = e.Bytes - 1 - b
				}
				masks[load][at] = byte(sample%together*stride + b)
			}
		}
	}
	switch x, from, mask := &dst[0], &raw[0], &masks[0][0]; {
	case e.Float && together == 4:
		pickFloats1(x, from, mask, n, stride)
	case e.Float && together == 2:
		pickFloats2(x, from, mask, n, stride)
	case e.Float:
		pickFloats4(x, from, mask, n, stride)
	case together == 4:
		pickIntegers1(x, from, mask, n, stride)
	case together == 2:
		pickIntegers2(x, from, mask, n, stride)
	default:
		pickIntegers4(x, from, mask, n, stride)
	}
	return n
}

// extremesOfVectors returns the extremes of the first samples, and how many those are.
func extremesOfVectors(samples []float32) (low, high float32, n int) {
	if low, high, n = samples[0], samples[0], len(samples)&^31; !cpu.X86.HasAVX2 || n == 0 {
		return low, high, 0
	}
	var lanes [3][8]float32
	extremesAVX2(&lanes, &samples[0], n)
	for i, nan := range lanes[2] {
		low, high = min(low, lanes[0][i]+nan), max(high, lanes[1][i]+nan)
	}
	return low, high, n
}
