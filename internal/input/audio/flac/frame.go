package flac

// The types of subframe (RFC 9639, 9.2.1). The type of a predicted subframe also gives the predictor's order.
const (
	constantSubframe    = 0
	verbatimSubframe    = 1
	firstFixedSubframe  = 8 // order 0
	lastFixedSubframe   = 12
	firstLinearSubframe = 32 // order 1
	lastLinearSubframe  = 63
)

// decodeFrame decodes the frame at the start of data into d.block. It returns
// the frame's size in bytes, and whether the frame is intact.
func (d *Decoder) decodeFrame(h frameHeader, data []byte) (size int, ok bool) {
	const crcBytes = 2
	r := newBitReader(data, h.size)
	channels := d.block.Channels
	for c := range channels {
		width := uint(d.stream.Bits)
		if h.isSide(c) {
			width++
		}
		channels[c] = channels[c][:h.samples]
		if !r.subframe(channels[c], width) {
			return 0, false
		}
	}
	size = int(r.position+7)/8 + crcBytes
	if size > len(data) || crc16(data[:size]) != 0 {
		return 0, false
	}
	d.block.First = h.first
	if h.assignment >= leftSide {
		restoreStereo(h.assignment, channels[0], channels[1])
	}
	return size, true
}

// restoreStereo turns a pair of channels that were coded together into left and right, in place.
func restoreStereo(assignment int, first, second []int64) {
	second = second[:len(first)]
	for i := range first {
		switch assignment {
		case leftSide:
			second[i] = first[i] - second[i]
		case sideRight:
			first[i] += second[i]
		default:
			side := second[i]
			sum := first[i]<<1 | side&1 // the mid channel lacks its lowest bit, which is that of the side channel
			first[i] = (sum + side) >> 1
			second[i] = (sum - side) >> 1
		}
	}
}

// subframe decodes one channel of a frame, and reports whether it is well formed (RFC 9639, 9.2).
func (r *bitReader) subframe(samples []int64, width uint) bool {
	kind := int(r.unsigned(7)) // with the zero bit in front of the type
	// Wasted bits are low bits that are zero in every sample, and are not stored.
	var wasted uint
	if r.unsigned(1) == 1 {
		wasted = uint(r.unary()) + 1
	}
	if wasted >= width || !r.subframeSamples(kind, samples, width-wasted) {
		return false
	}
	if wasted > 0 {
		for i := range samples {
			samples[i] <<= wasted
		}
	}
	return !r.overrun()
}

// subframeSamples decodes what follows the header of a subframe, and reports whether it is well formed.
func (r *bitReader) subframeSamples(kind int, samples []int64, width uint) bool {
	switch {
	case kind == constantSubframe:
		value := r.signed(width)
		for i := range samples {
			samples[i] = value
		}
		return true
	case kind == verbatimSubframe:
		r.fill(samples, width)
		return true
	case kind >= firstFixedSubframe && kind <= lastFixedSubframe:
		return r.fixedSubframe(samples, width, kind-firstFixedSubframe)
	case kind >= firstLinearSubframe && kind <= lastLinearSubframe:
		return r.linearSubframe(samples, width, kind-firstLinearSubframe+1)
	}
	return false
}

// fixedSubframe decodes a subframe that uses one of the fixed predictors (RFC 9639, 9.2.5).
func (r *bitReader) fixedSubframe(samples []int64, width uint, order int) bool {
	if order > len(samples) {
		return false
	}
	r.fill(samples[:order], width)
	if !r.residual(samples, order) {
		return false
	}
	predict(samples, fixedPredictors[order], 0)
	return true
}

// linearSubframe decodes a subframe that brings the coefficients of its own predictor (RFC 9639, 9.2.6).
func (r *bitReader) linearSubframe(samples []int64, width uint, order int) bool {
	const (
		maxOrder           = 32
		forbiddenPrecision = 16
	)
	if order > len(samples) {
		return false
	}
	r.fill(samples[:order], width)
	precision := uint(r.unsigned(4)) + 1
	shift := r.signed(5)
	var coefficients [maxOrder]int64
	r.fill(coefficients[:order], precision)
	if precision == forbiddenPrecision || shift < 0 || !r.residual(samples, order) {
		return false
	}
	predict(samples, coefficients[:order], uint(shift))
	return true
}

// residual decodes the prediction errors into samples[order:], and reports
// whether they are well formed (RFC 9639, 9.2.7).
func (r *bitReader) residual(samples []int64, order int) bool {
	codingMethod := uint(r.unsigned(2))
	partitions := 1 << r.unsigned(4)
	length := len(samples) / partitions
	if codingMethod > 1 || length*partitions != len(samples) || length < order {
		return false
	}
	parameterBits := 4 + codingMethod
	escapeCode := uint(1)<<parameterBits - 1 // marks a partition of plain integers
	for start := 0; start < len(samples) && !r.overrun(); start += length {
		partition := samples[max(start, order) : start+length]
		parameter := uint(r.unsigned(parameterBits))
		if parameter == escapeCode {
			width := uint(r.unsigned(5))
			r.fill(partition, width)
		} else {
			r.rice(partition, parameter)
		}
	}
	return !r.overrun()
}
