package flac

import (
	"encoding/binary"
	"math/bits"
)

// The channel assignments that code a stereo pair together (RFC 9639, 9.1.3).
const (
	leftSide = 8 + iota
	sideRight
	midSide
)

// shortestFrame is in bytes: a header of six, a subframe and the CRC.
const shortestFrame = 9

type header struct {
	fixed            bool // whether the stream's blocks are of one size
	first            int64
	samples          int
	assignment, size int
}

// parseHeader reads a frame header (RFC 9639, 9.1), and reports whether it is
// intact and belongs to this stream.
func (s *Stream) parseHeader(data []byte) (h header, ok bool) {
	if len(data) < shortestFrame || data[0] != 0xff || data[1]&0xfe != 0xf8 || data[3]&1 != 0 {
		return h, false
	}
	var b [16]byte
	copy(b[:], data)
	sizeCode, rateCode := int(b[2]>>4), b[2]&15
	h.assignment = int(b[3] >> 4)
	channels := h.assignment + 1
	if h.assignment >= leftSide {
		channels = 2
	}
	width := [8]int{s.Bits, 8, 12, 0, 16, 20, 24, 32}[b[3]>>1&7]
	length := bits.LeadingZeros8(^b[4]) // the number is coded like UTF-8
	if h.assignment > midSide || channels != s.Channels || width != s.Bits || sizeCode == 0 || rateCode == 15 || length == 1 || length == 8 {
		return h, false
	}
	h.first, h.size = int64(b[4]&(0x7f>>length)), 4+max(length, 1)
	for _, c := range b[5:h.size] {
		h.first = h.first<<6 | int64(c&0x3f)
	}
	if h.fixed = b[1]&1 == 0; h.fixed {
		h.first *= int64(s.MaxBlock)
	}
	switch {
	case sizeCode == 1:
		h.samples = 192
	case sizeCode <= 5:
		h.samples = 144 << sizeCode
	case sizeCode == 6:
		h.samples, h.size = int(b[h.size])+1, h.size+1
	case sizeCode == 7:
		h.samples, h.size = int(binary.BigEndian.Uint16(b[h.size:]))+1, h.size+2
	default:
		h.samples = 1 << sizeCode
	}
	rate := [15]int{s.RateHz, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}[rateCode]
	switch rateCode {
	case 12:
		rate, h.size = 1000*int(b[h.size]), h.size+1
	case 13:
		rate, h.size = int(binary.BigEndian.Uint16(b[h.size:])), h.size+2
	case 14:
		rate, h.size = 10*int(binary.BigEndian.Uint16(b[h.size:])), h.size+2
	}
	h.size++
	return h, h.size < len(data) && h.samples <= s.MaxBlock && rate == s.RateHz && crc8(b[:h.size]) == 0
}

// decode decodes a frame into d.block, and returns its size if it is intact.
func (d *Decoder) decode(h header, data []byte) (size int, ok bool) {
	r := newBitReader(data, h.size)
	channels := d.block.Channels
	for c := range channels {
		width := uint(d.stream.Bits)
		if h.assignment == sideRight && c == 0 || (h.assignment == leftSide || h.assignment == midSide) && c == 1 {
			width++
		}
		channels[c] = channels[c][:h.samples]
		if !r.subframe(channels[c], width) {
			return 0, false
		}
	}
	size = int(r.position+7)/8 + 2
	if size > len(data) || crc16(data[:size]) != 0 {
		return 0, false
	}
	d.block.First = h.first
	if h.assignment >= leftSide {
		separate(h.assignment, channels[0], channels[1])
	}
	return size, true
}

// separate turns a pair of channels that were coded together into left and right.
func separate(assignment int, a, b []int64) {
	b = b[:len(a)]
	for i := range a {
		switch assignment {
		case leftSide:
			b[i] = a[i] - b[i]
		case sideRight:
			a[i] += b[i]
		default:
			mid := a[i]<<1 | b[i]&1
			a[i], b[i] = (mid+b[i])>>1, (mid-b[i])>>1
		}
	}
}

// subframe decodes one channel of a frame (RFC 9639, 9.2).
func (r *bitReader) subframe(x []int64, width uint) bool {
	const constant, verbatim, firstFixed, lastFixed, firstLinear, lastLinear = 0, 1, 8, 12, 32, 63
	kind, wasted := int(r.unsigned(7)), uint(0)
	if r.unsigned(1) == 1 {
		wasted = uint(r.unary()) + 1
	}
	if wasted >= width {
		return false
	}
	width -= wasted
	switch {
	case kind == constant:
		value := r.signed(width)
		for i := range x {
			x[i] = value
		}
	case kind == verbatim:
		r.fill(x, width)
	case kind >= firstFixed && kind <= lastFixed && kind-firstFixed <= len(x):
		order := kind - firstFixed
		r.fill(x[:order], width)
		if !r.residual(x, order) {
			return false
		}
		predict(x, fixedPredictors[order], 0)
	case kind >= firstLinear && kind <= lastLinear && kind-firstLinear < len(x):
		var coefficients [32]int64
		order := kind - firstLinear + 1
		r.fill(x[:order], width)
		precision, shift := uint(r.unsigned(4))+1, r.signed(5)
		r.fill(coefficients[:order], precision)
		if precision == 16 || shift < 0 || !r.residual(x, order) {
			return false
		}
		predict(x, coefficients[:order], uint(shift))
	default:
		return false
	}
	for i := 0; wasted > 0 && i < len(x); i++ {
		x[i] <<= wasted
	}
	return !r.overrun()
}

// residual decodes the prediction errors of x[order:] (RFC 9639, 9.2.7).
func (r *bitReader) residual(x []int64, order int) bool {
	coding, partitions := uint(r.unsigned(2)), 1<<r.unsigned(4)
	length := len(x) / partitions
	if coding > 1 || length*partitions != len(x) || length < order {
		return false
	}
	for start := 0; start < len(x) && !r.overrun(); start += length {
		part := x[max(start, order) : start+length]
		if parameter := uint(r.unsigned(4 + coding)); parameter == 1<<(4+coding)-1 {
			r.fill(part, uint(r.unsigned(5)))
		} else {
			r.rice(part, parameter)
		}
	}
	return !r.overrun()
}
