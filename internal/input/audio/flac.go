package audio

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/passby/passby/internal/input/audio/flac"
)

func (h *Header) readFLAC(r *io.SectionReader, offset int64) error {
	s, comments, err := flac.ReadStream(r, offset)
	if err != nil {
		return err
	}
	*h = Header{Container: "FLAC", RateHz: s.RateHz, Channels: s.Channels, Encoding: Encoding{Bits: s.Bits}, FLAC: &s}
	if err := h.checkFormat(); err != nil {
		return err
	}
	decoder := flac.NewDecoder(r, r.Size(), s)
	first, end, err := decoder.Span()
	if err != nil {
		return err
	}
	if end == first && decoder.Trailing() > 0 {
		return errors.New("none of its FLAC frames is intact and agrees with its STREAMINFO block")
	}
	h.Offset = first
	// In FLAC a count of zero means "unknown", and is no damage in a file that ends with a whole frame.
	if h.Samples = end - first; s.Declared != 0 {
		h.found(end-first, s.Declared)
	} else if decoder.Trailing() > 0 {
		h.report("it declares no length and breaks off within a frame after %.3f s, which were used", h.Seconds())
	}
	chunks, err := flac.ReadForeign(r, offset)
	if err != nil {
		return err
	}
	m := metadata{}
	for _, c := range chunks {
		if len(c) >= 8 {
			m.add(string(c[:4]), c[8:])
		}
	}
	return h.readMetadata(m, binary.LittleEndian, comments)
}
