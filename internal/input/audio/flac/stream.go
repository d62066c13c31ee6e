// Package flac decodes FLAC (RFC 9639) from any sample on.
//
// The existing Go decoders need a seek table to seek, and build a missing one by
// decoding the whole file. They also stop at the first damaged frame. Recorders
// write no seek table, and after a power failure they leave no sample count and
// an incomplete last frame. This decoder therefore seeks by the numbers in the
// frame headers, and uses a frame only if both of its CRCs are right.
package flac

import (
	"encoding/binary"
	"errors"
	"io"
)

// Stream describes a FLAC stream.
type Stream struct {
	RateHz   int `json:"RateHz"`
	Channels int `json:"Channels"`
	Bits     int `json:"Bits"`
	// Declared is the number of samples that the header claims, or 0.
	Declared int64 `json:"Declared"`
	// MaxBlock is the most samples in a frame.
	MaxBlock int `json:"MaxBlock"`
	// MaxFrame is the size in bytes that the header claims for the longest frame, or 0.
	MaxFrame int `json:"MaxFrame,omitempty"`
	// Offset is the byte at which the frames begin.
	Offset int64 `json:"Offset"`
}

// The least that a STREAMINFO block may declare (RFC 9639, 8.2).
const (
	smallestBlockSize = 16
	smallestBitDepth  = 4
)

// ReadStream reads the metadata that begins at offset with [Marker].
// It also returns the Vorbis comments, each of the form NAME=value.
func ReadStream(r io.ReaderAt, offset int64) (s Stream, comments []string, err error) {
	blocks, framesOffset, err := readMetadata(r, offset, streamInfoBlock, vorbisCommentBlock)
	if err != nil {
		return Stream{}, nil, err
	}
	var minBlock int
	for _, block := range blocks {
		if block.kind == vorbisCommentBlock {
			comments = parseComments(block.body)
		} else if len(block.body) >= streamInfoBytes {
			s, minBlock = parseStreamInfo(block.body)
		}
	}
	if s.MaxBlock < smallestBlockSize || s.Bits < smallestBitDepth {
		return Stream{}, nil, errors.New("the FLAC STREAMINFO block is missing or damaged")
	}
	s.Offset = framesOffset
	if minBlock != s.MaxBlock {
		if err := s.correctBlockSize(r); err != nil {
			return Stream{}, nil, err
		}
	}
	return s, comments, nil
}

// streamInfoBytes is the size of a STREAMINFO block without its MD5 sum, which is not used.
const streamInfoBytes = 18

// parseStreamInfo parses a STREAMINFO block (RFC 9639, 8.2).
func parseStreamInfo(body []byte) (s Stream, minBlock int) {
	minBlock = int(binary.BigEndian.Uint16(body))
	// From the top: 20 bits of sample rate, 3 of channels less one, 5 of bit depth less one, 36 of sample count.
	packed := binary.BigEndian.Uint64(body[10:])
	return Stream{
		MaxBlock: int(binary.BigEndian.Uint16(body[2:])),
		MaxFrame: uint24(body[7:]),
		RateHz:   int(packed >> 44),
		Channels: int(packed>>41&7) + 1,
		Bits:     int(packed>>36&31) + 1,
		Declared: int64(packed & (1<<36 - 1)),
	}, minBlock
}

// correctBlockSize takes the block size from the first frame, if that frame says
// that the size is fixed. An encoder that cannot seek may declare the widest range
// of sizes, but the true size is needed to turn frame numbers into sample numbers.
func (s *Stream) correctBlockSize(r io.ReaderAt) error {
	var data [2 * longestFrameHeader]byte
	n, err := r.ReadAt(data[:], s.Offset)
	if n < len(data) && !errors.Is(err, io.EOF) {
		return err
	}
	if header, ok := s.parseFrameHeader(data[:n]); ok && header.fixedBlockSize {
		s.MaxBlock = header.samples
	}
	return nil
}

// longestFrame returns the most bytes that a frame is allowed to take. That is twice the
// size of a verbatim frame, which encoders fall back on, unless the header claims more.
func (s *Stream) longestFrame() int64 {
	const roomForHeaders = 1024
	twiceVerbatim := 2 * s.MaxBlock * s.Channels * (s.Bits + 1) / 8
	return int64(max(twiceVerbatim+roomForHeaders, s.MaxFrame))
}
