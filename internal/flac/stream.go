// Package flac decodes FLAC (RFC 9639) from any sample on.
//
// The Go decoders that exist seek only by a seek table, which they otherwise
// build by decoding the whole file, and stop at the first damaged frame.
// Recorders write neither seek tables nor, when their power fails, sample
// counts or whole last frames. This decoder finds its way by the numbers in
// the frames themselves, and trusts a frame only if both of its CRCs hold.
package flac

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// Stream describes a FLAC stream.
type Stream struct {
	RateHz, Channels, Bits int
	// Declared is the number of samples that the header claims, or 0.
	Declared int64
	// MaxBlock is the most samples in a frame.
	MaxBlock int
	// Offset is the byte at which the frames begin.
	Offset int64
}

// ReadStream reads the metadata that begins at offset with "fLaC".
// It also returns the Vorbis comments, each of the form NAME=value.
func ReadStream(r io.ReaderAt, offset int64) (s Stream, comments []string, err error) {
	const streamInfo, vorbisComment, mostBlocks = 0, 4, 1000
	s.Offset = offset + 4
	for n, last := 0, false; !last; n++ {
		var head [4]byte
		if _, err := r.ReadAt(head[:], s.Offset); err != nil || n == mostBlocks {
			return s, nil, fmt.Errorf("the FLAC metadata breaks off at byte %d", s.Offset)
		}
		kind, size := head[0]&0x7f, int64(binary.BigEndian.Uint32(head[:])&0xffffff)
		if kind == streamInfo || kind == vorbisComment {
			body := make([]byte, min(size, 1<<20))
			if _, err := r.ReadAt(body, s.Offset+4); err != nil {
				return s, nil, fmt.Errorf("the FLAC metadata breaks off at byte %d", s.Offset)
			}
			if kind == vorbisComment {
				comments = parseComments(body)
			} else if len(body) >= 18 {
				packed := binary.BigEndian.Uint64(body[10:])
				s.MaxBlock = int(binary.BigEndian.Uint16(body[2:]))
				s.RateHz, s.Channels, s.Bits = int(packed>>44), int(packed>>41&7)+1, int(packed>>36&31)+1
				s.Declared = int64(packed & (1<<36 - 1))
			}
		}
		s.Offset, last = s.Offset+4+size, head[0]&0x80 != 0
	}
	if s.MaxBlock < 16 || s.Bits < 4 {
		return s, nil, errors.New("the FLAC STREAMINFO block is missing or damaged")
	}
	return s, comments, nil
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

// longestFrame is twice the size of a frame stored verbatim, which encoders fall back on.
func (s *Stream) longestFrame() int { return 2*s.MaxBlock*s.Channels*(s.Bits+1)/8 + 1024 }
