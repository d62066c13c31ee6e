package audio

import "golang.org/x/sys/cpu"

const (
	// vectorSamples is how many float32 values an AVX2 vector holds.
	vectorSamples = 8
	// loadBytes is the size of one load by a kernel. It is half a vector, and so has room for four samples.
	loadBytes = 16
)

// convertVectors converts as many of the first samples as fill whole vectors, and returns their number.
func (e Encoding) convertVectors(dst []float32, raw []byte, stride int) int {
	n := len(dst) &^ (vectorSamples - 1)
	if !cpu.X86.HasAVX2 || n == 0 || e.Bytes > 4 || e.Unsigned {
		return 0
	}
	_ = raw[(n-1)*stride+overshoot-1] // the kernels check no bounds

	samplesPerLoad := 4
	for (samplesPerLoad-1)*stride+e.Bytes > loadBytes {
		samplesPerLoad /= 2
	}
	masks := e.shuffleMasks(stride, samplesPerLoad)
	// The number in a kernel's name is how many loads it needs for four samples.
	switch {
	case e.Float && samplesPerLoad == 4:
		pickFloats1(&dst[0], &raw[0], &masks[0][0], n, stride)
	case e.Float && samplesPerLoad == 2:
		pickFloats2(&dst[0], &raw[0], &masks[0][0], n, stride)
	case e.Float:
		pickFloats4(&dst[0], &raw[0], &masks[0][0], n, stride)
	case samplesPerLoad == 4:
		pickIntegers1(&dst[0], &raw[0], &masks[0][0], n, stride)
	case samplesPerLoad == 2:
		pickIntegers2(&dst[0], &raw[0], &masks[0][0], n, stride)
	default:
		pickIntegers4(&dst[0], &raw[0], &masks[0][0], n, stride)
	}
	return n
}

// shuffleMasks returns a VPSHUFB mask for each of the loads that together hold four
// samples. A mask moves each sample of its load to the top bytes of that sample's
// 32-bit word, and clears all other bytes.
func (e Encoding) shuffleMasks(stride, samplesPerLoad int) [4][loadBytes]byte {
	const (
		wordBytes = 4
		clearByte = 0x80
	)
	var masks [4][loadBytes]byte
	for load := range masks {
		for i := range masks[load] {
			sample := i / wordBytes
			byteOfSample := i%wordBytes - (wordBytes - e.Bytes)
			if sample/samplesPerLoad != load || byteOfSample < 0 {
				masks[load][i] = clearByte
				continue
			}
			if e.BigEndian {
				byteOfSample = e.Bytes - 1 - byteOfSample
			}
			masks[load][i] = byte(sample%samplesPerLoad*stride + byteOfSample)
		}
	}
	return masks
}

// extremesOfVectors returns the extremes of the first samples, and how many samples it has looked at.
func extremesOfVectors(samples []float32) (low, high float32, done int) {
	const samplesPerStep = 4 * vectorSamples
	low, high = samples[0], samples[0]
	n := len(samples) &^ (samplesPerStep - 1)
	if !cpu.X86.HasAVX2 || n == 0 {
		return low, high, 0
	}
	var results [3][vectorSamples]float32
	extremesAVX2(&results, &samples[0], n)
	lows, highs, zeroOrNaN := &results[0], &results[1], &results[2]
	for lane := range vectorSamples {
		low = min(low, lows[lane]+zeroOrNaN[lane])
		high = max(high, highs[lane]+zeroOrNaN[lane])
	}
	return low, high, n
}
