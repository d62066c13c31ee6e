// Package flac decodes FLAC (RFC 9639) from any sample on.
//
// The Go decoders that exist seek only by a seek table, which they otherwise
// build by decoding the whole file, and stop at the first damaged frame.
// Recorders write neither seek tables nor, when their power fails, sample
// counts or whole last frames. This decoder finds its way by the numbers in
// the frames themselves, and trusts a frame only if both of its CRCs hold.
package flac

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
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

// The kinds of metadata block that are read (RFC 9639, 8.1).
const streamInfo, application, vorbisComment = 0, 2, 4

// ReadStream reads the metadata that begins at offset with "fLaC".
// It also returns the Vorbis comments, each of the form NAME=value.
func ReadStream(r io.ReaderAt, offset int64) (s Stream, comments []string, err error) {
	var minBlock int
	s.Offset, err = readBlocks(r, offset, []byte{streamInfo, vorbisComment}, func(kind byte, body []byte) {
		if kind == vorbisComment {
			comments = parseComments(body)
		} else if len(body) >= 18 {
			packed := binary.BigEndian.Uint64(body[10:])
			minBlock, s.MaxBlock = int(binary.BigEndian.Uint16(body)), int(binary.BigEndian.Uint16(body[2:]))
			s.MaxFrame = int(binary.BigEndian.Uint32(body[6:]) & 0xffffff)
			s.RateHz, s.Channels, s.Bits = int(packed>>44), int(packed>>41&7)+1, int(packed>>36&31)+1
			s.Declared = int64(packed & (1<<36 - 1))
		}
	})
	if err != nil {
		return s, nil, err
	}
	if s.MaxBlock < 16 || s.Bits < 4 {
		return s, nil, errors.New("the FLAC STREAMINFO block is missing or damaged")
	}
	// Frames of one size are numbered, not their samples. An encoder that
	// cannot seek may declare the widest range of sizes, so the first frame tells.
	if minBlock != s.MaxBlock {
		var data [32]byte
		n, err := r.ReadAt(data[:], s.Offset)
		if n < len(data) && !errors.Is(err, io.EOF) {
			return s, nil, err
		}
		if h, ok := s.parseHeader(data[:n]); ok && h.fixed {
			s.MaxBlock = h.samples
		}
	}
	return s, comments, nil
}

// ReadForeign returns the chunks of the WAV file that the stream at offset was
// made from, each with its name and size, as flac --keep-foreign-metadata stores them.
func ReadForeign(r io.ReaderAt, offset int64) (chunks [][]byte, err error) {
	_, err = readBlocks(r, offset, []byte{application}, func(_ byte, body []byte) {
		if chunk, ok := bytes.CutPrefix(body, []byte("riff")); ok {
			chunks = append(chunks, chunk)
		}
	})
	return chunks, err
}

// readBlocks visits the metadata blocks of some kinds, and returns the byte after the last block.
func readBlocks(r io.ReaderAt, offset int64, kinds []byte, visit func(kind byte, body []byte)) (int64, error) {
	const mostBlocks, mostBytes = 1000, 16 << 20
	offset += int64(len("fLaC"))
	read := func(data []byte, at int64) error {
		if n, err := r.ReadAt(data, at); n == len(data) {
			return nil
		} else if !errors.Is(err, io.EOF) {
			return err
		}
		return fmt.Errorf("the FLAC metadata breaks off in the block at byte %d", offset)
	}
	var total int64
	for range mostBlocks {
		var head [4]byte
		if err := read(head[:], offset); err != nil {
			return 0, err
		}
		kind, size := head[0]&0x7f, int64(binary.BigEndian.Uint32(head[:])&0xffffff)
		if slices.Contains(kinds, kind) {
			if total += size; total > mostBytes {
				return 0, errors.New("its FLAC metadata is larger than the limit of 16 MiB")
			}
			body := make([]byte, size)
			if err := read(body, offset+4); err != nil {
				return 0, err
			}
			visit(kind, body)
		}
		if offset += 4 + size; head[0]&0x80 != 0 {
			return offset, nil
		}
	}
	return 0, fmt.Errorf("it has more than the limit of %d FLAC metadata blocks", mostBlocks)
}

func parseComments(body []byte) (comments []string) {
	for first := true; len(body) >= 4; first = false {
		n := uint64(binary.LittleEndian.Uint32(body))
		if n > uint64(len(body)-4) {
			break
		}
		text := string(body[4 : 4+n])
		if body = body[4+n:]; first {
			body = body[min(4, len(body)):] // after the vendor, a count that the lengths make needless
		} else {
			comments = append(comments, text)
		}
	}
	return comments
}

// longestFrame is twice the size of a frame stored verbatim, which encoders
// fall back on, unless the header claims more.
func (s *Stream) longestFrame() int {
	return max(2*s.MaxBlock*s.Channels*(s.Bits+1)/8+1024, s.MaxFrame)
}
