package audio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// readWAV reads RIFF and RIFX WAVE, RF64 (EBU Tech 3306), BW64 and Sony Wave64.
func (h *Header) readWAV(r *io.SectionReader, magic string) error {
	c, first := chunker{r: r, order: binary.LittleEndian}, int64(12)
	switch h.Container = "WAV"; magic {
	case "RIFF":
	case "RIFX":
		c.order = binary.BigEndian
	case "RF64", "BW64":
		h.Container = magic
	case "riff":
		h.Container, c.wide, first = "W64", true, 40
	default:
		return ErrNotAudio
	}
	var data chunk
	var declared int64
	m := metadata{}
	err := c.walk(first, func(k *chunk) (err error) {
		switch k.id {
		case "RIFF", "RIFX", "riff":
			return secondRecording(k)
		case "data":
			if data.id != "" {
				return secondRecording(k)
			}
			if ds64 := m["ds64"]; len(ds64) >= 16 && k.size == math.MaxUint32 {
				k.size = int64(min(c.order.Uint64(ds64[8:]), math.MaxInt64/2))
			}
			declared = c.sound(k)
			data = *k
		case "LIST", "list":
			if string(readUpTo(r, k.offset, 4)) != "INFO" {
				break
			}
			fallthrough
		case "fmt ", "ds64", "bext", "harp", "guan":
			var body []byte
			body, err = c.body(k)
			m.add(k.id, body)
		}
		return err
	})
	if err != nil {
		return err
	}
	if err := h.readWAVFormat(m["fmt "], c.order); err != nil {
		return err
	}
	if data.id == "" {
		return errors.New("it has no data chunk")
	}
	if c.wide && bytes.Equal(readUpTo(r, data.offset, 16), readUpTo(r, 0, 16)) {
		return errors.New("its header is repeated among its samples, as when W64 is written to a pipe; write it to a file")
	}
	stride := int64(h.Channels * h.Encoding.Bytes)
	h.Offset = data.offset
	h.found(data.size/stride, declared/stride)
	return h.readMetadata(m, c.order, nil)
}

func (h *Header) readWAVFormat(f []byte, order binary.ByteOrder) error {
	const integer, float, extensible = 1, 3, 0xfffe
	if len(f) < 16 {
		return errors.New("its fmt chunk is missing or cut short")
	}
	tag, stride, bits := order.Uint16(f), int(order.Uint16(f[12:])), int(order.Uint16(f[14:]))
	h.Channels, h.RateHz = int(order.Uint16(f[2:])), int(order.Uint32(f[4:]))
	h.Encoding = Encoding{Bits: bits, Bytes: (bits + 7) / 8, BigEndian: order == binary.BigEndian, Unsigned: bits <= 8}
	if tag == extensible && len(f) >= 28 {
		tag = order.Uint16(f[24:]) | order.Uint16(f[26:]) // in RIFX, writers differ on the half that holds it
		if valid := int(order.Uint16(f[18:])); valid > 0 && valid < bits {
			h.Encoding.Bits = valid
		}
	}
	if tag != integer && tag != float {
		return fmt.Errorf("it is compressed (WAV format 0x%04x), which changes levels; only PCM and float are read", tag)
	}
	h.Encoding.Float = tag == float
	if err := h.checkFormat(); err != nil {
		return err
	}
	// Loggers often give the size of one sample for that of all channels, which is harmless. Any
	// other means padding at an unknown end, or a wrong width: a guess could be 48 dB wrong.
	if stride != h.Channels*h.Encoding.Bytes && stride != h.Encoding.Bytes && stride != 0 {
		return fmt.Errorf("its fmt chunk gives %d bytes for %d channels of %d bits, so the samples' scale is not known", stride, h.Channels, bits)
	}
	return nil
}
