package flac

import (
	"encoding/binary"
	"math/bits"
)

// The channel assignments that code a stereo pair together (RFC 9639, 9.1.3).
// A lower assignment is the number of independent channels, less one.
const (
	leftSide = 8 + iota
	sideRight
	midSide
)

const (
	// syncByte is the first byte of every frame.
	syncByte = 0xff
	// shortestFrame is in bytes: six of header, one of subframe and two of CRC.
	shortestFrame = 9
	// longestFrameHeader is in bytes.
	longestFrameHeader = 16
)

// frameHeader is the header of a frame (RFC 9639, 9.1).
type frameHeader struct {
	// fixedBlockSize is set if all the blocks of the stream but the last are of one size.
	fixedBlockSize bool
	// first is the number of the frame's first sample in the stream.
	first      int64
	samples    int
	assignment int
	// size is the length of the header in bytes.
	size int
}

// parseFrameHeader reads the frame header at the start of data, and reports
// whether it is intact and belongs to this stream.
func (s *Stream) parseFrameHeader(data []byte) (frameHeader, bool) {
	if len(data) < shortestFrame || !hasSyncCode(data) {
		return frameHeader{}, false
	}
	var padded [longestFrameHeader]byte
	copy(padded[:], data)

	h := frameHeader{
		fixedBlockSize: padded[1]&1 == 0,
		assignment:     int(padded[3] >> 4),
	}
	blockSizeCode := padded[2] >> 4
	rateCode := padded[2] & 15
	bitDepthCode := padded[3] >> 1 & 7
	hasReservedCode := h.assignment > midSide || blockSizeCode == 0 || rateCode == 15
	if hasReservedCode || h.channels() != s.Channels || s.bitDepth(bitDepthCode) != s.Bits {
		return frameHeader{}, false
	}

	number, rest, ok := cutCodedNumber(padded[4:])
	if !ok {
		return frameHeader{}, false
	}
	h.first = number
	if h.fixedBlockSize { // the number counts frames, not samples
		h.first *= int64(s.MaxBlock)
	}
	h.samples, rest = cutBlockSize(blockSizeCode, rest)
	rateHz, rest := s.cutRate(rateCode, rest)
	h.size = len(padded) - len(rest) + 1 // the CRC takes one more byte

	fitsStream := h.samples <= s.MaxBlock && rateHz == s.RateHz
	return h, h.size < len(data) && fitsStream && crc8(padded[:h.size]) == 0
}

// hasSyncCode reports whether data begins with the 15 bits that begin every
// frame, and has a zero in the reserved bit of the fourth byte.
func hasSyncCode(data []byte) bool {
	return data[0] == syncByte && data[1]&0xfe == 0xf8 && data[3]&1 == 0
}

// channels returns the number of channels in the frame.
func (h *frameHeader) channels() int {
	if h.assignment >= leftSide {
		return 2
	}
	return h.assignment + 1
}

// isSide reports whether a channel holds the difference between left and right.
func (h *frameHeader) isSide(channel int) bool {
	switch h.assignment {
	case sideRight:
		return channel == 0
	case leftSide, midSide:
		return channel == 1
	}
	return false
}

// bitDepth returns the bits per sample that a code stands for, or 0 for the reserved code (RFC 9639, 9.1.4).
func (s *Stream) bitDepth(code byte) int {
	return [8]int{s.Bits, 8, 12, 0, 16, 20, 24, 32}[code]
}

// cutCodedNumber reads the number of a frame or sample, which is coded like UTF-8 (RFC 9639, 9.1.5).
func cutCodedNumber(data []byte) (number int64, rest []byte, ok bool) {
	leadingOnes := bits.LeadingZeros8(^data[0])
	if leadingOnes == 1 || leadingOnes == 8 {
		return 0, nil, false
	}
	length := max(leadingOnes, 1)
	number = int64(data[0] & (0x7f >> leadingOnes))
	for _, b := range data[1:length] {
		number = number<<6 | int64(b&0x3f)
	}
	return number, data[length:], true
}

// cutBlockSize returns the block size that a code stands for. An uncommon size
// is read from data (RFC 9639, 9.1.1 and 9.1.6).
func cutBlockSize(code byte, data []byte) (samples int, rest []byte) {
	switch code {
	case 1:
		return 192, data
	case 2, 3, 4, 5:
		return 144 << code, data
	case 6:
		return int(data[0]) + 1, data[1:]
	case 7:
		return int(binary.BigEndian.Uint16(data)) + 1, data[2:]
	}
	return 1 << code, data
}

// cutRate returns the sample rate that a code stands for. An uncommon rate is
// read from data (RFC 9639, 9.1.2 and 9.1.7).
func (s *Stream) cutRate(code byte, data []byte) (rateHz int, rest []byte) {
	switch code {
	case 12:
		return 1000 * int(data[0]), data[1:]
	case 13:
		return int(binary.BigEndian.Uint16(data)), data[2:]
	case 14:
		return 10 * int(binary.BigEndian.Uint16(data)), data[2:]
	}
	common := [12]int{s.RateHz, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}
	return common[code], data
}
