package audio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// readAIFF reads AIFF and uncompressed AIFF-C.
func (h *Header) readAIFF(r *io.SectionReader, aifc bool) error {
	c := chunker{r: r, order: binary.BigEndian}
	var common []byte
	var sound chunk
	err := c.walk(12, func(k *chunk) (err error) {
		switch k.id {
		case "COMM":
			common, err = c.body(k)
		case "SSND", "FORM":
			if sound.id != "" {
				return secondRecording(k)
			}
			c.sound(k)
			sound = *k
		}
		return err
	})
	if err != nil {
		return err
	}
	skip := readUpTo(r, sound.offset, min(sound.size, 8))
	if len(common) < 18 || len(skip) < 8 {
		return errors.New("its COMM or SSND chunk is missing or cut short")
	}
	// The rate is an 80-bit float: a biased exponent and a whole mantissa.
	rate := math.Ldexp(float64(c.order.Uint64(common[10:])), int(c.order.Uint16(common[8:]))-16383-63)
	bits := int(c.order.Uint16(common[6:]))
	h.Container, h.Channels, h.RateHz = "AIFF", int(c.order.Uint16(common)), int(math.Round(min(rate, math.MaxInt32)))
	h.Encoding = Encoding{Bits: bits, Bytes: (bits + 7) / 8, BigEndian: true}
	if aifc && len(common) >= 22 {
		switch compression := string(common[18:22]); strings.ToLower(compression) {
		case "none", "twos", "in24", "in32":
		case "sowt", "42ni", "42n1", "23ni": // libsndfile spells 42ni with a 1
			h.Encoding.BigEndian = false
		case "raw ":
			h.Encoding.Unsigned = true
		case "fl32":
			h.Encoding = Encoding{Bits: 32, Bytes: 4, Float: true, BigEndian: true}
		case "fl64":
			h.Encoding = Encoding{Bits: 64, Bytes: 8, Float: true, BigEndian: true}
		default:
			return fmt.Errorf("it is compressed (AIFF-C %q), which changes levels; only PCM and float are read", compression)
		}
	}
	if err := h.checkFormat(); err != nil {
		return err
	}
	h.Offset = sound.offset + 8 + int64(c.order.Uint32(skip))
	samples := max(0, sound.offset+sound.size-h.Offset) / int64(h.Channels*h.Encoding.Bytes)
	declared := int64(c.order.Uint32(common[2:]))
	if padding := int64(c.order.Uint32(skip[4:])); declared > 0 && samples > declared && samples <= declared+padding+1 {
		samples = declared
	}
	h.found(samples, declared)
	return nil
}
